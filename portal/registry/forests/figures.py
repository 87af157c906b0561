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
    """`pools` and `total` are in tCO2e for the whole parcel."""

    year: int
    acre: PerAcre
    pools: tuple[Decimal, ...]
    total: Decimal
    projected: bool


@dataclass(frozen=True)
class Figures:
    statement: Statement
    pools: tuple[str, ...]
    years: tuple[ShownYear, ...]
    this_year: ShownYear
    sources: frozenset[Source]
    chart: Markup


def figures_of(statement: Statement) -> Figures:
    this_year, rows, pools = statement.signed_in, statement.years, _pools_in(statement.years)
    years = tuple(
        ShownYear(
            row.year,
            acre,
            tuple(tco2e(getattr(row, pool)) for pool in pools),
            tco2e(row.stock),
            row.year >= this_year,
        )
        for row, acre in zip(rows, statement.per_acre, strict=True)
    )
    sources = frozenset(acre.source for acre in statement.per_acre)
    labels = tuple(POOLS[pool] for pool in pools)
    return Figures(
        statement, labels, years, years[this_year - years[0].year], sources, pool_chart(rows, this_year)
    )


def pool_chart(rows: Sequence[YearRow], projected_from: int) -> Markup:
    series = {POOLS[pool]: [tco2e(getattr(row, pool)) for row in rows] for pool in _pools_in(rows)}
    years = [row.year for row in rows]
    return stacked_chart("Carbon stored, by year and pool", years, series, projected_from=projected_from)


def _pools_in(rows: Sequence[YearRow]) -> list[str]:
    """Soil and products are left out if they never hold anything."""
    return [pool for pool in POOLS if pool.endswith("ground") or any(getattr(row, pool) for row in rows)]
