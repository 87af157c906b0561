"""The units in which plot totals and projections state their timber, and the way from each to carbon."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from portal.carbon.forests.wood import Route, Stem, Wood, carbon_tons
from portal.carbon.units import HECTARES_PER_ACRE, METRES_PER_FOOT, TONNES_PER_SHORT_TON, ZERO
from portal.errors import InputError
from portal.files.tables import Column, Question, Row, Source, Table, Unanswered
from portal.files.tables.columns import squash
from portal.formats import listed

WOOD = Question(
    "wood",
    "Which wood is it, mainly?",
    {wood.value: wood.label for wood in Wood},
    "This sets the specific gravity (Table 4.1).",
)
PULPWOOD = Column("pulpwood", "Pulpwood", ("pulp", "pw", "pulpwood carbon", "pwcarbon"), kind="quantity")
SAWTIMBER = Column(
    "sawtimber",
    "Sawtimber",
    ("saw", "st", "sawlog", "sawlogs", "sawtimber carbon", "stcarbon"),
    kind="quantity",
)
CHIP_N_SAW = Column("chip_n_saw", "Chip-n-saw", ("cns", "chip and saw"), kind="quantity")
_PRODUCT = re.compile(r"pulp|saw|cns|pole|ply|veneer|hardwood|softwood|pine", re.IGNORECASE)


@dataclass(frozen=True)
class Measure:
    """`factor` gives the route's own unit: short tons or cubic feet, an acre unless `per_plot`."""

    label: str
    route: Route | None
    factor: Decimal = Decimal(1)
    spellings: tuple[str, ...] = ()
    per_plot: bool = False


CARBON_MEASURES = {
    "tons-c-acre": Measure(
        "Short tons of carbon an acre",
        Route.CARBON,
        spellings=("tons C/acre", "tons C/ac", "short tons C/acre"),
    ),
    "tonnes-c-ha": Measure(
        "Metric tons of carbon a hectare",
        Route.CARBON,
        HECTARES_PER_ACRE / TONNES_PER_SHORT_TON,
        ("t C/ha", "Mg C/ha", "tonnes C/ha"),
    ),
}
AREA_MEASURES = CARBON_MEASURES | {
    "green-tons-acre": Measure(
        "Green tons of wood and bark an acre",
        Route.GREEN_WITH_BARK,
        spellings=("green tons/acre", "green tons/ac"),
    ),
    "dry-tons-acre": Measure(
        "Dry tons of wood an acre", Route.DRY_WEIGHT, spellings=("dry tons/acre", "dry tons/ac")
    ),
    "ft3-acre": Measure("Cubic feet inside bark an acre", Route.VOLUME),
    "m3-ha": Measure(
        "Cubic meters inside bark a hectare", Route.VOLUME, HECTARES_PER_ACRE / METRES_PER_FOOT**3
    ),
}
PLOT_MEASURES = AREA_MEASURES | {
    "green-tons-plot": Measure(
        "Green tons of wood and bark on the plot", Route.GREEN_WITH_BARK, per_plot=True
    ),
    "ft3-plot": Measure("Cubic feet inside bark on the plot", Route.VOLUME, per_plot=True),
    "m3-plot": Measure(
        "Cubic meters inside bark on the plot", Route.VOLUME, 1 / METRES_PER_FOOT**3, per_plot=True
    ),
    "other": Measure("Something else (gives only the sampling error)", None),
}


def _amount_columns(table: Table) -> list[str]:
    """The columns that hold the timber: both products where the file has them, else the total."""
    products = [key for key in ("pulpwood", "sawtimber") if table.has(key)]
    if len(products) == 2 or (products and not table.has("total")):
        return products + ["chip_n_saw"] * table.has("chip_n_saw")
    if table.has("total"):
        return ["total"]
    headings = {heading: heading for heading in table.layout.headings}
    question = Question(
        "column.total",
        "No column is headed “Pulpwood”, “Sawtimber” or “Total”. Which holds the timber?",
        headings,
    )
    table.source.questions[question.key] = question
    raise Unanswered([question])


def ask_measure(
    source: Source, measures: dict[str, Measure], written: Iterable[str] = (), hint: str = ""
) -> Measure:
    """The one that the headings state, or else the user's answer."""
    units = set(map(squash, written))
    stated = [
        measure for measure in measures.values() if units and units <= set(map(squash, measure.spellings))
    ]
    if stated and not source.choices.get("measure"):
        return stated[0]
    labels = {key: measure.label for key, measure in measures.items()}
    return measures[source.ask(Question("measure", "What unit are the figures in?", labels, hint))]


class Timber:
    """Reads a table's pulpwood, sawtimber or total as short tons of carbon."""

    def __init__(self, table: Table, measures: dict[str, Measure]) -> None:
        self.table = table
        self.keys = _amount_columns(table)
        self.units = {key: table.layout.units.get(key, "") for key in self.keys}
        self.measure = ask_measure(table.source, measures, self.units.values())
        needs_gravity = self.measure.route in (Route.GREEN_WITH_BARK, Route.VOLUME)
        if "chip_n_saw" in self.keys:
            table.source.note(
                "Chip-n-saw counts as pulpwood, since Table 4.2 starts sawtimber at 11.5 inches."
            )
        self._note_other_products()
        self.wood = Wood(table.source.ask(WOOD)) if needs_gravity else None

    def _note_other_products(self) -> None:
        if self.keys == ["total"] and squash(self.table.heading("total")).startswith("total"):
            return
        if others := [f"“{heading}”" for heading in self.table.layout.unused if _PRODUCT.search(heading)]:
            self.table.source.note(
                f"Timber under {listed(others)} is not counted. To count it, add it to a “Pulpwood” or "
                "“Sawtimber” column."
            )

    @property
    def method(self) -> str:
        gravity = (
            f", at the specific gravity of {self.wood.label.lower()} ({self.wood.specific_gravity})"
            if self.wood
            else ""
        )
        return f"The figures were read as {self.measure.label.lower()}{gravity}."

    def stem(self, row: Row) -> Stem:
        if all(row[key] is None for key in self.keys):
            raise InputError("A figure is needed here. Enter 0 if there is no timber.", field=self.keys[0])
        tons = {key: self._tons(row, key) for key in self.keys}
        return Stem(
            tons.get("pulpwood", ZERO) + tons.get("chip_n_saw", ZERO),
            tons.get("sawtimber", ZERO),
            tons.get("total", ZERO),
        )

    def _tons(self, row: Row, key: str) -> Decimal:
        if row[key] is None:
            self.table.source.note(f"Blank cells under “{self.table.heading(key)}” were read as zero.")
            return ZERO
        if row.unit(key) != self.units[key] and squash(row.unit(key)) not in map(
            squash, self.measure.spellings
        ):
            raise InputError(f"Give only the number here, without “{row.unit(key)}”.", field=key)
        if self.measure.route is None:
            return row[key]
        return carbon_tons(
            self.measure.route,
            row[key] * self.measure.factor,
            self.wood.specific_gravity if self.wood else ZERO,
        )
