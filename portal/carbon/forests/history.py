"""A parcel's stocks and activity, year by year, in short tons of carbon.

The stand grows to the end of the year, and then the year's changes apply in order. Every step moves the
pools, already rounded to the places that are stored, and books the same amounts as activity. So, exactly:

    stock − last year's stock = added + reductions − emissions − transferred out

where `added` is the stock with which a parcel enters the registry in its starting year.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from datetime import date
from decimal import Decimal
from typing import Literal

from portal.carbon.forests.basis import AcreRow, Basis, Change, row_at
from portal.carbon.forests.classification import reported_years
from portal.carbon.forests.products import Roundwood, logs_of
from portal.carbon.forests.wood import ROOT_SHARE
from portal.carbon.units import ZERO, rounded
from portal.errors import InputError

PLACES = 6
_LAND_POOLS = ("above_ground", "below_ground", "soil")

StepKind = Literal["growth", "decay", "harvest", "thinning", "disturbance", "sale", "revision"]


@dataclass(frozen=True)
class YearRow:
    year: int
    acres: Decimal = ZERO
    above_ground: Decimal = ZERO
    below_ground: Decimal = ZERO
    soil: Decimal = ZERO
    products: Decimal = ZERO
    added: Decimal = ZERO
    reductions: Decimal = ZERO
    emissions: Decimal = ZERO
    transferred_out: Decimal = ZERO

    @property
    def stock(self) -> Decimal:
        return self.above_ground + self.below_ground + self.soil + self.products

    @property
    def activity(self) -> Decimal:
        return self.reductions - self.emissions


QUANTITIES = tuple(field.name for field in fields(YearRow) if field.name != "year")


@dataclass(frozen=True)
class Step:
    """One movement within a year, on so many acres. `stored` is what entered the products pool."""

    kind: StepKind
    acres: Decimal
    reductions: Decimal = ZERO
    emissions: Decimal = ZERO
    transferred_out: Decimal = ZERO
    logs: Roundwood | None = None
    stored: Decimal = ZERO


@dataclass(frozen=True)
class Vintage:
    year: int
    logs: Roundwood

    def stored_in(self, year: int) -> Decimal:
        return _kept(self.logs.stored(year - self.year))


@dataclass(frozen=True)
class Working:
    """A year's row, with all that it was computed from."""

    row: YearRow
    figures: AcreRow
    steps: tuple[Step, ...]
    vintages: tuple[Vintage, ...]


def horizon(start_year: int, today: date) -> int:
    """The last year that is projected."""
    return reported_years(start_year, today.year)[-1]


def history(basis: Basis, through: int, registered: Sequence[YearRow] = ()) -> tuple[YearRow, ...]:
    return tuple(working.row for working in workings(basis, through, registered))


def workings(basis: Basis, through: int, registered: Sequence[YearRow] = ()) -> Iterator[Working]:
    """Rows in `registered` are taken as they stand, and the years after them carry on from there."""
    if any(change.year < basis.start_year for change in basis.changes):
        raise InputError(f"A change cannot come before the starting year, {basis.start_year}.")
    closed = {row.year: row for row in registered}
    parcel = _Parcel(basis)
    for year in range(basis.start_year, through + 1):
        parcel.live_through(year, [change for change in basis.changes if change.year == year])
        parcel.row = closed.get(year, parcel.row)
        yield Working(parcel.row, parcel.figures, tuple(parcel.steps), tuple(parcel.vintages))


def combined(histories: Iterable[Iterable[YearRow]]) -> tuple[YearRow, ...]:
    """A project's rows: the sum of its parcels' in each year."""
    years: dict[int, list[YearRow]] = {}
    for rows in histories:
        for row in rows:
            years.setdefault(row.year, []).append(row)
    return tuple(
        YearRow(year, *(sum((getattr(row, name) for row in rows), ZERO) for name in QUANTITIES))
        for year, rows in sorted(years.items())
    )


def _kept(tons: Decimal) -> Decimal:
    return rounded(tons, PLACES)


def _rise(before: Decimal, after: Decimal) -> Decimal:
    return max(after - before, ZERO)


class _Parcel:
    """The parcel as it stands, part of the way through its history."""

    def __init__(self, basis: Basis) -> None:
        self.start_year = self.curve_year = basis.start_year
        self.curve = basis.curve
        self.wood = basis.wood
        self.row = YearRow(basis.start_year, basis.acres)
        self.vintages: list[Vintage] = []
        self.steps: list[Step] = []
        self.revisions_to_come = 0

    @property
    def figures(self) -> AcreRow:
        """A year has one cut, that of its last revision. Until then, earlier figures' cut still stands."""
        row = row_at(self.curve, self.row.year - self.curve_year)
        return row.uncut if self.revisions_to_come else row

    def live_through(self, year: int, changes: list[Change]) -> None:
        last = self.row
        self.row = YearRow(year, last.acres, last.above_ground, last.below_ground, last.soil, last.products)
        self.steps = []
        self.revisions_to_come = sum(change.kind == "revision" for change in changes)
        self._decay()
        # A revision that opens the year replaces the projection, so growth that never was is not booked.
        while changes and changes[0].kind == "revision":
            self._adopt(changes.pop(0))
        self._grow("growth")
        for change in changes:
            self._apply(change)
        if year == self.start_year:
            self.steps = []
            self.row = replace(
                self.row, added=self.row.stock, reductions=ZERO, emissions=ZERO, transferred_out=ZERO
            )

    def _apply(self, change: Change) -> None:
        if change.kind == "thinning":
            self._thin(change)
        elif change.kind == "revision":
            self._adopt(change)
            self._grow("revision")
        else:
            self._remove_acres(change)

    def _adopt(self, change: Change) -> None:
        self.curve, self.curve_year = change.curve, change.year
        self.revisions_to_come -= change.kind == "revision"

    def _decay(self) -> None:
        if self.vintages:
            before = self.row.products
            after = sum((vintage.stored_in(self.row.year) for vintage in self.vintages), ZERO)
            self.row = replace(self.row, products=after)
            self._book(Step("decay", ZERO, _rise(before, after), _rise(after, before)))

    def _grow(self, kind: StepKind) -> None:
        """What an inventory says was cut had to grow first, so it stands for a moment and is then felled."""
        figures, acres = self.figures, self.row.acres
        before = self._stand(figures.uncut.stem.total, figures.soil, acres)
        pools = [(getattr(before, pool), getattr(self.row, pool)) for pool in _LAND_POOLS]
        rises = sum((_rise(old, new) for old, new in pools), ZERO)
        falls = sum((_rise(new, old) for old, new in pools), ZERO)
        self._book(Step(kind, acres, rises, falls))
        if figures.cut.total and acres:
            self._fell("harvest", logs_of(figures.cut, acres, self.wood))

    def _thin(self, change: Change) -> None:
        before, after = (
            logs_of(row.stem, self.row.acres, self.wood) for row in (self.figures, change.curve[0])
        )
        if self.wood == "hardwood":
            raise InputError("Only pine stands have thinned tables. Report a cut in hardwoods as a harvest.")
        self._adopt(change)
        pulpwood, sawtimber = _rise(after.pulpwood, before.pulpwood), _rise(after.sawtimber, before.sawtimber)
        self._fell("thinning", Roundwood(self.wood, pulpwood, sawtimber))

    def _fell(self, kind: StepKind, logs: Roundwood) -> None:
        """Bring the stand down to its curve. If a thinned table holds more of a product, it is growth."""
        before = self._stand(self.figures.stem.total, self.figures.soil, self.row.acres)
        stored = self._mill(logs)
        stems_lost = max(_kept(logs.carbon), before.above_ground - self.row.above_ground)
        roots_lost = _rise(self.row.below_ground, before.below_ground)
        emissions = stems_lost - stored + roots_lost + _rise(self.row.soil, before.soil)
        reductions = self.row.stock - before.stock + emissions
        self._book(Step(kind, self.row.acres, reductions, emissions, logs=logs, stored=stored))

    def _remove_acres(self, change: Change) -> None:
        if change.acres > self.row.acres:
            raise InputError(f"The parcel holds only {self.row.acres.normalize():,f} acres.")
        before = self._stand(self.figures.stem.total, self.figures.soil, self.row.acres - change.acres)
        stems, roots, soil = (getattr(before, pool) - getattr(self.row, pool) for pool in _LAND_POOLS)
        if change.kind == "sale":
            self._book(Step("sale", change.acres, transferred_out=stems + roots + soil))
            return
        logs = Roundwood(change.wood or self.wood, change.pulpwood, change.sawtimber)
        standing = self.figures.stem.total * change.acres
        if logs.carbon > standing:
            raise InputError(
                f"The stems on those acres held {standing.normalize():,f} tons of "
                "carbon, so no more than that can have gone to mills. Enter tons of carbon, not green tons.",
                field="pulpwood",
            )
        stored = self._mill(logs)
        self._book(Step("disturbance", change.acres, ZERO, stems + roots - stored, soil, logs, stored))

    def _stand(self, stem: Decimal, soil: Decimal, acres: Decimal) -> YearRow:
        """Set the pools on the land from figures per acre, and give back the row as it was."""
        before = self.row
        self.row = replace(
            before,
            acres=acres,
            above_ground=_kept(stem * acres),
            below_ground=_kept(stem * acres * ROOT_SHARE),
            soil=_kept(soil * acres),
        )
        return before

    def _mill(self, logs: Roundwood) -> Decimal:
        if not logs.carbon:
            return ZERO
        vintage = Vintage(self.row.year, logs)
        self.vintages.append(vintage)
        stored = vintage.stored_in(self.row.year)
        self.row = replace(self.row, products=self.row.products + stored)
        return stored

    def _book(self, step: Step) -> None:
        self.steps.append(step)
        self.row = replace(
            self.row,
            reductions=self.row.reductions + step.reductions,
            emissions=self.row.emissions + step.emissions,
            transferred_out=self.row.transferred_out + step.transferred_out,
        )
