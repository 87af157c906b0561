"""The units of a bill of materials. Crossing from one dimension to another needs a density."""

import re
import unicodedata
from decimal import Decimal
from enum import StrEnum

from portal.carbon.units import KG_PER_POUND, METRES_PER_FOOT, POUNDS_PER_SHORT_TON
from portal.errors import InputError


class Dimension(StrEnum):
    MASS = "mass"
    VOLUME = "volume"
    AREA = "area"
    LENGTH = "length"
    COUNT = "count"


class Unit(StrEnum):
    M3 = "m3"
    FT3 = "ft3"
    YD3 = "yd3"
    BOARD_FEET = "bf"
    MBF = "mbf"
    KG = "kg"
    TONNE = "t"
    LB = "lb"
    SHORT_TON = "short ton"
    M2 = "m2"
    FT2 = "ft2"
    METER = "linear m"
    FOOT = "linear ft"
    EACH = "each"

    @property
    def dimension(self) -> Dimension:
        return _UNITS[self][0]

    @property
    def size(self) -> Decimal:
        """In kg, m³, m² or m."""
        return _UNITS[self][1]

    @property
    def has_weight(self) -> bool:
        """Whether a density can turn it into kilograms."""
        return self.dimension not in (Dimension.LENGTH, Dimension.COUNT)

    @property
    def symbol(self) -> str:
        return {"bf": "bd ft", "mbf": "MBF"}.get(self, self.replace("3", "³").replace("2", "²"))

    def symbol_for(self, quantity: Decimal) -> str:
        return self.label if self is Unit.SHORT_TON and quantity != 1 else self.symbol

    @property
    def label(self) -> str:
        return _UNITS[self][2]


_CUBIC_FOOT = METRES_PER_FOOT**3
_UNITS = {
    Unit.M3: (Dimension.VOLUME, Decimal(1), "cubic meters"),
    Unit.FT3: (Dimension.VOLUME, _CUBIC_FOOT, "cubic feet"),
    Unit.YD3: (Dimension.VOLUME, _CUBIC_FOOT * 27, "cubic yards"),
    Unit.BOARD_FEET: (Dimension.VOLUME, _CUBIC_FOOT / 12, "board feet"),
    Unit.MBF: (Dimension.VOLUME, _CUBIC_FOOT / 12 * 1000, "thousand board feet"),
    Unit.KG: (Dimension.MASS, Decimal(1), "kilograms"),
    Unit.TONNE: (Dimension.MASS, Decimal(1000), "metric tons"),
    Unit.LB: (Dimension.MASS, KG_PER_POUND, "pounds"),
    Unit.SHORT_TON: (Dimension.MASS, KG_PER_POUND * POUNDS_PER_SHORT_TON, "short tons"),
    Unit.M2: (Dimension.AREA, Decimal(1), "square meters"),
    Unit.FT2: (Dimension.AREA, METRES_PER_FOOT**2, "square feet"),
    Unit.METER: (Dimension.LENGTH, Decimal(1), "linear meters"),
    Unit.FOOT: (Dimension.LENGTH, METRES_PER_FOOT, "linear feet"),
    Unit.EACH: (Dimension.COUNT, Decimal(1), "items"),
}
_SPELLINGS = {
    Unit.M3: r"m3|cbm|cu(bic)?m(eters?|etres?)?",
    Unit.FT3: r"ft3|cf|cft|cu(bic)?(ft|feet|foot)",
    Unit.YD3: r"yd3|cy|cu(bic)?(yds?|yards?)",
    Unit.BOARD_FEET: r"bf|fbm|bdft|board(ft|feet|foot)",
    Unit.MBF: r"mbf|mfbm|(thousand|1000)(bf|bdft|board(ft|feet|foot))",
    Unit.KG: r"kgs?|kilos?|kilograms?",
    Unit.TONNE: r"t|mt|tonnes?|metricton(ne)?s?",
    Unit.LB: r"lbs?|pounds?",
    Unit.SHORT_TON: r"(short|sh|us)(tons?|tn)",
    Unit.M2: r"m2|sq(uare)?m(eters?|etres?)?",
    Unit.FT2: r"ft2|sf|sq(uare)?(ft|feet|foot)",
    Unit.METER: r"lm|(lin(ear)?)?m(eters?|etres?)?",
    Unit.FOOT: r"lft?|(lin(ear)?)?(ft|feet|foot)",
    Unit.EACH: r"each|ea|items?|pcs?|pieces?",
}
_PATTERNS = {unit: re.compile(spellings) for unit, spellings in _SPELLINGS.items()}


def parse_unit(text: str) -> Unit:
    letters = re.sub(r"[\s._^*,-]", "", unicodedata.normalize("NFKC", text).lower())
    for unit, pattern in _PATTERNS.items():
        if pattern.fullmatch(letters):
            return unit
    if letters in ("ton", "tons"):
        raise InputError(f"“{text.strip()}” can be metric or short. Write “t” or “short ton”.")
    raise InputError(f"“{text.strip()[:40]}” is not a unit that we know. Use one of: {', '.join(Unit)}.")


def convert(
    quantity: Decimal,
    unit: Unit,
    wanted: Unit,
    kg_per_m3: Decimal | None = None,
    kg_per_m2: Decimal | None = None,
) -> Decimal:
    if unit is wanted:
        return quantity
    if unit.dimension is wanted.dimension:
        return quantity * unit.size / wanted.size

    def kilograms_in(one: Unit) -> Decimal:
        change = f"Changing {unit.label} to {wanted.label}"
        if not (unit.has_weight and wanted.has_weight):
            raise InputError(f"{change} is not possible. Use one unit for both.", field="unit")
        if one.dimension is Dimension.MASS:
            return one.size
        if one.dimension is Dimension.VOLUME:
            if not kg_per_m3:
                raise InputError(f"{change} needs the material’s density in kg/m³.", field="kg_per_m3")
            return one.size * kg_per_m3
        if not kg_per_m2:
            raise InputError(f"{change} needs the material’s weight in kg/m².", field="kg_per_m2")
        return one.size * kg_per_m2

    return quantity * kilograms_in(unit) / kilograms_in(wanted)
