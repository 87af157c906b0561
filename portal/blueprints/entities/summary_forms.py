"""Annex B's questions. They are steps of the application, and one page afterwards."""

from dataclasses import asdict

from portal import clock
from portal.blueprints.common.fields import (
    Checks,
    File,
    Latitude,
    Longitude,
    LongText,
    Number,
    Radios,
    Text,
    Year,
)
from portal.blueprints.common.forms import Form
from portal.carbon.entities import cycle
from portal.carbon.entities.summary import (
    DESCRIPTION_NAMES,
    OWNERSHIP_NAMES,
    POOL_NAMES,
    SCOPE_NAMES,
    OptionalPool,
    Ownership,
    Scope,
    Summary,
    check_forest,
)

MAP_ENDINGS = (".pdf", ".png", ".jpg", ".jpeg", ".kml", ".kmz", ".geojson", ".zip")
MAP_HINT = (
    "Showing the boundaries, land cover, topography, vegetation, site classes and watercourses. "
    "A PDF, picture or GIS file. Only your verifier and registry staff see it."
)


class Names(Form):
    name = Text("Name of the forest", hint="As it should appear on the public record.")
    owner = Text("Legal name of its owner", hint="The person, company or agency that owns the trees.")


class ForestForm(Form):
    acres = Number(
        "Area of your forest in California",
        unit="acres",
        places=2,
        most=110_000_000,
        hint=f"All of it. An entity owns at least {cycle.LEAST_ACRES} acres of trees.",
    )
    first_year = Year("First year to report", hint=f"A calendar year, as early as {cycle.EARLIEST_YEAR}.")
    latitude = Latitude("Latitude", hint="Of a point near the middle, like 39.31 or 39 18 36.")
    longitude = Longitude("Longitude", hint="Like -123.52 or 123 31 12.")

    def check(self) -> None:
        check_forest(
            self.acres.data, self.first_year.data, self.latitude.data, self.longitude.data, clock.today()
        )


class EntityForm(Names, ForestForm):
    """Fields appear in the order in which this module declares them."""


class BoundariesForm(Form):
    scope = Radios(
        "Where will you report?",
        SCOPE_NAMES,
        hints={Scope.NATIONWIDE: "You give one figure a year for your forests in other states."},
    )
    ownership = Radios(
        "How will you report trees that you own with others?",
        OWNERSHIP_NAMES,
        hints={
            Ownership.EQUITY_SHARE: "Your percentage of each stand. Recommended, and right for a sole owner.",
            Ownership.MANAGEMENT_CONTROL: "All of each stand that you control, and none of the others.",
        },
    )
    optional_pools = Checks(
        "Other carbon pools to report",
        {pool: POOL_NAMES[pool] for pool in OptionalPool},
        optional=True,
        hint="A pool is a store of carbon. Live trees, standing dead and lying dead wood are always reported. "
        "These others are shown apart, and are not verified.",
    )


def _about(key: str, hint: str) -> LongText:
    return LongText(DESCRIPTION_NAMES[key], hint=hint, longest=1500)


class DescriptionForm(Form):
    boundaries = _about("boundaries", "The tracts, and what bounds them.")
    land_cover = _about("land_cover", "What covers the land today, and what it is used for.")
    topography = _about("topography", "Elevation, slope and aspect.")
    vegetation = _about("vegetation", "The main species, and their ages.")
    site_classes = _about("site_classes", "How productive the land is, from class I (best) to V.")
    habitat_classes = _about("habitat_classes", "California Wildlife Habitat Relationships (WHR) types.")
    watercourses = _about("watercourses", "Rivers and creeks, or “None”.")
    pressures = _about("pressures", "Development and other pressures on the land, rainfall and fire.")


class SummaryForm(ForestForm, BoundariesForm, DescriptionForm):
    @classmethod
    def of(cls, summary: Summary) -> "SummaryForm":
        return cls(data=asdict(summary) | asdict(summary.description))


class MapForm(Form):
    map = File("Map of the forest", hint=MAP_HINT, accept=MAP_ENDINGS)
