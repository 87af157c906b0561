"""Stem wood: its product classes, its density (Table 4.1) and the four routes from a cruise to carbon."""

from dataclasses import dataclass
from decimal import Decimal

from portal.carbon.forests.stands import Choice, Species
from portal.carbon.units import POUNDS_PER_SHORT_TON, ZERO, rounded
from portal.errors import InputError

CARBON_FRACTION = Decimal("0.5")
ROOT_SHARE = Decimal("0.25")
WOOD_SHARE_OF_GREEN_WEIGHT = Decimal("0.9")
WATER_POUNDS_PER_CUBIC_FOOT = Decimal("62.4")
MOISTURE_PERCENT = Decimal(10), Decimal(75)


@dataclass(frozen=True)
class Stem:
    """Short tons of carbon an acre in merchantable stems. The hardwood tables give it `unsplit`."""

    pulpwood: Decimal = ZERO
    sawtimber: Decimal = ZERO
    unsplit: Decimal = ZERO

    @property
    def parts(self) -> tuple[Decimal, Decimal, Decimal]:
        return self.pulpwood, self.sawtimber, self.unsplit

    @property
    def total(self) -> Decimal:
        return self.pulpwood + self.sawtimber + self.unsplit

    def rounded(self, places: int) -> "Stem":
        return Stem(*(rounded(part, places) for part in self.parts))


class Wood(Choice):
    LOBLOLLY = "loblolly", "Loblolly pine"
    SLASH = "slash", "Slash pine"
    LONGLEAF = "longleaf", "Longleaf pine"
    OTHER_PINE = "other-pine", "Other pines"
    SOFT_HARDWOOD = "soft-hardwood", "Soft hardwoods"
    HARD_HARDWOOD = "hard-hardwood", "Hard hardwoods"

    @property
    def specific_gravity(self) -> Decimal:
        return _SPECIFIC_GRAVITY[self]


_SPECIFIC_GRAVITY = {
    Wood.LOBLOLLY: Decimal("0.47"),
    Wood.SLASH: Decimal("0.54"),
    Wood.LONGLEAF: Decimal("0.54"),
    Wood.OTHER_PINE: Decimal("0.46"),
    Wood.SOFT_HARDWOOD: Decimal("0.46"),
    Wood.HARD_HARDWOOD: Decimal("0.58"),
}
WOOD_OF = {species: Wood(species.value) for species in Species if species.is_pine}


class Route(Choice):
    """The unit in which an inventory states its timber."""

    GREEN_WITH_BARK = "green-with-bark", "Green tons of wood and bark"
    GREEN_WOOD = "green-wood", "Green tons of wood, with measured moisture"
    VOLUME = "cubic-feet", "Cubic feet inside bark"
    DRY_WEIGHT = "dry-weight", "Dry tons of wood"
    CARBON = "carbon", "Tons of carbon, already worked out"


def dry_pounds(cubic_feet: Decimal, specific_gravity: Decimal) -> Decimal:
    """The oven-dry weight of a green volume inside bark."""
    return cubic_feet * WATER_POUNDS_PER_CUBIC_FOOT * specific_gravity


def carbon_tons(
    route: Route, amount: Decimal, specific_gravity: Decimal, moisture_percent: Decimal | None = None
) -> Decimal:
    """Short tons of carbon. Moisture is water as a share of green weight."""
    match route:
        case Route.CARBON:
            return amount
        case Route.GREEN_WITH_BARK:
            dry_tons = amount * WOOD_SHARE_OF_GREEN_WEIGHT * specific_gravity
        case Route.GREEN_WOOD:
            least, most = MOISTURE_PERCENT
            if moisture_percent is None or not least <= moisture_percent <= most:
                raise InputError(
                    f"Enter the moisture as a percentage of green weight, from {least} to {most}.",
                    field="moisture_percent",
                )
            dry_tons = amount * (100 - moisture_percent) / 100
        case Route.VOLUME:
            dry_tons = dry_pounds(amount, specific_gravity) / POUNDS_PER_SHORT_TON
        case Route.DRY_WEIGHT:
            dry_tons = amount
    return dry_tons * CARBON_FRACTION
