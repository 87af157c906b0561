"""A tally of live and standing dead trees, one row a tree."""

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal
from typing import Any

from portal.carbon.entities.equations import EQUATIONS
from portal.carbon.entities.inventory import Plot, Status, Stratum, Tree
from portal.carbon.entities.tally import FIXED_PLOTS, Layout, Tally, equation_for, no_equation, tallied_tree
from portal.carbon.forests import tally as forest_tally
from portal.carbon.units import CM_PER_INCH, HECTARES_PER_ACRE, TONNES_PER_SHORT_TON, rounded
from portal.errors import InputError
from portal.files.entities import fieldwork
from portal.files.entities.fieldwork import Designs, StatedDensities, decay_in
from portal.files.forests.plots import Plots
from portal.files.forests.tree_lists import read_tree_list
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
_JUST_DEAD = ("d", "dead", "snag")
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
    if source.mentions("Tree_Count", "History") or source.mentions("PLT_CN", "TPA_UNADJ"):
        return _from_tree_list(source, latest_year)
    rows = _Rows(source, latest_year)
    open_table(source, fieldwork.columns_for(source, COLUMNS), sheet="Trees").read(rows.add)
    return rows.tally()


def _from_tree_list(source: Source, latest_year: int) -> Tally:
    """One FVS stand or FIA inventory, which becomes a stratum."""
    listed = read_tree_list(source)
    source.note(listed.design)
    if listed.region != "west" and any(len(tree.species) == 2 for tree in listed.trees):
        source.note("Two-letter species codes were read as western ones: LP is lodgepole pine.")
    if not all(tree.live for tree in listed.trees):
        source.note("This format has no D1 to D4, so dead trees were weighed by their equations, as D1.")
    unlisted = {tree.species: tree.row for tree in reversed(listed.trees) if not equation_for(tree.species)}
    surrogates = _require_answers(
        source, {name: _surrogate_question(name, row) for name, row in unlisted.items()}
    )
    year = check_year(listed.year, latest_year) if listed.year else asked_year(source, latest_year)
    trees: dict[forest_tally.Plot, list[Tree]] = {plot: [] for plot in listed.plots}
    for tree in listed.trees:
        trees[tree.plot].append(
            tallied_tree(
                tree.species or "unknown",
                tree.dbh * CM_PER_INCH,
                rounded(tree.per_acre / HECTARES_PER_ACRE, 8),
                Status.LIVE if tree.live else Status.TWIGS,
                surrogate=surrogates.get(tree.species, ""),
            )
        )
    stand = listed.stand or WHOLE_FOREST
    plots = tuple(Plot(plot.stratum or stand, plot.name, year, tuple(trees[plot])) for plot in listed.plots)
    return Tally(plots, tuple(map(Stratum, dict.fromkeys(plot.stratum for plot in plots))))


def _require_answers(source: Source, questions: dict[str, Question]) -> dict[str, str]:
    answers = {name: source.answer(question) or "" for name, question in questions.items()}
    if unanswered := [questions[name] for name, answer in answers.items() if not answer]:
        raise Unanswered(unanswered)
    return answers


def _surrogate_question(species: str, line: int) -> Question:
    return Question(
        f"surrogate.{species}",
        f"Row {line}: {no_equation(species)} Which tree is its surrogate, the closest in form?",
        {name: name for name in EQUATIONS},
        "Your verifier is told of each surrogate. If the name is misspelled, correct the file instead.",
    )


class _Rows:
    def __init__(self, source: Source, latest_year: int) -> None:
        self._source, self._latest_year = source, latest_year
        self._designs = Designs(source, (Layout.PRISM, Layout.METRIC_PRISM, *FIXED_PLOTS))
        self._densities = StatedDensities()
        self._surrogates: dict[str, Question] = {}
        self._places = Plots(source)
        self._areas: dict[str, Decimal | None] = {}
        self._facts: dict[forest_tally.Plot, dict[str, Any]] = defaultdict(dict)
        self._trees: dict[forest_tally.Plot, list[Tree]] = defaultdict(list)

    def add(self, row: Row) -> None:
        place = self._places.add(row["plot"], row)
        self._areas[place.stratum] = self._areas.get(place.stratum) or row["stratum_area"]
        if row["year"] is not None:
            check_year(row["year"], self._latest_year)
        # A figure for the whole plot may be on one of its rows or on all.
        for key in ("year", *_POOLS):
            if row[key] is not None and self._facts[place].setdefault(key, row[key]) != row[key]:
                raise InputError(f"An earlier row gives plot {place.name} another value here.", field=key)
        if row["dbh"] or row["species"].casefold() not in _NO_TREES:
            self._trees[place].append(self._tree(row))

    def _tree(self, row: Row) -> Tree:
        if row["count"] == 0:
            raise LeftOut("its count is zero")
        if not row["dbh"]:
            raise InputError("A tree needs a diameter of more than zero.", field="dbh")
        status = self._status(row["status"])
        if row["count"] not in (None, 1) and (row["per_hectare"] or row["per_acre"]):
            self._source.note(
                "Each row's number per hectare or acre was multiplied by its count. "
                "If it already includes the count, leave the count column out."
            )
        tree = tallied_tree(
            row["species"],
            row["dbh"],
            self._designs.of(row).per_hectare(row["dbh"]) * (row["count"] or Decimal(1)),
            status,
            surrogate="" if status is Status.NO_BRANCHES else self._surrogate(row),
            height_m=row["height"] or None,
            top_cm=row["top"],
            decay=decay_in(row) if status is Status.NO_BRANCHES else None,
        )
        self._densities.note(tree.species, tree.decay, row)
        return tree

    def _status(self, written: str) -> Status:
        code = written.casefold().replace(" ", "")
        if not code:
            self._source.note("Trees with no status were read as live.")
            return Status.LIVE
        if code in _JUST_DEAD:
            self._source.note(
                "Dead trees with no class were weighed by their equations, as D1. "
                "That overstates a snag with no branches: mark those D4."
            )
            return Status.TWIGS
        if code not in _STATUSES:
            raise InputError(
                f"“{written[:40]}” is not a status. Use L for live, or D1 to D4 for dead.", field="status"
            )
        return _STATUSES[code]

    def _surrogate(self, row: Row) -> str:
        """One answer serves for every tree of a species, so the file needs no surrogate column."""
        species = row["species"]
        if row["surrogate"] or not species or equation_for(species):
            return row["surrogate"]
        question = self._surrogates.get(species) or _surrogate_question(species, row.line)
        self._surrogates[species] = question
        # Any equation lets the other rows be checked, and `tally` then stops to ask.
        return self._source.answer(question) or next(iter(EQUATIONS))

    def tally(self) -> Tally:
        if "" in self._areas and len(self._areas) > 1:
            raise InputError("Some rows name a stratum and others do not. Give one in every row, or in none.")
        _require_answers(self._source, self._surrogates)
        places = self._places.all()
        undated = any("year" not in self._facts[place] for place in places)
        year = asked_year(self._source, self._latest_year) if undated else None
        plots = (
            Plot(
                place.stratum or WHOLE_FOREST,
                place.name,
                trees=tuple(self._trees[place]),
                **{"year": year, **self._facts[place]},
            )
            for place in places
        )
        strata = (Stratum(name or WHOLE_FOREST, area) for name, area in self._areas.items())
        return Tally(tuple(plots), tuple(strata), self._densities.all)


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
