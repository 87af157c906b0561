"""What tree and log tallies have in common: plots, their design, and decay classes with their densities."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property

from portal.carbon.entities.inventory import Decay, Density
from portal.carbon.entities.tally import LAYOUT_NAMES, Design, Layout
from portal.carbon.units import KG_PER_POUND, METRES_PER_FOOT
from portal.errors import FileProblems, InputError, Problem
from portal.files.forests.plots import PLOT_SPELLINGS, positive_answer
from portal.files.tables import Column, Question, Row, Source, Unanswered, Unit
from portal.files.tables.units import HECTARES

STRATUM = Column("stratum", "Stratum", ("strata", "stratum id", "stand", "stand id"), examples=("North",) * 2)
PLOT = Column("plot", "Plot", PLOT_SPELLINGS, required=True, examples=("1", "2"))
SPECIES = Column(
    "species",
    "Species",
    ("spp", "sp", "species code", "spcd"),
    required=True,
    blanks=True,
    hint="A name, FIA code, PLANTS symbol or western FVS code.",
    examples=("redwood", "tanoak"),
)
DECAY = Column("decay", "Decay class", ("density class", "soundness"), hint="Sound, intermediate or rotten.")
DENSITY = Column(
    "wood_density",
    "Wood density",
    ("density",),
    kind="number",
    units=(
        Unit("kg/m³", spellings=("kg/m3", "kg/cubic meter")),
        Unit("g/cm³", Decimal(1000), ("g/cm3", "g/cc")),
        Unit("lb/ft³", KG_PER_POUND, ("lb/ft3", "pcf"), METRES_PER_FOOT**3),
    ),
    default_unit="kg/m³",
    hint="From your own subsample of this species and decay class.",
)
PLOT_SIZE = Column(
    "plot_size",
    "Plot size",
    ("plot area", "plot acres", "plot hectares", "plot ha"),
    kind="number",
    units=HECTARES,
)
PER_HECTARE = Column(
    "per_hectare",
    "Per hectare",
    ("trees per ha", "trees per hectare", "logs per ha", "tph", "per ha", "weight per hectare"),
    kind="number",
)
PER_ACRE = Column("per_acre", "Per acre", ("trees per acre", "logs per acre", "tpa"), kind="number")

_ROW_DESIGNS = {
    "per_hectare": Layout.PER_HECTARE,
    "per_acre": Layout.PER_ACRE,
    "baf": Layout.PRISM,
    "plot_size": Layout.PLOT_HECTARES,
}


def columns_for(source: Source, columns: tuple[Column, ...]) -> tuple[Column, ...]:
    """The protocol's own sheets head the decay class “Density”."""
    if source.mentions("Density") and not any(map(source.mentions, ("Decay", DECAY.label, *DECAY.spellings))):
        swapped = {
            "decay": replace(DECAY, spellings=("density",)),
            "wood_density": replace(DENSITY, spellings=()),
        }
        return tuple(swapped.get(column.key, column) for column in columns)
    return columns


class Designs:
    """Each row's design: its own columns say it, or else the user does, once for the file."""

    def __init__(self, source: Source, layouts: Sequence[Layout]) -> None:
        self._source, self._layouts = source, layouts

    def of(self, row: Row) -> Design:
        for key, layout in _ROW_DESIGNS.items():
            if row.get(key):
                self._note_rivals(row, key)
                try:
                    return Design(layout, row[key])
                except InputError as error:
                    raise InputError(error.message, field=key) from None
        if row["per_hectare"] == 0 or row["per_acre"] == 0:
            raise InputError("An expansion must be more than zero.", field="per_hectare")
        return self._asked

    def _note_rivals(self, row: Row, used: str) -> None:
        if used == "baf" and row["plot_size"]:
            self._source.note(
                "Rows with both a BAF and a plot size were read as prism trees. "
                "Leave the BAF blank for trees tallied on the fixed plot."
            )
        if self._source.choices.get("size"):
            self._source.note("Rows that give their own factor, plot size or expansion keep it.")

    @cached_property
    def _asked(self) -> Design:
        try:
            return self._ask()
        except FileProblems:
            raise
        except InputError as error:
            # One wrong answer is one problem, not one for every row.
            raise FileProblems([Problem(error.message)], field="size") from None

    def _ask(self) -> Design:
        layout = Question(
            "layout", "How were the plots measured?", {each: LAYOUT_NAMES[each] for each in self._layouts}
        )
        size = Question("size", "What was that factor or size?", hint="For example 30, 0.1 or 1/25.")
        chosen, given = self._source.answer(layout), positive_answer(self._source, size)
        if not (chosen and given):
            raise Unanswered([layout] * (not chosen) + [size] * (not given))
        return Design(Layout(chosen), given)


class StatedDensities:
    def __init__(self) -> None:
        self._found: dict[tuple[str, Decay], Density] = {}

    def note(self, species: str, decay: Decay | None, row: Row) -> None:
        if decay and row["wood_density"] is not None:
            try:
                density = Density(species, decay, row["wood_density"])
            except InputError as error:
                raise InputError(error.message, field="wood_density") from None
            if self._found.setdefault((species, decay), density) != density:
                raise InputError(
                    f"An earlier row gives {decay} {species} another density.", field="wood_density"
                )

    @property
    def all(self) -> tuple[Density, ...]:
        return tuple(self._found.values())


def decay_in(row: Row) -> Decay | None:
    written = row["decay"].casefold().rstrip(".")
    found = next((decay for decay in Decay if decay.startswith(written)), None) if written else None
    if written and not found:
        raise InputError(
            f"“{row['decay'][:40]}” is not a decay class. Use sound, intermediate or rotten.", field="decay"
        )
    return found
