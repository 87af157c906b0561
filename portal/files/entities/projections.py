"""A baseline projection: the entity's own totals by year, or an FVS run that stands for its whole forest."""

from dataclasses import replace
from decimal import Decimal

from portal.carbon.entities.baseline import BaselinePoint, check_span
from portal.carbon.units import TONNES_PER_SHORT_TON, rounded
from portal.files.forests.projections import YEAR, by_year, is_fvs_carbon, read_fvs_carbon
from portal.files.tables import Column, Source, Unit, open_table

COLUMNS = (
    replace(YEAR, examples=("2025", "2075", "2125")),
    Column(
        "tons_c",
        "Carbon",
        ("total carbon", "carbon stocks", "stocks", "baseline", "total", "t c", "carbon tons", "tonnes c"),
        kind="number",
        required=True,
        units=(
            Unit("metric tons C", spellings=("t C", "tons C", "t", "tonnes", "metric tons", "Mg C")),
            Unit("short tons C", TONNES_PER_SHORT_TON, ("short tons",)),
        ),
        default_unit="metric tons C",
        hint="The required pools of the whole entity, without wood products.",
        examples=("250000", "290000", "310000"),
    ),
)
_REQUIRED_POOLS = ("Aboveground_Total_Live", "Belowground_Live", "Standing_Dead", "Forest_Down_Dead_Wood")


def read_baseline(source: Source, *, year: int, acres: Decimal) -> tuple[BaselinePoint, ...]:
    if is_fvs_carbon(source):
        per_acre = read_fvs_carbon(source, _REQUIRED_POOLS)
        totals = {when: tons * TONNES_PER_SHORT_TON * acres for when, tons in per_acre.items()}
        source.note(
            f"Live trees, roots, standing dead and down wood were added up and applied to {acres:,.1f} acres."
        )
    else:
        totals = by_year(open_table(source, COLUMNS), lambda row: row["tons_c"])
    points = tuple(BaselinePoint(when, rounded(tons, 3)) for when, tons in sorted(totals.items()))
    check_span(points, year)
    return points
