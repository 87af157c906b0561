"""What a reader expects of a table, and how headings are recognized."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Literal

from portal.parsing import fold

_SYMBOLS = str.maketrans({"#": "no", "%": "percent", '"': "in"})
_BRACKETED = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]")
_LONGEST_HEADING = 200


def squash(text: str) -> str:
    """The form in which headings and units are compared: `DBH (in.)` and `dbh_in` are one."""
    return _squash(text[:_LONGEST_HEADING])


@lru_cache(maxsize=4096)
def _squash(text: str) -> str:
    folded = re.sub(r"(?<![a-z])['′](?![a-z])", "ft", fold(text.replace("″", '"')))
    return re.sub(r"[\W_]", "", folded.replace(" per ", "/").replace("_per_", "/").translate(_SYMBOLS))


@dataclass(frozen=True)
class Unit:
    """A value in this unit, times `factor` and divided by `per`, is in the unit that the reader works in."""

    name: str
    factor: Decimal = Decimal(1)
    spellings: tuple[str, ...] = ()
    per: Decimal = Decimal(1)


@dataclass(frozen=True)
class Match:
    """How well a heading fits a column. `unit` is whatever the heading says after the name."""

    rank: int
    unit: str = ""


OWN_NAME, SPELLING, DOUBTFUL = 3, 2, 1


@dataclass(frozen=True)
class Column:
    """One thing to find in a table. Its key and label are spellings too.

    A `number` is converted from any of `units`; where the file states none, `default_unit` applies, or the
    user is asked. A `quantity` is a number whose unit is handed on as written. A `required` column must be
    present and, unless `blanks` allows, filled in. `examples` are the cells of the template.
    """

    key: str
    label: str
    spellings: tuple[str, ...] = ()
    kind: Literal["text", "number", "whole", "quantity", "date"] = "text"
    required: bool = False
    blanks: bool = False
    negative: bool = False
    units: tuple[Unit, ...] = ()
    default_unit: str = ""
    hint: str = ""
    examples: tuple[str, ...] = ()

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "whole", "quantity")

    @property
    def heading(self) -> str:
        """As a template prints it."""
        unit = self.default_unit or (self.units[0].name if self.units else "")
        return f"{self.label} ({unit})" if unit and not self.label.endswith(")") else self.label

    @cached_property
    def _ranks(self) -> dict[str, int]:
        spellings = dict.fromkeys(map(squash, self.spellings), SPELLING)
        return spellings | dict.fromkeys((squash(self.key), squash(self.label)), OWN_NAME)

    @cached_property
    def _units(self) -> dict[str, Unit]:
        return {squash(name): unit for unit in self.units for name in (unit.name, *unit.spellings)}

    def unit_named(self, text: str) -> Unit | None:
        return self._units.get(squash(text))

    def unit_in(self, heading: str) -> str:
        """The unit at the end of a heading, whatever comes before it."""
        bracketed = _BRACKETED.fullmatch(heading[:_LONGEST_HEADING])
        if bracketed and self.kind == "quantity":
            return bracketed[2]
        words = re.split(r"[ _(\[]", heading[:_LONGEST_HEADING])
        endings = (" ".join(words[start:]) for start in range(1, len(words)))
        return next((unit.name for unit in map(self.unit_named, endings) if unit), "")

    def match(self, heading: str) -> Match | None:
        squashed = squash(heading)
        for spelling, unit in self._units.items():
            for name in (squashed.removesuffix(spelling), squashed.removesuffix(f"in{spelling}")):
                if name != squashed and name in self._ranks:
                    return Match(self._ranks[name], unit.name)
        bracketed = _BRACKETED.fullmatch(heading[:_LONGEST_HEADING])
        if squashed in self._ranks:
            return Match(self._ranks[squashed], self.unit_in(heading))
        if bracketed and (rank := self._ranks.get(squash(bracketed[1]))):
            # The brackets may hold a unit that this column cannot convert.
            unchecked = self.kind in ("number", "whole") and not self.units
            return Match(DOUBTFUL if unchecked else rank, bracketed[2])
        return None


def letter(position: int) -> str:
    """A spreadsheet's name for a column: 0 is A, 26 is AA."""
    rest, last = divmod(position, 26)
    return (letter(rest - 1) if rest else "") + chr(ord("A") + last)


def position_of(name: str, headings: list[str]) -> int | None:
    """A column by its heading or, failing that, its letter."""
    for names in (headings, list(map(squash, headings)), [letter(n).lower() for n in range(len(headings))]):
        for wanted in (name, squash(name)):
            if wanted in names:
                return names.index(wanted)
    return None
