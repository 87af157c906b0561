"""The stand classes of the protocol's section 4.4, and which combinations of them exist."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum
from typing import Any, Self

from portal.errors import InputError


class Choice(StrEnum):
    label: str

    def __new__(cls, value: str, label: str = "") -> Self:
        member = str.__new__(cls, value)
        member._value_ = value
        member.label = label
        return member


class Species(Choice):
    LOBLOLLY = "loblolly", "Loblolly pine"
    SLASH = "slash", "Slash pine"
    LONGLEAF = "longleaf", "Longleaf pine"
    OTHER_PINE = "other-pine", "Other pine"
    OAK_HICKORY = "oak-hickory", "Upland hardwood (oak-hickory)"
    OAK_GUM_CYPRESS = "oak-gum-cypress", "Bottomland hardwood (oak-gum-cypress)"
    OAK_PINE = "oak-pine", "Mixed oak and pine"

    @property
    def is_pine(self) -> bool:
        return not self.startswith("oak")


class Origin(Choice):
    CUTOVER = "planted-cutover", "Planted on cutover woodland"
    OLD_FIELD = "planted-oldfield", "Planted on an old field"
    NATURAL = "natural", "Natural regeneration"


class Site(Choice):
    LOW = "low", "Low"
    MEDIUM = "medium", "Medium"
    HIGH = "high", "High"
    ALL = "all", "All sites"


class Density(Choice):
    LOW = "low", "Low"
    HIGH = "high", "High"
    ALL = "all", "All densities"


class Management(Choice):
    EXTENSIVE = "extensive", "Extensive"
    INTENSIVE = "intensive", "Intensive"


class Genetics(Choice):
    UNIMPROVED = "unimproved", "Unimproved"
    FIRST = "first-generation", "First generation"
    SECOND = "second-generation", "Second generation"


class Region(Choice):
    UPPER = "upper-coastal-plain", "Piedmont or upper coastal plain"
    LOWER = "lower-coastal-plain", "Lower coastal plain"
    ALL = "all", "All regions"


PARAMETERS: dict[str, type[Choice]] = {
    "species": Species,
    "origin": Origin,
    "site": Site,
    "density": Density,
    "management": Management,
    "genetics": Genetics,
    "region": Region,
}
THINNING_AGES = range(5, 151)

# The highest site index, in feet, of the low and of the medium class.
_SITE_LIMITS = {
    Species.LOBLOLLY: {Origin.CUTOVER: (57, 67), Origin.OLD_FIELD: (60, 70), Origin.NATURAL: (70, 90)},
    Species.SLASH: {Origin.CUTOVER: (53, 63), Origin.OLD_FIELD: (57, 67), Origin.NATURAL: (65, 85)},
    Species.LONGLEAF: {Origin.CUTOVER: (50, 60), Origin.OLD_FIELD: (50, 60), Origin.NATURAL: (55, 75)},
    Species.OTHER_PINE: {Origin.CUTOVER: (53, 63), Origin.OLD_FIELD: (53, 63), Origin.NATURAL: (65, 85)},
}


def options(species: Species, origin: Origin) -> dict[str, tuple[Choice, ...]]:
    """What the tables distinguish for this kind of stand. A parameter with one option needs no answer."""
    planted = species.is_pine and origin is not Origin.NATURAL
    generations = 1 if not planted else 3 if species in (Species.LOBLOLLY, Species.SLASH) else 2
    return {
        "site": (Site.LOW, Site.MEDIUM, Site.HIGH) if species.is_pine else (Site.ALL,),
        "density": (Density.LOW, Density.HIGH) if species.is_pine else (Density.ALL,),
        "management": tuple(Management) if planted else (Management.EXTENSIVE,),
        "genetics": tuple(Genetics)[:generations],
        "region": (Region.UPPER, Region.LOWER) if planted and species is Species.LOBLOLLY else (Region.ALL,),
    }


@dataclass(frozen=True)
class Stand:
    """The header of one default table. `thinned_at` is the stand's age at its latest thinning."""

    species: Species
    origin: Origin = Origin.NATURAL
    site: Site = Site.ALL
    density: Density = Density.ALL
    management: Management = Management.EXTENSIVE
    genetics: Genetics = Genetics.UNIMPROVED
    region: Region = Region.ALL
    thinned_at: int | None = None

    def __post_init__(self) -> None:
        for name, allowed in options(self.species, self.origin).items():
            if getattr(self, name) not in allowed:
                raise InputError(
                    f"For {self.kind}, {name} must be {' or '.join(allowed)}, not {getattr(self, name)}.",
                    field=name,
                )
        if self.thinned_at is not None and not self.species.is_pine:
            raise InputError("The default tables cover thinning for pine stands only.", field="thinned_at")
        if self.thinned_at is not None and self.thinned_at not in THINNING_AGES:
            raise InputError(
                f"The age at thinning must be from {THINNING_AGES[0]} to {THINNING_AGES[-1]}.",
                field="thinned_at",
            )

    @property
    def is_planted_pine(self) -> bool:
        return self.species.is_pine and self.origin is not Origin.NATURAL

    @property
    def kind(self) -> str:
        prefix = "planted " if self.is_planted_pine else "natural " if self.species.is_pine else ""
        return prefix + self.species.label.lower()

    @property
    def description(self) -> str:
        """Slash pine, planted on an old field, medium site, low density, ..."""
        if not self.species.is_pine:
            return self.species.label
        parts = [self.origin.label, f"{self.site} site", f"{self.density} density"]
        parts += [self.management.label, self.genetics.label] if self.is_planted_pine else []
        parts += [] if self.region is Region.ALL else [self.region.label]
        parts.append(f"thinned at age {self.thinned_at}" if self.thinned_at else "never thinned")
        return ", ".join([self.species.label, *(part.lower() for part in parts)]).replace("piedm", "Piedm")

    def thinned(self, age: int | None) -> "Stand":
        return replace(self, thinned_at=age)


def stand_of(answers: Mapping[str, str | None], thinned_at: int | None = None) -> Stand:
    """The stand for answers given by value. Answers that its tables do not distinguish may be left out."""
    given: dict[str, Any] = {}
    for name, choices in PARAMETERS.items():
        if answer := answers.get(name):
            if answer not in tuple(choices):
                raise InputError(f"“{answer}” is not a {name} class. Use {', '.join(choices)}.", field=name)
            given[name] = choices(answer)
    if "species" not in given:
        raise InputError("Choose the species.", field="species")
    if not given["species"].is_pine:
        given["origin"] = Origin.NATURAL
    elif "origin" not in given:
        raise InputError(f"A pine stand needs its origin: {', '.join(Origin)}.", field="origin")
    for name, allowed in options(given["species"], given["origin"]).items():
        if allowed == ("all",) or (len(allowed) == 1 and name not in given):
            given[name] = allowed[0]
        elif name not in given:
            raise InputError(f"This stand needs its {name}: {' or '.join(allowed)}.", field=name)
    return Stand(**given, thinned_at=thinned_at)


def unthinned_stands() -> Iterator[Stand]:
    for species in Species:
        for origin in Origin if species.is_pine else [Origin.NATURAL]:
            combinations: list[dict[str, Any]] = [{}]
            for name, allowed in options(species, origin).items():
                combinations = [{**others, name: value} for others in combinations for value in allowed]
            yield from (Stand(species, origin, **combination) for combination in combinations)


def site_limits(species: Species, origin: Origin) -> tuple[int, int]:
    return _SITE_LIMITS[species][origin]


def site_class(species: Species, origin: Origin, site_index: Decimal) -> Site:
    if not species.is_pine:
        return Site.ALL
    low, medium = site_limits(species, origin)
    return Site.LOW if site_index <= low else Site.MEDIUM if site_index <= medium else Site.HIGH


def density_limit(origin: Origin) -> int:
    """The most trees an acre that still count as low density."""
    return 600 if origin is Origin.NATURAL else 575


def density_class(species: Species, origin: Origin, trees_per_acre: Decimal) -> Density:
    if not species.is_pine:
        return Density.ALL
    return Density.LOW if trees_per_acre <= density_limit(origin) else Density.HIGH


def genetics_by_year(species: Species, origin: Origin, planting_year: int) -> Genetics:
    """Section 4.4's rule for loblolly and slash seedlings of unknown stock."""
    if origin is Origin.NATURAL or species not in (Species.LOBLOLLY, Species.SLASH) or planting_year < 1986:
        return Genetics.UNIMPROVED
    return Genetics.FIRST if planting_year <= 1999 else Genetics.SECOND
