"""An entity's strata and sample plots, and the carbon on one plot."""

from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from portal.carbon.entities.equations import (
    EQUATIONS,
    cross_section_m2,
    root_kg_per_ha,
    smalian_m3,
    tons_c,
)
from portal.carbon.plot_names import identity
from portal.carbon.units import ZERO
from portal.errors import InputError

PLOT_LIFE_YEARS = 12
# Kilograms per cubic meter. These only catch a figure in the wrong unit.
LIGHTEST_WOOD, HEAVIEST_WOOD = 10, 1500


class Status(StrEnum):
    LIVE = "L"
    TWIGS = "D1"
    SMALL_BRANCHES = "D2"
    LARGE_BRANCHES = "D3"
    NO_BRANCHES = "D4"


STATUS_NAMES = {
    Status.LIVE: "live",
    Status.TWIGS: "dead, with twigs",
    Status.SMALL_BRANCHES: "dead, with small branches but no twigs",
    Status.LARGE_BRANCHES: "dead, with large branches only",
    Status.NO_BRANCHES: "dead, with no branches",
}


class Decay(StrEnum):
    SOUND = "sound"
    INTERMEDIATE = "intermediate"
    ROTTEN = "rotten"


@dataclass(frozen=True)
class Tree:
    """`equation` names a row of Table 2.1. A D4 snag needs none: it is weighed by its volume."""

    species: str
    equation: str | None
    dbh_cm: Decimal
    per_hectare: Decimal
    status: Status = Status.LIVE
    surrogate: bool = False
    height_m: Decimal | None = None
    top_cm: Decimal | None = None
    decay: Decay | None = None

    def __post_init__(self) -> None:
        if self.dbh_cm <= 0:
            raise InputError("A tree's diameter must be more than zero.", field="dbh")
        if self.status is Status.NO_BRANCHES:
            for field, name in (("height_m", "height"), ("top_cm", "top diameter"), ("decay", "decay class")):
                if getattr(self, field) is None:
                    raise InputError(
                        f"A D4 snag is weighed by its volume, so it needs a {name}.",
                        field=field.partition("_")[0],
                    )
        elif self.equation not in EQUATIONS:
            raise InputError(
                f"Table 2.1 has no equation for {self.species}. Name a surrogate: a species of like form "
                "that has one, such as Douglas-fir or tanoak.",
                field="surrogate",
            )

    @property
    def beyond_equation(self) -> bool:
        by_equation = self.equation and self.status is not Status.NO_BRANCHES
        return bool(by_equation) and self.dbh_cm > EQUATIONS[str(self.equation)].largest_dbh_cm


@dataclass(frozen=True)
class Log:
    species: str
    large_end_cm: Decimal
    small_end_cm: Decimal
    length_m: Decimal
    decay: Decay
    per_hectare: Decimal

    @property
    def cubic_metres(self) -> Decimal:
        return smalian_m3(self.large_end_cm, self.small_end_cm, self.length_m)


@dataclass(frozen=True)
class Plot:
    """The optional pools are tons of carbon per hectare; None means not sampled here."""

    stratum: str
    name: str
    year: int
    trees: tuple[Tree, ...] = ()
    logs: tuple[Log, ...] = ()
    shrubs: Decimal | None = None
    litter: Decimal | None = None
    soil: Decimal | None = None

    @property
    def key(self) -> tuple[str, str]:
        return identity(self.stratum), identity(self.name)

    def counts_in(self, report_year: int) -> bool:
        """A report is filed in the year after its own, so plots from that year count too."""
        return -1 <= report_year - self.year <= PLOT_LIFE_YEARS


@dataclass(frozen=True)
class Stratum:
    """`share_percent` is the entity's equity in these trees. The area is None until it is given."""

    name: str
    hectares: Decimal | None = None
    share_percent: Decimal = Decimal(100)

    @property
    def reported_hectares(self) -> Decimal:
        return (self.hectares or ZERO) * self.share_percent / 100


@dataclass(frozen=True)
class Density:
    """From the entity's own subsample. The protocol's figures are hypothetical, so none is built in."""

    species: str
    decay: Decay
    kg_per_m3: Decimal

    def __post_init__(self) -> None:
        if not LIGHTEST_WOOD <= self.kg_per_m3 <= HEAVIEST_WOOD:
            raise InputError(
                f"The density of {self.decay} {self.species} must be from {LIGHTEST_WOOD} to "
                f"{HEAVIEST_WOOD:,} kilograms per cubic meter. A specific gravity of 0.36 is 360.",
                field="density",
            )


Densities = dict[tuple[str, Decay], Decimal]


@dataclass(frozen=True)
class Inventory:
    strata: tuple[Stratum, ...] = ()
    plots: tuple[Plot, ...] = ()
    densities: tuple[Density, ...] = ()
    method: str = ""

    @property
    def density_table(self) -> Densities:
        return {(density.species, density.decay): density.kg_per_m3 for density in self.densities}

    @property
    def dead_wood_classes(self) -> list[tuple[str, Decay]]:
        """Each species and decay class that needs a density."""
        found = {(log.species, log.decay) for plot in self.plots for log in plot.logs}
        found |= {
            (tree.species, tree.decay)
            for plot in self.plots
            for tree in plot.trees
            if tree.status is Status.NO_BRANCHES and tree.decay
        }
        return sorted(found, key=lambda pair: (pair[0].casefold(), list(Decay).index(pair[1])))


@dataclass(frozen=True)
class PlotCarbon:
    """Dry biomass in kilograms per hectare. Trees and basal area (m²) per hectare are of live trees."""

    above_ground: Decimal
    below_ground: Decimal
    standing_dead: Decimal
    lying_dead: Decimal
    trees_per_ha: Decimal
    basal_area: Decimal

    @property
    def tons_c_per_ha(self) -> Decimal:
        return tons_c(self.above_ground + self.below_ground + self.standing_dead + self.lying_dead)


def tree_kilograms(tree: Tree, densities: Densities) -> Decimal:
    if tree.status is not Status.NO_BRANCHES:
        return EQUATIONS[str(tree.equation)].kilograms(tree.dbh_cm)
    volume = smalian_m3(tree.dbh_cm, tree.top_cm or ZERO, tree.height_m or ZERO)
    return volume * _density(densities, tree.species, tree.decay)


def log_kilograms(log: Log, densities: Densities) -> Decimal:
    return log.cubic_metres * _density(densities, log.species, log.decay)


def plot_carbon(plot: Plot, densities: Densities) -> PlotCarbon:
    live = [tree for tree in plot.trees if tree.status is Status.LIVE]
    dead = [tree for tree in plot.trees if tree.status is not Status.LIVE]
    above_ground = sum((tree_kilograms(tree, densities) * tree.per_hectare for tree in live), ZERO)
    return PlotCarbon(
        above_ground=above_ground,
        below_ground=root_kg_per_ha(above_ground),
        standing_dead=sum((tree_kilograms(tree, densities) * tree.per_hectare for tree in dead), ZERO),
        lying_dead=sum((log_kilograms(log, densities) * log.per_hectare for log in plot.logs), ZERO),
        trees_per_ha=sum((tree.per_hectare for tree in live), ZERO),
        basal_area=sum((cross_section_m2(tree.dbh_cm) * tree.per_hectare for tree in live), ZERO),
    )


def kilograms_if_known(piece: Tree | Log, densities: Densities) -> Decimal | None:
    """None until its density is given."""
    with suppress(InputError):
        return (
            tree_kilograms(piece, densities) if isinstance(piece, Tree) else log_kilograms(piece, densities)
        )
    return None


def carbon_if_known(plot: Plot, densities: Densities) -> PlotCarbon | None:
    with suppress(InputError):
        return plot_carbon(plot, densities)
    return None


def _density(densities: Densities, species: str, decay: Decay | None) -> Decimal:
    if decay is None or (species, decay) not in densities:
        raise InputError(f"Give the density of {decay} {species} dead wood, from your own subsample.")
    return densities[species, decay]
