"""Units that several readers share. Each set converts to the unit that it is named for."""

from dataclasses import replace
from decimal import Decimal

from portal.carbon.units import CM_PER_INCH, METRES_PER_FOOT, SQUARE_METRES_PER_ACRE
from portal.files.tables.columns import Unit

_INCH = Unit("in", CM_PER_INCH / 100, ("inch", "inches"))
_FOOT = Unit("ft", METRES_PER_FOOT, ("foot", "feet"))
_MM = Unit("mm", Decimal("0.001"), ("millimeters", "millimetres"))
_CM = Unit("cm", Decimal("0.01"), ("centimeters", "centimetres"))
_METRE = Unit("m", Decimal(1), ("meter", "meters", "metre", "metres"))
_ACRE = Unit("acres", SQUARE_METRES_PER_ACRE, ("ac", "acre"))
_HECTARE = Unit("ha", Decimal(10_000), ("hectare", "hectares"))
_SQUARE_METRE = Unit("m²", Decimal(1), ("sq m", "square meters", "square metres"))
_SQUARE_FOOT = Unit("ft²", METRES_PER_FOOT**2, ("sq ft", "sf", "square feet"))


def converting_to(target: Unit, *others: Unit) -> tuple[Unit, ...]:
    """Units whose factors share any one base, restated so that they give `target`."""
    return tuple(replace(unit, per=target.factor) for unit in (target, *others))


INCHES = converting_to(_INCH, _CM, _MM)
CENTIMETRES = converting_to(_CM, _INCH, _MM)
FEET = converting_to(_FOOT, _METRE)
METRES = converting_to(_METRE, _FOOT)
ACRES = converting_to(_ACRE, _HECTARE, _SQUARE_METRE, _SQUARE_FOOT)
HECTARES = converting_to(_HECTARE, _ACRE, _SQUARE_METRE, _SQUARE_FOOT)
