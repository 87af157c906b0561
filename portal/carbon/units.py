"""Exact conversion factors, and the one rounding rule."""

from decimal import ROUND_HALF_UP, Context, Decimal
from functools import cache

ZERO = Decimal(0)

TONNES_PER_SHORT_TON = Decimal("0.90718474")
POUNDS_PER_SHORT_TON = Decimal(2000)
KG_PER_POUND = Decimal("0.45359237")
METRES_PER_FOOT = Decimal("0.3048")
CM_PER_INCH = Decimal("2.54")
KM_PER_MILE = Decimal("1.609344")
SQUARE_METRES_PER_ACRE = Decimal("4046.8564224")
HECTARES_PER_ACRE = SQUARE_METRES_PER_ACRE / 10_000

_WIDE = Context(prec=80, rounding=ROUND_HALF_UP)


def tco2e(short_tons_c: Decimal) -> Decimal:
    """Metric tons of CO2 in so many short tons of carbon."""
    return short_tons_c * TONNES_PER_SHORT_TON * 44 / 12


def rounded(value: Decimal | float, places: int) -> Decimal:
    """Round half away from zero, as a person with a calculator would. Never gives -0."""
    exact = value if isinstance(value, Decimal) else Decimal(str(value))
    result = _WIDE.quantize(exact, _step(places))
    return result or abs(result)


@cache
def _step(places: int) -> Decimal:
    return Decimal(1).scaleb(-places)
