"""How many trees an acre each tallied tree stands for."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from portal.carbon.forests.tally import prism_trees_per_acre
from portal.carbon.species import Region
from portal.errors import InputError
from portal.files.forests.plots import PLOT_ACRES, checked_plot_acres, positive_answer
from portal.files.tables import Column, Question, Row, Source, Table, Unanswered, open_table
from portal.formats import exact

BAF = Question(
    "baf",
    "If this is a prism cruise, what is its basal area factor (BAF)?",
    hint="In square feet an acre, such as 10 or 20.",
)
LARGEST_BAF = 300
FIA_SUBPLOTS = 4

_STAND_COLUMNS = (
    Column("stand", "Stand_ID"),
    Column("variant", "Variant"),
    Column("year", "Inv_Year", kind="whole"),
    Column("factor", "Basal_Area_Factor", kind="number", negative=True),
    Column("small_plot", "Inv_Plot_Size", kind="number"),
    Column("break_dbh", "Brk_DBH", kind="number"),
    Column("plots", "Num_Plots", kind="whole"),
)
_WESTERN_VARIANTS = (
    "ca",
    "nc",
    "ws",
    "so",
    "oc",
    "op",
    "pn",
    "wc",
    "ec",
    "bm",
    "ie",
    "ci",
    "em",
    "tt",
    "ut",
    "cr",
)


@dataclass(frozen=True)
class Expansion:
    """`factor` gives the trees an acre for one tree of a row. The rest is what FVS_StandInit adds."""

    factor: Callable[[Row], Decimal]
    description: str
    plots: int | None = None
    year: int | None = None
    region: Region | None = None


def expansion_of(table: Table, stand: str) -> Expansion:
    source = table.source
    if from_file := _stated_in_file(table, stand):
        if any(source.choices.get(question.key) for question in (BAF, PLOT_ACRES)):
            source.note("The file states its own plot design, so the one given with it was not used.")
        return from_file
    baf, acres = positive_answer(source, BAF), positive_answer(source, PLOT_ACRES)
    if baf and acres:
        raise InputError("Give a basal area factor or a plot size, not both.", field=BAF.key)
    if baf:
        _checked_baf(baf)
        return Expansion(
            lambda row: prism_trees_per_acre(baf, row["dbh"]), f"Prism plots, basal area factor {exact(baf)}."
        )
    if acres:
        per_acre = 1 / checked_plot_acres(acres, PLOT_ACRES.key)
        return Expansion(lambda _: per_acre, f"Fixed plots of {exact(round(acres, 6))} acres.")
    questions = [BAF, PLOT_ACRES]
    if table.has("count"):
        questions.append(
            Question(
                "counts",
                f"Or is “{table.heading('count')}” already in trees per acre?",
                {"per-acre": "Yes, on its own plot"},
            )
        )
        if source.answer(questions[-1]):
            return _already_per_acre(table, "count")
    raise Unanswered(questions)


def _stated_in_file(table: Table, stand: str) -> Expansion | None:
    if table.has("per_acre") and table.distinct("per_acre"):
        return Expansion(_own_factor, _already_per_acre(table, "per_acre").description)
    if from_stand := _fvs_design(table, stand):
        return from_stand
    if table.distinct("baf") or table.distinct("plot_area"):
        return Expansion(_row_design, "Each row gives its prism factor or plot size.")
    # Nobody tallies part of a tree, so FVS counts with fractions have been expanded already.
    if table.source.mentions("Tree_Count", "History") and any(map(_has_fraction, table.distinct("count"))):
        return _already_per_acre(table, "count")
    return None


def _has_fraction(count: str) -> bool:
    return bool(count.replace(",", ".").partition(".")[2].strip("0"))


def _already_per_acre(table: Table, key: str) -> Expansion:
    return Expansion(
        lambda _: Decimal(1),
        f"“{table.heading(key)}” gives the trees an acre that each row stands for on its plot.",
    )


def _own_factor(row: Row) -> Decimal:
    if row["per_acre"] is None:
        raise InputError("A value is needed here.", field="per_acre")
    return row["per_acre"]


def _checked_baf(baf: Decimal) -> Decimal:
    if not 1 <= baf <= LARGEST_BAF:
        raise InputError(
            f"A basal area factor must be from 1 to {LARGEST_BAF} square feet an acre.", field="baf"
        )
    return baf


def _row_design(row: Row) -> Decimal:
    if bool(row["baf"]) == bool(row["plot_area"]):
        raise InputError(
            "Each tree needs either a basal area factor or a plot size.",
            field="plot_area" if row["baf"] else "baf",
        )
    if row["baf"]:
        return prism_trees_per_acre(_checked_baf(row["baf"]), row["dbh"])
    return 1 / checked_plot_acres(row["plot_area"], "plot_area")


def _fvs_design(table: Table, stand: str) -> Expansion | None:
    source = table.source
    if not source.sheet_named("FVS_StandInit"):
        return None
    try:
        rows = open_table(source.beside(), _STAND_COLUMNS, sheet="FVS_StandInit").read(lambda row: row)
    except InputError as error:
        raise InputError(f"FVS_StandInit cannot be read. {error.message}") from None
    found = [row for row in rows if row["stand"] == stand or not stand]
    if len(found) != 1:
        raise InputError(f"FVS_StandInit must have one row for stand “{stand}”, and has {len(found)}.")
    (row,) = found
    if row["factor"] is None:
        return None
    return _from_stand_row(source, row)


def _from_stand_row(source: Source, stand: Row) -> Expansion:
    factor, small_plot, break_dbh = stand["factor"], stand["small_plot"], stand["break_dbh"]
    if break_dbh is None:
        break_dbh = Decimal(5)
        source.note("FVS_StandInit has no Brk_DBH, so small trees are those under 5 inches, as in FVS.")

    def trees_per_acre(row: Row) -> Decimal:
        small = row["dbh"] < break_dbh
        if not (small_plot if small else factor):
            raise InputError(
                f"FVS_StandInit has no {'Inv_Plot_Size' if small else 'Basal_Area_Factor'} for this tree."
            )
        return small_plot if small else prism_trees_per_acre(factor, row["dbh"]) if factor > 0 else -factor

    description = (
        f"The plot design is from FVS_StandInit: Basal_Area_Factor {exact(factor)}, "
        f"Inv_Plot_Size {exact(small_plot)}, Brk_DBH {exact(break_dbh)}."
    )
    region: Region | None = "west" if stand["variant"].lower() in _WESTERN_VARIANTS else None
    return Expansion(trees_per_acre, description, stand["plots"], stand["year"], region)
