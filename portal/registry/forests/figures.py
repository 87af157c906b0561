"""A statement as pages and reports show it."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from markupsafe import Markup

from portal.carbon.forests.classification import PerAcre
from portal.carbon.forests.history import YearRow
from portal.carbon.forests.statement import Statement
from portal.carbon.forests.tables import Source
from portal.carbon.units import tco2e
from portal.drawing.charts import stacked_chart

POOLS = {"above_ground": "Above ground", "below_ground": "Roots", "soil": "Soil", "products": "Products"}


@dataclass(frozen=True)
class ShownYear:
    """`products` and `total` are in tCO2e for the whole parcel."""

    year: int
    acre: PerAcre
    products: Decimal
    total: Decimal
    projected: bool


@dataclass(frozen=True)
class Figures:
    statement: Statement
    has_products: bool
    years: tuple[ShownYear, ...]
    this_year: ShownYear
    sources: frozenset[Source]
    chart: Markup


def figures_of(statement: Statement) -> Figures:
    this_year, rows = statement.signed_in, statement.years
    years = tuple(
        ShownYear(row.year, acre, tco2e(row.products), tco2e(row.stock), row.year >= this_year)
        for row, acre in zip(rows, statement.per_acre, strict=True)
    )
    return Figures(
        statement,
        has_products=any(row.products for row in rows),
        years=years,
        this_year=years[this_year - years[0].year],
        sources=frozenset(acre.source for acre in statement.per_acre),
        chart=pool_chart(rows, this_year),
    )


def pool_chart(rows: Sequence[YearRow], projected_from: int) -> Markup:
    series = {label: [tco2e(getattr(row, pool)) for row in rows] for pool, label in POOLS.items()}
    years = [row.year for row in rows]
    return stacked_chart("Carbon stored, by year and pool", years, series, projected_from=projected_from)
