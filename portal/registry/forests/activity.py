"""The activity report of a project or a parcel, read once for page, CSV, PDF and API alike."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from sqlalchemy import Select, bindparam, case, func, select

from portal.carbon.forests.history import QUANTITIES, YearRow
from portal.carbon.units import ZERO, rounded, tco2e
from portal.models.base import db
from portal.models.forests.years import Correction, ParcelYear
from portal.models.parcels import Parcel
from portal.models.projects import Project

# In tCO2e. Each is a heading, and its name in files and the API.
COLUMNS = {
    "above_ground": "Above ground",
    "below_ground": "Roots",
    "soil": "Soil",
    "products": "Products",
    "stock": "Total stock",
    "added": "Starting stock",
    "reductions": "Reductions",
    "emissions": "Emissions",
    "transferred_out": "Transferred out",
    "cumulative_activity": "Cumulative activity",
}


@dataclass(frozen=True)
class ActivityYear:
    """In short tons of carbon. `cumulative` runs over registered years only, and is None for a projection."""

    row: YearRow
    registered: bool
    cumulative: Decimal | None
    corrected_stock: Decimal | None

    @property
    def year(self) -> int:
        return self.row.year

    @property
    def status(self) -> str:
        return "registered" if self.registered else "projected"

    @property
    def best_stock(self) -> Decimal:
        return self.row.stock if self.corrected_stock is None else self.corrected_stock

    def figures(self) -> dict[str, Decimal | None]:
        """The year as it is shown everywhere: tCO2e to two places."""
        tons = {name: getattr(self.row, name, None) for name in COLUMNS}
        tons |= {"cumulative_activity": self.cumulative, "corrected_stock": self.corrected_stock}
        return {name: None if value is None else rounded(tco2e(value), 2) for name, value in tons.items()}

    def as_record(self) -> dict[str, Any]:
        return {"year": self.year, "status": self.status, "acres": self.row.acres, **self.figures()}


@dataclass(frozen=True)
class Activity:
    years: tuple[ActivityYear, ...]
    corrections: tuple[Correction, ...]

    @property
    def registered(self) -> list[ActivityYear]:
        return [year for year in self.years if year.registered]

    @property
    def projected(self) -> list[ActivityYear]:
        return [year for year in self.years if not year.registered]

    @property
    def latest(self) -> ActivityYear | None:
        return next((year for year in reversed(self.years) if year.registered), None)

    @property
    def projected_from(self) -> int | None:
        return next((year.year for year in self.years if not year.registered), None)


def _summed(*keys: Any) -> Select[Any]:
    """A project's year is registered only once every one of its parcels has registered it."""
    all_registered = func.min(case((ParcelYear.registered, 1), else_=0))
    sums = (func.sum(getattr(ParcelYear, name)) for name in QUANTITIES)
    return select(all_registered, ParcelYear.year, *sums, *keys).group_by(*keys, ParcelYear.year)


_OF_PROJECT = _summed().where(ParcelYear.project_id == bindparam("id")).order_by(ParcelYear.year)
_OF_PARCEL = _summed().where(ParcelYear.parcel_id == bindparam("id")).order_by(ParcelYear.year)
_CORRECTIONS = select(Correction).where(Correction.project_id == bindparam("id")).order_by(Correction.id)


def project_activity(project: Project) -> Activity:
    rows = db.session.execute(_OF_PROJECT, {"id": project.id}).all()
    return _activity(rows, db.session.scalars(_CORRECTIONS, {"id": project.id}).all())


def parcel_activity(parcel: Parcel) -> Activity:
    rows = db.session.execute(_OF_PARCEL, {"id": parcel.id}).all()
    corrections = db.session.scalars(_CORRECTIONS, {"id": parcel.project_id})
    return _activity(rows, [each for each in corrections if each.parcel_id == parcel.id])


def activities(project_ids: Sequence[int]) -> dict[int, Activity]:
    """Several projects in two queries. One with no classified parcel has no years."""
    summed = _summed(ParcelYear.project_id).where(ParcelYear.project_id.in_(project_ids))
    rows = db.session.execute(summed.order_by(ParcelYear.year)).all()
    corrected = select(Correction).where(Correction.project_id.in_(project_ids)).order_by(Correction.id)
    corrections = db.session.scalars(corrected).all()
    return {
        project_id: _activity(
            [row[:-1] for row in rows if row[-1] == project_id],
            [each for each in corrections if each.project_id == project_id],
        )
        for project_id in project_ids
    }


def _activity(rows: Iterable[Sequence[Any]], corrections: Sequence[Correction]) -> Activity:
    differences: dict[int, Decimal] = {}
    for latest in {(each.parcel_id, each.year): each for each in corrections}.values():
        differences[latest.year] = differences.get(latest.year, ZERO) + latest.stock - latest.registered_stock
    years, cumulative = [], ZERO
    for registered, *values in rows:
        row = YearRow(*values)
        cumulative += row.activity
        corrected = row.stock + differences[row.year] if row.year in differences else None
        years.append(ActivityYear(row, bool(registered), cumulative if registered else None, corrected))
    return Activity(tuple(years), tuple(corrections))
