"""Tree lists: a cruiser's own, FVS_TreeInit, and FIA's TREE table."""

import re
from dataclasses import replace
from decimal import Decimal

from portal.carbon.forests.tally import Plot, Tree, TreeList
from portal.carbon.units import HECTARES_PER_ACRE, METRES_PER_FOOT
from portal.errors import InputError
from portal.files.forests.expansion import FIA_SUBPLOTS, Expansion, expansion_of
from portal.files.forests.plots import (
    PLOT_AREA,
    PLOT_SPELLINGS,
    STAND,
    STRATUM,
    STRATUM_AREA,
    WHICH_STAND,
    Plots,
)
from portal.files.tables import Column, LeftOut, Question, Row, Source, Table, Unanswered, Unit, open_table
from portal.files.tables.source import NOT_IN_FILE
from portal.files.tables.units import FEET, INCHES
from portal.formats import number

_BAF_UNITS = (
    Unit("ft²/acre", spellings=("ft²/ac", "sq ft/ac", "sq ft/acre", "ft²")),
    Unit("m²/ha", HECTARES_PER_ACRE, per=METRES_PER_FOOT**2),
)
DBH = Column(
    "dbh",
    "DBH",
    (
        "dia",
        "diam",
        "diameter",
        "dbh ob",
        "diameter at breast height",
        "tree diameter",
        "dbh class",
        "diameter class",
    ),
    kind="number",
    required=True,
    blanks=True,
    units=INCHES,
    default_unit="in",
    hint="Diameter at breast height. Leave it and the species blank for a plot with no trees.",
    examples=("10.2", "12.6", "8.4", "11.1", "14.3", "9.0", ""),
)
TEMPLATE = (
    Column(
        "plot",
        "Plot",
        PLOT_SPELLINGS,
        required=True,
        blanks=True,
        examples=("1", "1", "1", "2", "2", "2", "3"),
    ),
    Column(
        "species",
        "Species",
        (
            "spp",
            "sp",
            "spcd",
            "species code",
            "species name",
            "common name",
            "scientific name",
            "tree species",
        ),
        hint="A common or scientific name, FIA code, PLANTS symbol or Southern FVS code.",
        examples=(
            "loblolly pine",
            "loblolly pine",
            "sweetgum",
            "loblolly pine",
            "white oak",
            "loblolly pine",
            "",
        ),
    ),
    DBH,
    Column(
        "height",
        "Height",
        ("ht", "total height", "total ht", "tot ht", "tht", "tree height", "hgt"),
        kind="number",
        units=FEET,
        default_unit="ft",
        hint="Total height. Five measured trees are enough to estimate the rest.",
        examples=("64", "72", "55", "68", "74", "", ""),
    ),
    Column(
        "status",
        "Status",
        ("history", "statuscd", "live dead", "l/d", "dead", "tree status"),
        hint="Live or dead. Blank is live.",
        examples=("live",) * 5 + ("dead",),
    ),
    Column(
        "count",
        "Count",
        (
            "tree count",
            "tally",
            "number of trees",
            "no of trees",
            "no trees",
            "trees",
            "stems",
            "qty",
            "quantity",
        ),
        kind="number",
        hint="Trees that the row stands for. Blank is 1.",
    ),
    Column(
        "baf",
        "BAF",
        ("basal area factor", "prism", "prism factor"),
        kind="number",
        units=_BAF_UNITS,
        default_unit="ft²/acre",
        hint="The prism's basal area factor.",
        examples=("10",) * 7,
    ),
    replace(PLOT_AREA, hint="For fixed plots, in place of the BAF."),
    replace(STRATUM, hint="Only for a stratified cruise."),
    replace(STRATUM_AREA, hint="The area of the row's stratum."),
)
COLUMNS = (
    *TEMPLATE,
    Column(
        "per_acre", "Trees per acre", ("tpa", "tpa unadj", "expansion factor", "tree factor"), kind="number"
    ),
    Column(
        "broken_at", "Height to break", ("actualht", "httopk"), kind="number", units=FEET, default_unit="ft"
    ),
    STAND,
    Column("year", "Year", ("invyr", "inv year", "inventory year")),
    Column("unit", "Cutting unit"),
)
_FIA_COLUMNS = (
    Column("plot", "PLT_CN", required=True),
    Column("subplot", "SUBP", kind="whole"),
    *(replace(column, label="SPCD") if column.key == "species" else column for column in COLUMNS[1:]),
)

LIVE, DEAD, OUT = "live", "dead", "out"
_STATUSES = dict.fromkeys(("", "l", "live", "alive", "living"), LIVE) | dict.fromkeys(
    ("d", "dead", "snag", "standing dead"), DEAD
)
_FIA_STATUSES = {"0": OUT, "1": LIVE, "2": DEAD, "3": OUT}
_FVS_STATUSES = dict.fromkeys("012345", LIVE) | dict.fromkeys("6789", DEAD)
_NO_TREES = ("", "-", "0", "na", "n/a", "none", "empty", "null", "no tree", "no trees", "no tally")
_OTHER_HEIGHT = re.compile(r"merch|(?<![a-z])(logs|mht)(?![a-z])", re.IGNORECASE)
_MOST_STATUSES_ASKED = 12
_DBH_RANGE = Decimal("0.01"), Decimal(400)
_TALLEST, _BREAST_HEIGHT = 400, Decimal("4.5")
_MOST_TREES_AN_ACRE = 1_000_000


def read_tree_list(source: Source) -> TreeList:
    """Every tree, dead and small ones too, with the plot design applied."""
    fia = source.mentions("PLT_CN", "TPA_UNADJ")
    table = open_table(source, _FIA_COLUMNS if fia else COLUMNS, sheet="FVS_TreeInit")
    stand = table.keep_one("stand", WHICH_STAND)
    year = table.keep_one("year", "The file holds several inventories. Which year's is this one?")
    _question_unused_columns(table)
    reading = _Reading(
        table,
        expansion_of(table, stand),
        by_subplot=fia and table.has("subplot") and len(table.distinct("plot")) == 1,
    )
    trees = tuple(filter(None, table.read(reading.tree)))
    expansion = reading.expansion
    plots = reading.plots.all(FIA_SUBPLOTS if reading.by_subplot else expansion.plots)
    design = expansion.description
    if reading.by_subplot:
        design = (
            "One FIA plot. Its four subplots serve as the sample; "
            "they lie close together, so the true error may be larger."
        )
    dated = int(year) if len(year) == 4 and year.isdecimal() else expansion.year
    return TreeList(trees, plots, reading.plots.areas(), design, stand, dated, expansion.region)


def _question_unused_columns(table: Table) -> None:
    """Passing over these in silence would count dead trees, or ignore the heights that were taken."""
    source = table.source
    if not (table.has("status") or source.choices.get("column.status")) and (
        headings := table.unused_holding({"dead", "snag", "standing dead"})
    ):
        text = f"“{headings[0]}” marks some trees as dead. Which column says whether a tree is alive?"
        source.ask(Question("column.status", text, {name: name for name in (*headings, NOT_IN_FILE)}))
    for heading in () if table.has("height") else table.layout.unused:
        if _OTHER_HEIGHT.search(heading):
            source.note(f"“{heading}” was not read as a height. Only total height, to the tip, can be used.")


class _Reading:
    def __init__(self, table: Table, expansion: Expansion, *, by_subplot: bool) -> None:
        self.table = table
        self.expansion = expansion
        self.by_subplot = by_subplot
        self.plots = Plots(table.source)
        self.statuses = _statuses(table)
        self.previous: Plot | None = None

    def tree(self, row: Row) -> Tree | None:
        plot = self.previous = self._plot(row)
        status = self.statuses[row["status"]]
        if status == OUT or (row["per_acre"] is None and "subplot" in row):
            raise LeftOut("not a standing tree in the sample")
        if 0 in (row["count"], row["per_acre"]) or (not row["dbh"] and self._marks_empty_plot(row)):
            return None
        if not row["dbh"] and status == DEAD:
            raise LeftOut("a dead tree with no diameter")
        _check_size(row)
        # A row's own trees per acre already allow for its count.
        count = 1 if row["count"] is None or row["per_acre"] else row["count"]
        per_acre = self.expansion.factor(row) * count * (FIA_SUBPLOTS if self.by_subplot else 1)
        if per_acre > _MOST_TREES_AN_ACRE:
            raise InputError(
                f"This row would stand for {number(per_acre)} trees an acre. Check its diameter and count."
            )
        height, broken_at = row["height"] or None, row["broken_at"] or None
        return Tree(plot, row["species"], row["dbh"], per_acre, height, broken_at, status == LIVE, row.line)

    @staticmethod
    def _marks_empty_plot(row: Row) -> bool:
        return row["species"].lower() in _NO_TREES and not row["height"]

    def _plot(self, row: Row) -> Plot:
        name = str(row["subplot"] or "") if self.by_subplot else row["plot"]
        if name:
            return self.plots.add(f"{row['unit']}/{name}" if row["unit"] else name, row)
        question = Question(
            "blank_plots",
            f"Row {row.line} names no plot. Do such rows belong to the plot above them?",
            {"above": "Yes", "no": "No, list them"},
        )
        if (
            self.previous
            and self.table.source.ask(self.table.source.questions.get(question.key, question)) == "above"
        ):
            return self.previous
        raise InputError("A value is needed here.", field="plot")


def _check_size(row: Row) -> None:
    dbh, height = row["dbh"], row["height"]
    if not dbh:
        raise InputError(
            "A tree needs a diameter. For an empty plot, leave the species blank too.", field="dbh"
        )
    if not _DBH_RANGE[0] <= dbh <= _DBH_RANGE[1]:
        raise InputError(
            f"No tree is {number(dbh, 2)} inches across. Check the value and its unit.", field="dbh"
        )
    for key in ("height", "broken_at"):
        if row[key] and (row[key] > _TALLEST or (dbh >= 5 and height and height <= _BREAST_HEIGHT)):
            raise InputError(
                f"A {number(dbh, 1)}-inch tree cannot be {number(row[key], 1)} feet tall. "
                "Give total height, not logs.",
                field=key,
            )


def _statuses(table: Table) -> dict[str, str]:
    """What each status in the file means. Numbers mean different things to FIA and FVS."""
    heading = table.heading("status").lower()
    known = _STATUSES | {"statuscd": _FIA_STATUSES, "history": _FVS_STATUSES}.get(heading, {})
    meanings, questions = {"": LIVE}, []
    for written in table.distinct("status"):
        meaning = known.get(written.lower().removesuffix(".0").removesuffix(",0"))
        if meaning is None:
            options = {LIVE: "A live tree", DEAD: "A dead tree", OUT: "Not in the sample"}
            questions.append(
                Question(f"status.{written}", f"What does the status “{written}” mean?", options)
            )
            if len(questions) > _MOST_STATUSES_ASKED:
                raise InputError(
                    f"Column “{table.heading('status')}” has too many values to mean live or dead."
                )
            meaning = table.source.answer(questions[-1])
        if meaning:
            meanings[written] = meaning
    if unanswered := [question for question in questions if not table.source.answer(question)]:
        raise Unanswered(unanswered)
    return meanings
