"""A cruise file, worked up: a tree list or plot totals."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from statistics import median

from portal.carbon.forests.cruise import (
    STEM_CARBON,
    Cruise,
    Design,
    Precision,
    holds_carbon,
    work_up,
    work_up_totals,
)
from portal.carbon.forests.inventory import MOST_TONS_AN_ACRE
from portal.carbon.forests.stems import PLANTATION_SPECIES
from portal.carbon.forests.tally import Plot, TreeList
from portal.carbon.forests.wood import Stem
from portal.carbon.species import TreeSpecies, find_species, similar_species
from portal.errors import FileProblems, InputError, Problem
from portal.files.forests.measures import CHIP_N_SAW, PLOT_MEASURES, PULPWOOD, SAWTIMBER, Timber
from portal.files.forests.plots import (
    PLOT_ACRES,
    PLOT_AREA,
    PLOT_SPELLINGS,
    STAND,
    STRATUM,
    STRATUM_AREA,
    WHICH_STAND,
    Plots,
    checked_plot_acres,
    positive_answer,
)
from portal.files.forests.projections import is_fvs_carbon
from portal.files.forests.tree_lists import DBH, read_tree_list
from portal.files.tables import Column, Question, Row, Source, Unanswered, open_table
from portal.files.tables.source import row_list
from portal.formats import listed, number

ORIGIN = Question(
    "origin",
    "Was the stand planted?",
    {"planted": "Planted", "natural": "Natural"},
    "Loblolly and slash pine have separate equations for plantations.",
)
_HOLDS = Question(
    "holds",
    "No column is headed “DBH”. What does each row hold?",
    {"trees": "One tree", "totals": "One plot's total"},
)
_ONE_SPECIES = Question(
    "species",
    "The file names no species. Which one are the trees?",
    hint="For example, loblolly pine. Carbon cannot be worked out without it.",
)
_TOTAL_COLUMNS = (
    Column("plot", "Plot", PLOT_SPELLINGS),
    PULPWOOD,
    CHIP_N_SAW,
    SAWTIMBER,
    Column(
        "total",
        "Total",
        ("volume", "vol", "vwb", "tons", "green tons", "carbon", "total tons", "total volume"),
        kind="quantity",
    ),
    Column("trees_per_acre", "Trees per acre", ("tpa",), kind="number"),
    Column("basal_area", "Basal area", ("ba", "basal area (ft²/acre)", "ba (ft²/ac)"), kind="number"),
    PLOT_AREA,
    STRATUM,
    STRATUM_AREA,
    STAND,
)
_MOST_SPECIES_ASKED = 40
# Our own thresholds for a warning. They change no figure.
_USUAL_DBH, _USUAL_HEIGHT, _LEAST_FEET_AN_INCH = 60, 170, 3


def read_cruise(source: Source, required: Precision) -> Cruise:
    cruise = _from_trees(source, required) if _holds_trees(source) else _from_totals(source, required)
    if cruise.stem and cruise.stem.total > MOST_TONS_AN_ACRE:
        raise InputError(
            f"That comes to {number(cruise.stem.total)} tons of carbon an acre, far more than a Georgia "
            "stand holds. Check the units and the plot size."
        )
    return cruise


def _holds_trees(source: Source) -> bool:
    if not source.choices.get(_HOLDS.key):
        if source.choices.get("column.dbh") or source.has_column(DBH):
            return True
        if is_fvs_carbon(source):
            raise InputError(
                "This is FVS_Carbon, a growth projection, and has no plots or trees. Upload it as a parcel's "
                "projection; for a cruise, use FVS_TreeInit."
            )
        if any(
            source.has_column(column)
            for column in _TOTAL_COLUMNS
            if column.key in ("pulpwood", "sawtimber", "total")
        ) and not source.mentions("Species"):
            return False
    return source.ask(_HOLDS) == "trees"


def _from_trees(source: Source, required: Precision) -> Cruise:
    tally = read_tree_list(source)
    if dead := [tree.row for tree in tally.trees if not tree.live]:
        source.left_out["dead trees do not count"] = dead
    species = _species(source, tally)
    plantation = any(one.fia_code in PLANTATION_SPECIES for one in (species or {}).values())
    planted = plantation and any(tree.height for tree in tally.trees) and source.ask(ORIGIN) == "planted"
    cruise = work_up(tally, species, planted, required)
    cruise = replace(cruise, warnings=(*_odd_sizes(tally), *cruise.warnings))
    return cruise if ORIGIN.key in source.questions else replace(cruise, planted=None)


def _odd_sizes(tally: TreeList) -> Iterator[str]:
    """Sizes that a tree can have, but that are more often a slip of the pencil or the wrong unit."""
    timber = list(filter(holds_carbon, tally.trees))
    if wide := [tree.row for tree in timber if tree.dbh > _USUAL_DBH]:
        yield f"Check the diameter in {row_list(wide)}: few Georgia trees pass {_USUAL_DBH} inches."
    if tall := [tree.row for tree in timber if (tree.height or 0) > _USUAL_HEIGHT]:
        yield f"Check the height in {row_list(tall)}: few Georgia trees pass {_USUAL_HEIGHT} feet."
    slenderness = [tree.height / tree.dbh for tree in timber if tree.height]
    if slenderness and median(slenderness) < _LEAST_FEET_AN_INCH:
        yield (
            "The trees are very short for their diameters. Check both units, and that the heights are "
            "to the tip, not merchantable heights."
        )


def _species(source: Source, tally: TreeList) -> dict[str, TreeSpecies] | None:
    """Asks about unknown names, but only where they bear on the carbon."""
    region = tally.region or "south"
    names = {tree.species for tree in tally.trees}
    known = {name: found for name in names if (found := find_species(name, region))}
    unknown = defaultdict(list)
    for tree in filter(holds_carbon, tally.trees):
        if tree.species not in known:
            unknown[tree.species].append(tree.row)
    if names == {""}:
        questions = {"": _ONE_SPECIES}
        if not source.answer(_ONE_SPECIES):
            source.note(
                "The file names no species, so there is no carbon figure. "
                "Add a “Species” column, or name one for all."
            )
            return None
    elif len(unknown) > _MOST_SPECIES_ASKED:
        raise FileProblems(
            Problem(f"“{name}” is not a known species.", rows[0], "Species") for name, rows in unknown.items()
        )
    else:
        questions = {name: _which_species(name, rows) for name, rows in unknown.items()}
    answers = {name: source.answer(question) for name, question in questions.items()}
    if unanswered := [questions[name] for name, answer in answers.items() if not answer]:
        raise Unanswered(unanswered)
    for name, answer in answers.items():
        if not (found := find_species(answer or "", region)):
            raise InputError(
                f"“{answer}” is not a known species. {_suggestion(answer or '')}", field=questions[name].key
            )
        known[name] = found
        source.note(f"{f'“{name}”' if name else 'A tree with no species'} was read as {found.common_name}.")
    return known


def _which_species(name: str, rows: list[int]) -> Question:
    what = f"“{name[:60]}” is not a known species" if name else "No species is given"
    return Question(f"species.{name}", f"{what} in {row_list(rows)}. Which is it?", hint=_suggestion(name))


def _suggestion(name: str) -> str:
    close = [species.common_name for species in similar_species(name)]
    return (
        f"Perhaps {listed(close, 'or')}."
        if close
        else "Give a name such as water oak or other hardwood, or an FIA code."
    )


def _from_totals(source: Source, required: Precision) -> Cruise:
    table = open_table(source, _TOTAL_COLUMNS)
    stand = table.keep_one("stand", WHICH_STAND)
    timber, plots = Timber(table, PLOT_MEASURES), Plots(source)
    if not timber.measure.per_plot:
        # Plot sizes play no part, so their unit is not worth a question.
        table.layout.positions.pop("plot_area", None)
    acres = None
    if timber.measure.per_plot and not table.has("plot_area"):
        source.ask(PLOT_ACRES)
        acres = positive_answer(source, PLOT_ACRES)
    totals: dict[Plot, Stem] = {}

    def add(row: Row) -> tuple[Plot, Row]:
        plot = plots.add(row["plot"] or f"row {row.line}", row)
        if plot in totals:
            raise InputError(f"Plot “{plot.name}” already has a row. Give one total a plot.", field="plot")
        size = (
            checked_plot_acres(row["plot_area"] or acres or Decimal(0), "plot_area")
            if timber.measure.per_plot
            else 1
        )
        totals[plot] = Stem(*(part / size for part in timber.stem(row).parts))
        return plot, row

    rows = table.read(add)
    totals = {plot: totals.get(plot, Stem()) for plot in plots.all()}
    areas = plots.areas()

    def mean_of(key: str) -> Decimal | None:
        complete = all(row[key] is not None for _, row in rows)
        return Design(list(totals), areas).mean((plot, row[key]) for plot, row in rows) if complete else None

    carbon = timber.measure.route is not None
    measure = STEM_CARBON if carbon else f"in the unit of “{table.heading(timber.keys[0])}”"
    method = ["The file gives one total for each plot.", *[timber.method] * carbon]
    if carbon and timber.keys == ["total"]:
        method.append("It does not separate products, so all of it counts as pulpwood.")
    return replace(
        work_up_totals(totals, areas, required, measure),
        trees_per_acre=mean_of("trees_per_acre"),
        basal_area=mean_of("basal_area"),
        wood=timber.wood,
        stand=stand,
        method=tuple(method),
    )
