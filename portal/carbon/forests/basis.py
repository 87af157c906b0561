"""What a parcel's history is computed from: its signed figures and the changes filed since.

A basis holds every table row that it needs, so no later table set or release can move it.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from portal.carbon.forests.classification import Classification
from portal.carbon.forests.stands import Species, Stand
from portal.carbon.forests.tables import Source
from portal.carbon.forests.wood import Stem
from portal.carbon.units import ZERO

WoodGroup = Literal["softwood", "hardwood"]
ChangeKind = Literal["thinning", "disturbance", "sale", "revision"]

# No shipped table, of stems or of soil, runs past this age.
_LAST_SHIPPED_AGE = 85
NO_STEMS = Stem()


@dataclass(frozen=True)
class AcreRow:
    """Short tons of carbon on one acre at a year's end. `cut` is what an inventory says went to mills."""

    stem: Stem
    soil: Decimal
    source: Source
    cut: Stem = NO_STEMS

    @property
    def uncut(self) -> "AcreRow":
        """The row as it would be had the cut been left standing."""
        stem = Stem(*(left + cut for left, cut in zip(self.stem.parts, self.cut.parts, strict=True)))
        return AcreRow(stem, self.soil, self.source)


Curve = tuple[AcreRow, ...]


def row_at(curve: Curve, years_on: int) -> AcreRow:
    """A curve has one row a year. Its last stock holds for ever; its last harvest is not repeated."""
    return curve[years_on] if years_on < len(curve) else replace(curve[-1], cut=NO_STEMS)


@dataclass(frozen=True)
class Change:
    """One event. A thinning or a revision brings a new curve, whose first row is for `year`.

    A sale or a disturbance removes `acres`; a disturbance may send whole tons of carbon to mills.
    `wood` is the kind of wood that was cut, where it differs from the parcel's.
    """

    year: int
    kind: ChangeKind
    curve: Curve = ()
    acres: Decimal = ZERO
    pulpwood: Decimal = ZERO
    sawtimber: Decimal = ZERO
    wood: WoodGroup | None = None


@dataclass(frozen=True)
class Basis:
    """`curve` begins in `start_year`. `changes` are in the order in which they happened."""

    start_year: int
    start_age: int
    acres: Decimal
    wood: WoodGroup
    curve: Curve
    changes: tuple[Change, ...] = ()

    def age_in(self, year: int) -> int:
        return self.start_age + year - self.start_year

    def figures_in(self, year: int) -> AcreRow:
        """The row in force at the end of `year`."""
        for change in reversed(self.changes):
            if change.curve and change.year <= year:
                return row_at(change.curve, year - change.year)
        return row_at(self.curve, year - self.start_year)

    @property
    def reconstructed(self) -> bool:
        """Whether any row comes from the reconstructed tables, or may have been carried forward with them."""
        curves = (self.curve, *(change.curve for change in self.changes))
        return any(row.source in (Source.RECONSTRUCTED, Source.MODELLED) for curve in curves for row in curve)

    def changed(self, *changes: Change) -> "Basis":
        return replace(self, changes=self.changes + changes)


def wood_group(species: Species) -> WoodGroup:
    return "softwood" if species.is_pine else "hardwood"


def basis_of(classification: Classification, acres: Decimal) -> Basis:
    """A thinning after the starting year is an event like any filed later: it feeds the products pool."""
    stand, start_year, start_age = classification.stand, classification.start_year, classification.start_age
    changes: tuple[Change, ...] = ()
    if not classification.grid and stand.thinned_at and stand.thinned_at > start_age:
        changes = (thinning(classification, start_year + stand.thinned_at - start_age),)
        classification = replace(classification, stand=stand.thinned(None))
    curve = _curve(classification, start_year)
    return Basis(start_year, start_age, acres, wood_group(stand.species), curve, changes)


def thinning(classification: Classification, year: int) -> Change:
    thinned = classification.stand.thinned(classification.age_in(year))
    return Change(year, "thinning", _curve(replace(classification, stand=thinned), year))


def _curve(classification: Classification, first_year: int) -> Curve:
    first_age = classification.age_in(first_year)
    if classification.grid or classification.tables.imported or first_age > _LAST_SHIPPED_AGE:
        return _read_curve(classification, first_year)
    whole_life = _shipped_curve(classification.stand, classification.soil)
    return whole_life[first_age:] or whole_life[-1:]


@lru_cache(maxsize=128)
def _shipped_curve(stand: Stand, soil: bool) -> Curve:
    """From age 0. It is the same for every parcel of this stand."""
    return _read_curve(Classification(stand, 0, 0, soil), 0)


def _read_curve(classification: Classification, first_year: int) -> Curve:
    years = max(last_table_age(classification) - classification.start_age, len(classification.grid))
    last_year = max(classification.start_year + years, first_year)
    rows = map(classification.per_acre, range(first_year, last_year + 1))
    return without_repeats(AcreRow(row.stem, row.soil, row.source) for row in rows)


def last_table_age(classification: Classification) -> int:
    imported = (table.first_age + len(table.stems) for table in classification.tables.imported)
    return max([_LAST_SHIPPED_AGE, *imported])


def without_repeats(rows: Iterable[AcreRow]) -> Curve:
    kept = list(rows)
    while len(kept) > 1 and kept[-1] == kept[-2]:
        kept.pop()
    return tuple(kept)
