"""The entity summary of Annex B: what is reported, and on what land."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from portal.carbon.entities.cycle import EARLIEST_YEAR, LEAST_ACRES
from portal.errors import InputError


class Scope(StrEnum):
    CALIFORNIA = "california"
    NATIONWIDE = "nationwide"


class Ownership(StrEnum):
    EQUITY_SHARE = "equity-share"
    MANAGEMENT_CONTROL = "management-control"


class OptionalPool(StrEnum):
    SHRUBS = "shrubs"
    LITTER = "litter"
    SOIL = "soil"
    PRODUCTS = "products"


SCOPE_NAMES = {
    Scope.CALIFORNIA: "California only",
    Scope.NATIONWIDE: "Nationwide, with the other states optional and unverified",
}
OWNERSHIP_NAMES = {Ownership.EQUITY_SHARE: "Equity share", Ownership.MANAGEMENT_CONTROL: "Management control"}
DESCRIPTION_NAMES = {
    "boundaries": "Property boundaries",
    "land_cover": "Land cover and land use",
    "topography": "Topography",
    "vegetation": "Forest vegetation",
    "site_classes": "Site classes",
    "habitat_classes": "Wildlife habitat classes",
    "watercourses": "Watercourses",
    "pressures": "Land pressures and climate",
}
POOL_NAMES = {
    "required": "Trees, standing dead and lying dead wood",
    "above_ground": "Live trees, above ground",
    "below_ground": "Roots",
    "standing_dead": "Standing dead",
    "lying_dead": "Lying dead wood",
    "shrubs": "Shrubs and herbs",
    "litter": "Litter and duff",
    "soil": "Soil",
    "products": "Wood products",
}


@dataclass(frozen=True)
class Description:
    boundaries: str
    land_cover: str
    topography: str
    vegetation: str
    site_classes: str
    habitat_classes: str
    watercourses: str
    pressures: str


@dataclass(frozen=True)
class Summary:
    first_year: int
    scope: Scope
    ownership: Ownership
    optional_pools: tuple[OptionalPool, ...]
    acres: Decimal
    latitude: Decimal
    longitude: Decimal
    description: Description


def check_forest(acres: Decimal, first_year: int, latitude: Decimal, longitude: Decimal, today: date) -> None:
    if acres < LEAST_ACRES:
        raise InputError(f"A forest entity owns at least {LEAST_ACRES} acres of trees.", field="acres")
    if not EARLIEST_YEAR <= first_year <= today.year:
        raise InputError(f"The first year must be from {EARLIEST_YEAR} to {today.year}.", field="first_year")
    # A box around the state catches a slip. The verifier checks the map.
    if not 32.5 <= latitude <= 42.1:
        raise InputError("California lies between latitudes 32.5 and 42.", field="latitude")
    if not -124.5 <= longitude <= -114.1:
        raise InputError("California lies between longitudes 114.1 and 124.5 west.", field="longitude")
