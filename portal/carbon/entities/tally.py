"""From what a field crew writes down to the inventory's trees and logs."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from functools import lru_cache

from portal.carbon.entities.equations import EQUATIONS, cross_section_m2
from portal.carbon.entities.inventory import Decay, Density, Plot, Status, Stratum, Tree
from portal.carbon.species import find_species, similar_species
from portal.carbon.units import HECTARES_PER_ACRE, METRES_PER_FOOT, rounded
from portal.errors import InputError

# Beyond any tree ever measured, so a figure above these is a slip or the wrong unit.
LARGEST_DIAMETER_CM = 1200
LARGEST_LENGTH_M = 120


class Layout(StrEnum):
    PRISM = "prism"
    METRIC_PRISM = "metric-prism"
    PLOT_ACRES = "plot-acres"
    PLOT_HECTARES = "plot-hectares"
    PER_ACRE = "per-acre"
    PER_HECTARE = "per-hectare"


LAYOUT_NAMES = {
    Layout.PRISM: "Prism factor, ft² per acre",
    Layout.METRIC_PRISM: "Prism factor, m² per hectare",
    Layout.PLOT_ACRES: "Plot size, acres",
    Layout.PLOT_HECTARES: "Plot size, hectares",
    Layout.PER_ACRE: "Number per acre",
    Layout.PER_HECTARE: "Number per hectare",
}
FIXED_PLOTS = (Layout.PLOT_ACRES, Layout.PLOT_HECTARES)
_IN_ACRES = (Layout.PRISM, Layout.PLOT_ACRES, Layout.PER_ACRE)


@dataclass(frozen=True)
class Design:
    layout: Layout
    size: Decimal

    def __post_init__(self) -> None:
        if self.size <= 0:
            raise InputError("A prism factor, plot size or expansion must be more than zero.", field="size")
        if self.layout in FIXED_PLOTS and self.size > 3:
            raise InputError(
                f"{self.size:f} is too large for a sample plot. For one part in {self.size:f}, "
                f"enter 1/{self.size:f}.",
                field="size",
            )

    def per_hectare(self, dbh_cm: Decimal) -> Decimal:
        """How many like it one tallied tree or log stands for."""
        if dbh_cm <= 0:
            raise InputError("A diameter must be more than zero.", field="dbh")
        if self.layout is Layout.PRISM:
            number = self.size * METRES_PER_FOOT**2 / cross_section_m2(dbh_cm)
        elif self.layout is Layout.METRIC_PRISM:
            number = self.size / cross_section_m2(dbh_cm)
        else:
            number = 1 / self.size if self.layout in FIXED_PLOTS else self.size
        return rounded(number / HECTARES_PER_ACRE if self.layout in _IN_ACRES else number, 8)


@lru_cache(maxsize=1024)
def species_name(written: str) -> str:
    species = find_species(written, "west")
    return species.common_name if species else written


@lru_cache(maxsize=1024)
def equation_for(written: str) -> str | None:
    species = find_species(written, "west")
    named = next((name for name in EQUATIONS if name.casefold() == written.casefold()), None)
    return named or (species and species.california_equation) or None


def tallied_tree(
    species: str,
    dbh_cm: Decimal,
    per_hectare: Decimal,
    status: Status,
    *,
    surrogate: str = "",
    height_m: Decimal | None = None,
    top_cm: Decimal | None = None,
    decay: Decay | None = None,
) -> Tree:
    """A surrogate is used only where the species has no equation of its own."""
    if not species:
        raise InputError("Name the tree's species.", field="species")
    check_size(dbh=dbh_cm, top=top_cm, height=height_m)
    own, by_volume = equation_for(species), status is Status.NO_BRANCHES
    borrowed = equation_for(surrogate) if surrogate and not own and not by_volume else None
    if not (own or borrowed or by_volume):
        advice = "Name a surrogate: a species of like form that has one."
        raise InputError(
            f"{no_equation(surrogate or species)} {advice}", field="surrogate" if surrogate else "species"
        )
    name = species_name(species)
    return Tree(name, own or borrowed, dbh_cm, per_hectare, status, bool(borrowed), height_m, top_cm, decay)


def check_size(**measures: Decimal | None) -> None:
    for field, value in measures.items():
        most, unit = (LARGEST_LENGTH_M, "m") if field in ("height", "length") else (LARGEST_DIAMETER_CM, "cm")
        if value is not None and value > most:
            raise InputError(
                f"{rounded(value, 0):,} {unit} is larger than any tree. Check the figure and its unit.",
                field=field,
            )


def no_equation(species: str) -> str:
    close = [] if find_species(species, "west") else similar_species(species, "west")
    likely = next((f" Did you mean {each.common_name}?" for each in close if each.california_equation), "")
    return f"Table 2.1 has no equation for “{species_name(species)[:60]}”.{likely}"


@dataclass(frozen=True)
class Tally:
    """The plots of one file, with any areas and densities that it states."""

    plots: tuple[Plot, ...]
    strata: tuple[Stratum, ...] = ()
    densities: tuple[Density, ...] = ()
