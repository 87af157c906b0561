"""A timber inventory (section 4.3): whether it qualifies, its carbon, and carrying it forward."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from portal.carbon.forests.stands import Stand
from portal.carbon.forests.tables import TableSet
from portal.carbon.forests.wood import Route, Stem, Wood, carbon_tons
from portal.carbon.units import ZERO, rounded
from portal.errors import InputError

PLACES = 4
MOST_YEARS_OLD = 10
# Several times the heaviest default table: a figure above it is in the wrong unit.
MOST_TONS_AN_ACRE = Decimal(300)


@dataclass(frozen=True)
class GridYear:
    year: int
    stem: Stem
    measured: bool = False


@dataclass(frozen=True)
class Inventory:
    """Table 7.2, with the timber an acre in the units of `route` and the cruise's sampling error."""

    year: int
    month: int
    age: int
    trees_per_acre: Decimal
    site_index: Decimal
    basal_area: Decimal
    error_percent: Decimal
    route: Route
    wood: Wood
    pulpwood: Decimal
    sawtimber: Decimal
    moisture_percent: Decimal | None = None
    notes: str = ""

    @property
    def stem(self) -> Stem:
        gravity, amounts = self.wood.specific_gravity, (self.pulpwood, self.sawtimber)
        tons = (carbon_tons(self.route, amount, gravity, self.moisture_percent) for amount in amounts)
        return Stem(*tons).rounded(PLACES)

    @property
    def formula(self) -> str:
        gravity = f"{self.wood.specific_gravity} (specific gravity of {self.wood.label.lower()})"
        return {
            Route.GREEN_WITH_BARK: f"Green tons × 0.9 wood × {gravity} × 0.5",
            Route.GREEN_WOOD: f"Green tons × (1 − {self.moisture_percent}% moisture) × 0.5",
            Route.VOLUME: f"Cubic feet × 62.4 lb × {gravity} × 0.5 ÷ 2,000",
            Route.DRY_WEIGHT: "Dry tons × 0.5",
            Route.CARBON: "Pulpwood + sawtimber",
        }[self.route]

    def check(self, today: date, allowed_error_percent: Decimal) -> None:
        taken = self.year, self.month
        if taken > (today.year, today.month):
            raise InputError("The inventory date is in the future.", field="inventory_year")
        if taken < (today.year - MOST_YEARS_OLD, today.month):
            raise InputError(
                f"The inventory is more than {MOST_YEARS_OLD} years old. The parcel needs a new one.",
                field="inventory_year",
            )
        if self.error_percent > allowed_error_percent:
            raise InputError(
                f"The sampling error is {self.error_percent}%; at most {allowed_error_percent}% is allowed. "
                "Measure more plots.",
                field="error_percent",
            )
        check_plausible(self.stem, "pulpwood")


def check_plausible(stem: Stem, field: str) -> None:
    if min(stem.parts) < 0:
        raise InputError("Carbon cannot be negative.", field=field)
    if stem.total > MOST_TONS_AN_ACRE:
        raise InputError(
            f"That is {rounded(stem.total, 0):,} tons of carbon an acre, and the most accepted is "
            f"{MOST_TONS_AN_ACRE}. Check the unit, and that the figures are for one acre.",
            field=field,
        )


def carry_forward(measured: Stem, tables: TableSet, stand: Stand, from_age: int, to_age: int) -> Stem:
    """The measured carbon plus what the matching table gains between the two ages."""
    before, after = tables.stem(stand, from_age), tables.stem(stand, to_age)
    total = max(measured.total + after.total - before.total, ZERO)
    if stand.species.is_pine:
        sawtimber = measured.sawtimber + after.sawtimber - before.sawtimber
    else:
        # Hardwood tables have no product classes, so growth is shared as the inventory is.
        sawtimber = total * measured.sawtimber / measured.total if measured.total else ZERO
    # Pulpwood shrinks as trees grow into sawtimber, but no more can move than there is.
    sawtimber = rounded(min(max(sawtimber, ZERO), total), PLACES)
    return Stem(rounded(total, PLACES) - sawtimber, sawtimber)
