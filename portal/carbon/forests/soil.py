"""Soil carbon gained since a farmed field was planted (section 5.3 and Appendix B)."""

from decimal import Decimal
from functools import cache

from portal.carbon.forests.stands import Species
from portal.carbon.shipped import shipped_rows
from portal.carbon.units import ZERO

LAST_AGE = 50

_FOREST_TYPE = {
    Species.LOBLOLLY: "loblolly_shortleaf",
    Species.OTHER_PINE: "loblolly_shortleaf",
    Species.SLASH: "longleaf_slash",
    Species.LONGLEAF: "longleaf_slash",
    Species.OAK_HICKORY: "oak_hickory",
    Species.OAK_GUM_CYPRESS: "oak_gum_cypress",
    Species.OAK_PINE: "oak_pine",
}


@cache
def _stocks() -> dict[tuple[str, int], Decimal]:
    rows = shipped_rows("soil_carbon.csv")
    return {(row["forest_type"], int(row["age"])): Decimal(row["short_tons_c_per_acre"]) for row in rows}


def soil_per_acre(species: Species, age: int) -> Decimal:
    """Short tons of carbon an acre, in all, by this age."""
    return _stocks()[_FOREST_TYPE[species], min(age, LAST_AGE)] if age > 0 else ZERO
