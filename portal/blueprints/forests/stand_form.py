"""The stand parameters as form fields, offering only the combinations that have a table."""

from collections.abc import Mapping
from typing import Any, ClassVar, TypeVar

from werkzeug.datastructures import MultiDict

from portal.blueprints.common.fields import Hidden, Input, Number, Select, Whole
from portal.blueprints.common.live import LiveForm
from portal.carbon.forests import stands
from portal.carbon.forests.stands import Density, Management, Origin, Region, Site, Species, Stand
from portal.errors import InputError

T = TypeVar("T")

UNKNOWN = "unknown"


class StandForm(LiveForm):
    """Until species and origin are chosen every field shows, so that it can be filled in without JavaScript."""

    # The fields that come and go with species and origin, each with the figure that may stand in for it.
    DEPENDENT: ClassVar[dict[str, str]] = {
        "origin": "",
        "site": "site_index",
        "density": "trees_per_acre",
        "management": "",
        "genetics": "",
        "region": "",
        "thinned_at": "",
    }
    # Those of them that are tucked away until they are asked for.
    FOLDED: ClassVar[tuple[str, ...]] = ()

    species = Select("Species", Species, hint="The main species or timber type.")
    origin = Select("Stand origin", Origin)
    site = Select(
        "Site quality", hint="By site index: how tall the best trees are at a set age.", optional=True
    )
    site_index = Number("Site index", unit="feet", places=1, least=15, most=150, optional=True)
    density = Select("Initial density", optional=True)
    trees_per_acre = Number("Trees an acre", above_zero=True, most=20_000, optional=True)
    management = Select(
        "Management", Management, hint="Intensive: herbicide at planting, fertilizer after thinning."
    )
    genetics = Select("Genetic improvement")
    region = Select("Region", (Region.UPPER, Region.LOWER), hint="For planted loblolly.", optional=True)
    thinned_at = Whole(
        "Age at the latest thinning",
        hint="Leave it empty if the stand was never thinned.",
        least=stands.THINNING_AGES[0],
        most=stands.THINNING_AGES[-1],
        optional=True,
    )
    # The species and origin for which the fields on the page were drawn.
    drawn_for = Hidden()

    def __init__(self, answers: "MultiDict[str, str] | None") -> None:
        super().__init__(formdata=answers)
        species, origin = self.species.data, self.origin.data
        if species and not species.is_pine:
            origin = Origin.NATURAL
            self._drop("origin", "thinned_at")
        self.kind: tuple[Species, Origin] | None = (species, origin) if species and origin else None
        self._offer(stands.options(*self.kind or (Species.LOBLOLLY, Origin.CUTOVER)))
        if self.kind and species.is_pine:
            self._explain_classes(species, origin)

    @property
    def shape(self) -> str:
        return "/".join(self.kind or [self.species.data or ""])

    def stand(self, established: int) -> Stand:
        """Call it on a valid form. `established` is the year in which the stand's age was 0."""
        assert self.kind
        answers = {name: self[name].data for name in stands.PARAMETERS if name in self}
        if self.species.data.is_pine:
            answers |= {"site": self.site_class(*self.kind), "density": self.density_class(*self.kind)}
        if answers.get("genetics") == UNKNOWN:
            answers["genetics"] = stands.genetics_by_year(*self.kind, established)
        if "region" in self and not answers["region"]:
            raise InputError("Choose the region.", field="region")
        return stands.stand_of(answers, self.thinned_at.data if "thinned_at" in self else None)

    def site_class(self, species: Species, origin: Origin) -> Site:
        typed = self.site_index.data
        return either(self.site, typed and stands.site_class(species, origin, typed), self.site_index)

    def density_class(self, species: Species, origin: Origin) -> Density:
        typed = self.trees_per_acre.data
        return either(
            self.density, typed and stands.density_class(species, origin, typed), self.trees_per_acre
        )

    def _offer(self, options: Mapping[str, tuple[Any, ...]]) -> None:
        self.site.options, self.density.options = options["site"], options["density"]
        self.genetics.options = {
            **{each: each.label for each in options["genetics"]},
            UNKNOWN: "Unknown: go by planting year",
        }
        if self.kind:
            self.region.hint = ""
        self._drop(*(name for name, allowed in options.items() if len(allowed) == 1))
        if "site" not in self:
            self._drop(*(name for name in ("site_index", "trees_per_acre") if self[name].optional))

    def _explain_classes(self, species: Species, origin: Origin) -> None:
        low, medium = stands.site_limits(species, origin)
        self.site.options = {
            Site.LOW: f"Low: up to {low} ft",
            Site.MEDIUM: f"Medium: over {low}, up to {medium} ft",
            Site.HIGH: f"High: over {medium} ft",
        }
        natural = origin is Origin.NATURAL
        self.site.hint = f"By site index: how tall the best trees are at age {50 if natural else 25}."
        most = stands.density_limit(origin)
        self.density.options = {
            Density.LOW: f"Low: up to {most} an acre",
            Density.HIGH: f"High: over {most} an acre",
        }
        reference_age = 15 if species is Species.LONGLEAF else 10
        self.density.hint = f"Trees standing at age {reference_age}." if natural else "Trees planted."

    def _drop(self, *names: str) -> None:
        for name in names:
            del self[name]


def either(chosen: Input, derived: T | None, figure: Input) -> T:
    """One answer that can be given in two ways. If it is given in both, they must agree."""
    asked = str(chosen.label.text).lower()
    if derived is None and chosen.data is None:
        raise InputError(
            f"{chosen.verb} the {asked}, or enter the {str(figure.label.text).lower()}.",
            field=chosen.name,
        )
    if derived is not None and chosen.data not in (None, derived):
        raise InputError(
            f"{figure.label.text} {figure.answer} makes the {asked} {derived}, "
            f"not {chosen.data}. Change one, or leave one empty.",
            field=chosen.name,
        )
    return chosen.data if derived is None else derived
