"""The equations of Steps 2 to 4: whole trees, roots and pieces of dead wood."""

import math
from dataclasses import dataclass
from decimal import Decimal

from portal.carbon.units import ZERO, rounded

CARBON_FRACTION = Decimal("0.5")
ROOT_INTERCEPT = Decimal("-0.7747")
ROOT_SLOPE = Decimal("0.8836")

# Few enough places that every machine's floating point gives the same figure.
_PLACES = 4
_PI = Decimal("3.14159265358979323846")


@dataclass(frozen=True)
class Equation:
    """One row of Table 2.1: dry kilograms above ground = exp(intercept + slope × ln DBH in cm)."""

    name: str
    intercept: Decimal
    slope: Decimal
    largest_dbh_cm: int

    def kilograms(self, dbh_cm: Decimal) -> Decimal:
        return rounded(math.exp(float(self.intercept) + float(self.slope) * math.log(dbh_cm)), _PLACES)


EQUATIONS = {
    name: Equation(name, Decimal(intercept), Decimal(slope), largest)
    for name, intercept, slope, largest in (
        ("Coast redwood", "-2.0336", "2.2592", 250),
        ("Giant sequoia", "-2.0336", "2.2592", 250),
        ("Incense cedar", "-2.0336", "2.2592", 250),
        ("Douglas-fir", "-2.2304", "2.4435", 210),
        ("Pinus sp.", "-2.5356", "2.4349", 180),
        ("Abies sp.", "-2.5384", "2.4814", 230),
        ("Quercus sp.", "-2.0127", "2.4342", 73),
        ("Tanoak", "-2.4800", "2.4835", 56),
    )
}


def root_kg_per_ha(above_ground_kg_per_ha: Decimal) -> Decimal:
    """Cairns et al. (1997). It is not linear, so it is applied to each plot, in tons per hectare."""
    if not above_ground_kg_per_ha:
        return ZERO
    tons = math.exp(float(ROOT_INTERCEPT) + float(ROOT_SLOPE) * math.log(above_ground_kg_per_ha / 1000))
    return rounded(tons * 1000, _PLACES)


def cross_section_m2(diameter_cm: Decimal) -> Decimal:
    return _PI * (diameter_cm / 200) ** 2


def smalian_m3(one_end_cm: Decimal, other_end_cm: Decimal, length_m: Decimal) -> Decimal:
    return (cross_section_m2(one_end_cm) + cross_section_m2(other_end_cm)) / 2 * length_m


def tons_c(biomass_kg: Decimal) -> Decimal:
    return biomass_kg * CARBON_FRACTION / 1000
