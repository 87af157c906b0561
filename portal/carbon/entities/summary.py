"""The entity summary of Annex B: what is reported, and on what land."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum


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
