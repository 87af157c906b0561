"""A tally of live and standing dead trees, one row a tree."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from portal.carbon.entities.inventory import Plot, Status, Stratum, Tree
from portal.carbon.entities.tally import FIXED_PLOTS, Layout, Tally, tallied_tree
from portal.carbon.units import HECTARES_PER_ACRE, TONNES_PER_SHORT_TON
from portal.errors import InputError
from portal.files.entities import fieldwork
from portal.files.entities.fieldwork import Designs, StatedDensities, decay_in
from portal.files.tables import Column, LeftOut, Question, Row, Source, Unanswered, Unit, open_table
from portal.files.tables.units import CENTIMETRES, HECTARES, METRES
from portal.parsing import parse_whole

WHOLE_FOREST = "Whole forest"

_CARBON_DENSITY = (
    Unit("t C/ha", spellings=("t/ha", "tons c/ha", "mg/ha", "mg c/ha")),
    Unit("short tons C/acre", TONNES_PER_SHORT_TON, ("tons/acre", "tons c/acre"), HECTARES_PER_ACRE),
)
_POOLS = {"shrubs": "Shrubs", "litter": "Litter", "soil": "Soil"}
_STATUSES = {status.casefold(): status for status in Status} | dict.fromkeys(("live", "alive"), Status.LIVE)
_NO_TREES = ("", "none", "no trees", "empty")

COLUMNS = (
    fieldwork.STRATUM,
    Column(
        "stratum_area",
        "Stratum area",
        ("stratum acres", "stratum hectares", "stratum ha"),
        kind="number",
        units=HECTARES,
        examples=("100",) * 2,
    ),
    fieldwork.PLOT,
    Column("year", "Year", ("year measured", "inventory year", "inv year"), kind="whole"),
    fieldwork.SPECIES,
    Column(
        "dbh",
        "DBH",
        ("diameter", "dia"),
        kind="number",
        units=CENTIMETRES,
        required=True,
        blanks=True,
        hint="Diameter at breast height. Leave it and the species blank for a plot with no trees.",
        examples=("65", "28"),
    ),
    Column("status", "Status", ("status code", "live/dead"), hint="L, or D1 to D4.", examples=("L", "D2")),
    Column("count", "Count", ("tree count", "tally"), kind="number"),
    Column("baf", "BAF", ("basal area factor",), kind="number", hint="Square feet per acre."),
    fieldwork.PLOT_SIZE,
    fieldwork.PER_HECTARE,
    fieldwork.PER_ACRE,
    Column("height", "Height", ("total height", "ht"), kind="number", units=METRES, hint="Needed for D4."),
    Column("top", "Top diameter", ("top dia",), kind="number", units=CENTIMETRES, hint="Needed for D4."),
    fieldwork.DECAY,
    fieldwork.DENSITY,
    Column("surrogate", "Surrogate", ("surrogate species",), hint="For a species that Table 2.1 lacks."),
    *(Column(key, label, kind="number", units=_CARBON_DENSITY) for key, label in _POOLS.items()),
)


def read_trees(source: Source, *, latest_year: int) -> Tally:
    table = open_table(source, fieldwork.columns_for(source, COLUMNS), sheet="Trees")
    rows = _Rows(source, latest_year, stratified=bool(table.distinct("stratum")))
    table.read(rows.add)
    return rows.tally()


class _Rows:
    def __init__(self, source: Source, latest_year: int, *, stratified: bool) -> None:
        self._source, self._latest_year, self._stratified = source, latest_year, stratified
        self._designs = Designs(source, (Layout.PRISM, Layout.METRIC_PRISM, *FIXED_PLOTS))
        self._densities = StatedDensities()
        self._strata: dict[str, dict[str, Any]] = {}
        self._plots: dict[tuple[str, str], dict[str, Any]] = {}

    def add(self, row: Row) -> None:
        if self._stratified and not row["stratum"]:
            raise InputError("Name the stratum, as the other rows do.", field="stratum")
        name = row["stratum"] or WHOLE_FOREST
        stratum = self._strata.setdefault(name.casefold(), {"name": name})
        _agree(stratum, row, ("stratum_area",), f"stratum {name}")
        plot = self._plots.setdefault(
            (name.casefold(), row["plot"].casefold()),
            {"stratum": stratum["name"], "name": row["plot"], "trees": []},
        )
        if row["year"] is not None:
            check_year(row["year"], self._latest_year)
        _agree(plot, row, ("year", *_POOLS), f"plot {row['plot']}")
        if row["dbh"] or row["species"].casefold() not in _NO_TREES:
            plot["trees"].append(self._tree(row))

    def _tree(self, row: Row) -> Tree:
        if row["count"] == 0:
            raise LeftOut("its count is zero")
        if not row["dbh"]:
            raise InputError("A tree needs a diameter of more than zero.", field="dbh")
        status = _STATUSES.get(row["status"].casefold().replace(" ", "") or "l")
        if status is None:
            raise InputError(
                f"“{row['status'][:40]}” is not a status. Use L for live, or D1 to D4 for dead.",
                field="status",
            )
        if not row["status"]:
            self._source.note("Trees with no status were read as live.")
        tree = tallied_tree(
            row["species"],
            row["dbh"],
            self._designs.of(row).per_hectare(row["dbh"]) * (row["count"] or Decimal(1)),
            status,
            surrogate=row["surrogate"],
            height_m=row["height"] or None,
            top_cm=row["top"],
            decay=decay_in(row) if status is Status.NO_BRANCHES else None,
        )
        self._densities.note(tree.species, tree.decay, row)
        return tree

    def tally(self) -> Tally:
        undated = any("year" not in plot for plot in self._plots.values())
        year = asked_year(self._source, self._latest_year) if undated else None
        plots = (
            Plot(**{"year": year, **plot, "trees": tuple(plot["trees"])}) for plot in self._plots.values()
        )
        strata = (Stratum(each["name"], each.get("stratum_area") or None) for each in self._strata.values())
        return Tally(tuple(plots), tuple(strata), self._densities.all)


def _agree(known: dict[str, Any], row: Row, keys: tuple[str, ...], owner: str) -> None:
    """A figure for a whole plot or stratum may be on one of its rows or on all."""
    for key in keys:
        if row[key] is not None and known.setdefault(key, row[key]) != row[key]:
            raise InputError(f"An earlier row gives {owner} another value here.", field=key)


def check_year(year: int, latest_year: int) -> int:
    if not 1950 <= year <= latest_year:
        raise InputError(f"The year measured must be from 1950 to {latest_year}.", field="year")
    return year


def asked_year(source: Source, latest_year: int) -> int:
    question = Question("year", "In what year were the plots measured?")
    typed = source.ask(question)
    try:
        return check_year(parse_whole(typed), latest_year)
    except InputError as error:
        raise Unanswered([replace(question, text=f"{error.message} {question.text}")]) from None
