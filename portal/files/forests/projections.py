"""Growth projections: a spreadsheet of years, or FVS_Carbon."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import TypeVar

from portal.carbon.forests.inventory import check_plausible
from portal.carbon.forests.projection import Projection, projected_years
from portal.carbon.forests.wood import Stem
from portal.errors import InputError
from portal.files.forests.measures import (
    AREA_MEASURES,
    CARBON_MEASURES,
    CHIP_N_SAW,
    PULPWOOD,
    SAWTIMBER,
    Timber,
    ask_measure,
)
from portal.files.forests.plots import STAND, WHICH_STAND
from portal.files.tables import Column, Row, Source, Table, open_table
from portal.formats import counted

T = TypeVar("T")

YEAR = Column(
    "year",
    "Year",
    ("yr", "calendar year"),
    kind="whole",
    required=True,
    hint="Years in between are interpolated.",
    examples=("2025", "2030", "2035", "2040"),
)
TEMPLATE = (
    YEAR,
    replace(
        PULPWOOD,
        default_unit="tons C/acre",
        hint="Carbon in pulpwood stems.",
        examples=("12.4", "14.1", "13.2", "11.8"),
    ),
    replace(
        SAWTIMBER,
        default_unit="tons C/acre",
        hint="Carbon in sawtimber stems.",
        examples=("1.5", "6.3", "12.9", "19.4"),
    ),
)
_COLUMNS = (
    YEAR,
    PULPWOOD,
    CHIP_N_SAW,
    SAWTIMBER,
    Column("total", "Total", ("carbon", "stem carbon", "merchantable carbon"), kind="quantity"),
    STAND,
)
_RUNS = {"stand": ("StandID", "stands"), "management": ("MgmtID", "treatments"), "case": ("CaseID", "runs")}
_YEARS = range(1900, 2401)
_MERCHANTABLE = "Aboveground_Merch_Live"


def is_fvs_carbon(source: Source) -> bool:
    return any(
        source.mentions("Year", pool)
        for pool in (_MERCHANTABLE, "Aboveground_Total_Live", "Total_Stand_Carbon")
    )


def read_fvs_carbon(source: Source, pools: Sequence[str]) -> dict[int, Decimal]:
    """The sum of these columns in each year of one run, in short tons of carbon an acre."""
    if missing := [pool for pool in pools if not source.mentions(pool)]:
        raise InputError(
            f"This FVS_Carbon table has no {missing[0]} column, and no other can stand in for it. "
            "Export it whole."
        )
    runs = [Column(key, heading) for key, (heading, _) in _RUNS.items()]
    table = open_table(
        source,
        [YEAR, *(Column(pool, pool, kind="number", required=True) for pool in pools), *runs],
        sheet="FVS_Carbon",
    )
    for key, (_, things) in _RUNS.items():
        table.keep_one(key, f"The file holds several {things}. Which is this one?")
    measure = ask_measure(
        source,
        CARBON_MEASURES,
        hint="FVS uses the same headings for both. The CarbCalc keyword of the run decides.",
    )
    source.note(f"FVS_Carbon was read as {measure.label.lower()}.")
    return by_year(table, lambda row: sum(row[pool] for pool in pools) * measure.factor)


def read_projection(source: Source) -> Projection:
    if is_fvs_carbon(source):
        given = {year: Stem(unsplit=tons) for year, tons in read_fvs_carbon(source, [_MERCHANTABLE]).items()}
        method = [f"The figures are FVS's merchantable live carbon ({_MERCHANTABLE}), not its total."]
    else:
        table = open_table(source, _COLUMNS)
        table.keep_one("stand", WHICH_STAND)
        timber = Timber(table, AREA_MEASURES)
        given, method = by_year(table, timber.stem), [timber.method]
    for stem in given.values():
        check_plausible(stem, "measure")
    years = projected_years(given)
    if between := len(years) - len(given):
        method.append(
            f"The file gives {counted(len(given), 'year')}. "
            f"The {between} in between lie on straight lines from one to the next."
        )
    return Projection(years, tuple(method))


def by_year(table: Table, value: Callable[[Row], T]) -> dict[int, T]:
    lines: dict[int, int] = {}

    def year_and_value(row: Row) -> tuple[int, T]:
        year = row["year"]
        if year not in _YEARS:
            raise InputError(
                f"{year} is not a calendar year. Give years such as 2030, not ages.", field="year"
            )
        if lines.setdefault(year, row.line) != row.line:
            raise InputError(f"{year} is also in row {lines[year]}. Keep one row a year.", field="year")
        return year, value(row)

    return dict(table.read(year_and_value))
