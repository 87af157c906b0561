"""What tree lists and plot totals share: strata, plot sizes and empty plots."""

import re
from collections.abc import Iterable
from decimal import Decimal

from portal.carbon.forests.tally import Plot
from portal.carbon.plot_names import identity
from portal.errors import InputError
from portal.files.tables import Column, Question, Row, Source, Unanswered
from portal.files.tables.units import ACRES
from portal.formats import counted, exact
from portal.parsing import fold, parse_decimal

PLOT_SPELLINGS = (
    "plot id",
    "plot no",
    "plot number",
    "plot num",
    "point",
    "point id",
    "point no",
    "point number",
    "pt",
    "sample point",
)
STAND = Column("stand", "Stand", ("stand id", "stand no", "stand number"))
WHICH_STAND = "The file holds several stands. Which is this one?"
STRATUM = Column("stratum", "Stratum", ("strata", "stratum id", "stratum no"))
STRATUM_AREA = Column(
    "stratum_area",
    "Stratum acres",
    ("strata area", "strata acres", "stratum ha", "stratum size"),
    kind="quantity",
)
PLOT_AREA = Column("plot_area", "Plot size", ("plot acres",), kind="number", units=ACRES)
PLOT_ACRES = Question(
    "plot_acres", "If the plots are of fixed size, how many acres is each?", hint="For example 0.1, or 1/10."
)
PLOT_COUNT = Question(
    "plots",
    "How many plots were measured in all?",
    hint="Answer only if some had no trees and are missing from the file. They count as zeros.",
)
LARGEST_PLOT_ACRES = Decimal(5)
_MOST_STRATA_ASKED = 30


def parse_fraction(typed: str) -> Decimal:
    """A number above zero, such as 0.04 or 1/25."""
    top, slash, bottom = typed.partition("/")
    parts = parse_decimal(top, places=20), parse_decimal(bottom, places=20) if slash else Decimal(1)
    if not all(parts):
        raise InputError(f"“{typed}” must be more than zero.")
    return parts[0] / parts[1]


def positive_answer(source: Source, question: Question) -> Decimal | None:
    typed = source.answer(question)
    try:
        return None if typed is None else parse_fraction(typed)
    except InputError as error:
        raise InputError(error.message, field=question.key) from None


def checked_plot_acres(acres: Decimal, field: str) -> Decimal:
    if not Decimal("0.0001") <= acres < LARGEST_PLOT_ACRES:
        raise InputError(
            f"A plot cannot be {exact(acres)} acres. For a tenth of an acre, give 0.1.", field=field
        )
    return acres


class Plots:
    """Collects the plots and the strata's areas as rows are read."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._plots: dict[tuple[str, str], Plot] = {}
        self._strata: dict[str, str] = {}
        self._areas: dict[str, Decimal] = {}
        self._area_units: set[str] = set()

    def add(self, name: str, row: Row) -> Plot:
        stratum = self._strata.setdefault(identity(row["stratum"]), row["stratum"])
        if "" in self._strata and len(self._strata) > 1 and not stratum:
            raise InputError("Other rows name a stratum, so this one must too.", field="stratum")
        if row["stratum_area"] is not None:
            self._area_units.add(fold(row.unit("stratum_area")))
            if not row["stratum_area"] or len(self._area_units) > 1:
                raise InputError(
                    "Each stratum needs an area above zero, all in one unit.", field="stratum_area"
                )
            if (area := self._areas.setdefault(stratum, row["stratum_area"])) != row["stratum_area"]:
                raise InputError(
                    f"An earlier row gives this stratum an area of {exact(area)}.", field="stratum_area"
                )
        return self._plots.setdefault((stratum, identity(name)), Plot(name, stratum))

    def areas(self) -> dict[str, Decimal]:
        names = list(self._strata.values())
        if len(names) == 1:
            return {names[0]: Decimal(1)}
        if "" in names:
            raise InputError("Some rows name a stratum and others do not. Give one in every row, or in none.")
        missing = [name for name in names if name not in self._areas]
        if missing and (self._areas or len(missing) > _MOST_STRATA_ASKED):
            raise InputError(
                f"Stratum “{missing[0]}” has no area. Give each stratum's in a “Stratum acres” column."
            )
        questions = {
            name: Question(f"acres.{name}", f"How many acres are in stratum “{name}”?") for name in missing
        }
        answers = {name: positive_answer(self.source, question) for name, question in questions.items()}
        if unanswered := [questions[name] for name, area in answers.items() if area is None]:
            raise Unanswered(unanswered)
        return self._areas | {name: area for name, area in answers.items() if area}

    def all(self, stated: int | None = None) -> tuple[Plot, ...]:
        """With empty plots added, up to the number that the user or the file states."""
        plots = list(self._plots.values())
        if len(self._strata) > 1:
            if self.source.choices.get(PLOT_COUNT.key):
                raise InputError("With strata, give each empty plot a row, so that its stratum is known.")
            return tuple(plots)
        count = positive_answer(self.source, PLOT_COUNT) or stated
        if not count:
            self._note_gaps(plot.name for plot in plots)
            return tuple(plots)
        if count != int(count) or not len(plots) <= count <= self.source.limits.rows:
            message = f"The file has {counted(len(plots), 'plot')}, so there cannot be {exact(count)} in all."
            raise InputError(message, field=PLOT_COUNT.key)
        return (*plots, *(Plot(f"(empty {n + 1})", plots[0].stratum) for n in range(int(count) - len(plots))))

    def _note_gaps(self, names: Iterable[str]) -> None:
        numbers = [
            int(name) if re.fullmatch(r"\d{1,6}", name, re.ASCII) else 0 for name in map(identity, names)
        ]
        if min(numbers) == 1 and len(numbers) < max(numbers) <= 2 * len(numbers):
            self.source.note(
                f"The plot numbers run to {max(numbers)}, but the file has {len(numbers)} plots. "
                "If the others were empty, say how many were measured in all: "
                "leaving them out overstates the stand."
            )
