"""Totals over the projects that a search lists by default."""

from dataclasses import dataclass
from decimal import Decimal

from sqlalchemy import distinct, func, select

from portal.carbon.units import tco2e
from portal.models.base import db
from portal.models.forests.years import Correction, ParcelYear
from portal.models.projects import Kind, Project, ProjectCounty
from portal.registry import search
from portal.registry.forests.activity import COLUMNS
from portal.registry.transactions import until_next_change

POOLS = {name: COLUMNS[name] for name in ("above_ground", "below_ground", "soil", "products")}


@dataclass(frozen=True)
class YearTotal:
    """In tCO2e. `pools` runs parallel to POOLS."""

    year: int
    projects: int
    pools: tuple[Decimal, ...]
    stock: Decimal


@until_next_change
def stocks_by_year() -> tuple[YearTotal, ...]:
    """Registered years only, with the latest correction of a parcel's year in place of what it corrects."""
    latest = select(func.max(Correction.id)).group_by(Correction.parcel_id, Correction.year).correlate(None)
    corrected = (Correction.parcel_id == ParcelYear.parcel_id) & (Correction.year == ParcelYear.year)
    pools = (func.sum(func.coalesce(getattr(Correction, name), getattr(ParcelYear, name))) for name in POOLS)
    sums = (
        select(ParcelYear.year, func.count(distinct(Project.id)), *pools)
        .select_from(ParcelYear)
        .join(Project, Project.id == ParcelYear.project_id)
        .outerjoin(Correction, corrected & Correction.id.in_(latest))
        .where(*search.conditions(search.Filters()), ParcelYear.year <= Project.stock_year)
        .group_by(ParcelYear.year)
    )
    return tuple(
        YearTotal(year, projects, tuple(map(tco2e, tons)), tco2e(sum(tons, Decimal(0))))
        for year, projects, *tons in db.session.execute(sums.order_by(ParcelYear.year))
    )


@until_next_change
def projects_by_county() -> dict[str, int]:
    counts = select(ProjectCounty.county, func.count()).join(Project).group_by(ProjectCounty.county)
    in_georgia = counts.where(*search.conditions(search.Filters()), Project.kind != Kind.ENTITY)
    return dict(db.session.execute(in_georgia.order_by(ProjectCounty.county)).all())
