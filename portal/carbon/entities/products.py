"""Step 5: carbon in wood products, which is optional and reported apart from the forest's."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from portal.carbon.entities.equations import CARBON_FRACTION
from portal.carbon.units import ZERO, rounded
from portal.errors import InputError

POUNDS_PER_METRIC_TON = Decimal("2204.62")
MILL_EFFICIENCY = Decimal("0.60")


class VolumeUnit(StrEnum):
    THOUSAND_BOARD_FEET = "MBF"
    CUBIC_FEET = "cubic feet"


# Table 5.1: pounds per cubic foot and per thousand board feet. It prints no weight for incense cedar,
# and 1,320 for western redcedar, where its own 23 pounds a cubic foot give 1,917.
WOOD_WEIGHTS = {
    "Red alder": (28, 2330),
    "Aspen": (26, 2170),
    "Cottonwood": (24, 2000),
    "Maple": (33, 2750),
    "Red oak": (44, 3670),
    "White oak": (48, 3920),
    "Black walnut": (38, 3170),
    "Western redcedar": (23, 1917),
    "Port Orford cedar": (29, 2420),
    "Douglas-fir": (34, 2830),
    "White fir": (27, 2250),
    "Western hemlock": (28, 3000),
    "Lodgepole pine": (28, 2330),
    "Ponderosa pine": (28, 2330),
    "Sugar pine": (25, 2080),
    "Western white pine": (27, 2250),
    "Redwood": (28, 2330),
    "Sitka spruce": (28, 2330),
}


@dataclass(frozen=True)
class EndUse:
    letter: str
    name: str
    half_life_years: int

    @property
    def kept_each_year(self) -> Decimal:
        return 1 + Decimal("0.5").ln() / self.half_life_years


END_USES = (
    EndUse("A", "Single-family houses built before 1980", 80),
    EndUse("B", "Single-family houses built after 1980", 100),
    EndUse("C", "Multifamily houses", 70),
    EndUse("D", "Mobile homes", 20),
    EndUse("E", "Residential maintenance and repair", 30),
    EndUse("F", "Nonresidential construction", 67),
    EndUse("G", "Manufacturing", 12),
    EndUse("H", "Shipping", 6),
    EndUse("I", "Furniture", 30),
    EndUse("J", "Railroad ties", 30),
    EndUse("K", "Other solid wood use", 30),
)


@dataclass(frozen=True)
class Harvest:
    """`own_pounds` is the weight of one unit of a wood that Table 5.1 lacks."""

    species: str
    volume: Decimal
    unit: VolumeUnit
    own_pounds: Decimal | None = None

    def __post_init__(self) -> None:
        if self.own_pounds is None and self.species not in WOOD_WEIGHTS:
            raise InputError(
                f"Table 5.1 has no weight for {self.species}. Give your own.", field="own_pounds"
            )

    @property
    def pounds_per_unit(self) -> Decimal:
        if self.own_pounds is not None:
            return self.own_pounds
        per_cubic_foot, per_mbf = WOOD_WEIGHTS[self.species]
        return Decimal(per_cubic_foot if self.unit is VolumeUnit.CUBIC_FEET else per_mbf)

    @property
    def tons_c(self) -> Decimal:
        return self.volume * self.pounds_per_unit * CARBON_FRACTION / POUNDS_PER_METRIC_TON


@dataclass(frozen=True)
class EndUseLine:
    """Boxes 3, 4 and 5 of Table 5.2, for one end use."""

    use: EndUse
    percent: Decimal
    added: Decimal
    brought_forward: Decimal
    remaining: Decimal


@dataclass(frozen=True)
class ProductsWorksheet:
    harvested_tons_c: Decimal
    milled_tons_c: Decimal
    lines: tuple[EndUseLine, ...]
    tons_c: Decimal

    @property
    def carried_forward(self) -> dict[str, Decimal]:
        return {line.use.letter: line.remaining for line in self.lines if line.remaining}


def products_worksheet(
    harvested_tons_c: Decimal, percents: dict[str, Decimal], brought_forward: dict[str, Decimal]
) -> ProductsWorksheet:
    """Both dictionaries are keyed by the end uses' letters."""
    shared_out = sum((percents.get(use.letter, ZERO) for use in END_USES), ZERO)
    if harvested_tons_c and shared_out != 100:
        raise InputError(f"The end uses of the harvest add up to {shared_out:f}%. They must add up to 100%.")
    milled = harvested_tons_c * MILL_EFFICIENCY
    lines = []
    for use in END_USES:
        percent, earlier = percents.get(use.letter, ZERO), brought_forward.get(use.letter, ZERO)
        added = milled * percent / 100
        remaining = (added + earlier) * use.kept_each_year
        lines.append(EndUseLine(use, percent, rounded(added, 6), earlier, rounded(remaining, 6)))
    total = sum((line.remaining for line in lines), ZERO)
    return ProductsWorksheet(rounded(harvested_tons_c, 6), rounded(milled, 6), tuple(lines), total)
