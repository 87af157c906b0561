"""What a forester signs for a parcel, and the carbon an acre that follows from it in any year."""

from dataclasses import dataclass
from decimal import Decimal

from portal.carbon.forests.inventory import GridYear, Inventory, carry_forward, check_plausible
from portal.carbon.forests.soil import soil_per_acre
from portal.carbon.forests.stands import Origin, Stand
from portal.carbon.forests.tables import SHIPPED, Source, TableSet
from portal.carbon.forests.wood import ROOT_SHARE, Stem
from portal.carbon.units import ZERO, tco2e
from portal.errors import InputError

EARLIEST_YEAR = 1990
PROJECTED_YEARS = 10
OLDEST_AGE = 500


@dataclass(frozen=True)
class PerAcre:
    """Short tons of carbon an acre at the end of a year."""

    year: int
    age: int
    stem: Stem
    soil: Decimal
    source: Source

    @property
    def roots(self) -> Decimal:
        return self.stem.total * ROOT_SHARE

    @property
    def total(self) -> Decimal:
        return self.stem.total + self.roots + self.soil

    def tco2e(self, acres: Decimal) -> Decimal:
        return tco2e(self.total * acres)


@dataclass(frozen=True)
class Classification:
    """With an `inventory`, `grid` holds the forester's figures and `stand` is the matching table."""

    stand: Stand
    start_year: int
    start_age: int
    soil: bool = False
    tables: TableSet = SHIPPED
    inventory: Inventory | None = None
    grid: tuple[GridYear, ...] = ()

    def age_in(self, year: int) -> int:
        return self.start_age + year - self.start_year

    def per_acre(self, year: int) -> PerAcre:
        """Any year from the starting year on. Past the grid, its last row grows as the table does."""
        age = self.age_in(year)
        soil = soil_per_acre(self.stand.species, age) if self.soil else ZERO
        if not self.grid:
            return PerAcre(
                year, age, self.tables.stem(self.stand, age), soil, self.tables.source(self.stand, age)
            )
        row = self.grid[min(year - self.start_year, len(self.grid) - 1)]
        if row.year == year:
            return PerAcre(year, age, row.stem, soil, Source.MEASURED if row.measured else Source.MODELLED)
        stem = carry_forward(row.stem, self.tables, self.stand, self.age_in(row.year), age)
        return PerAcre(year, age, stem, soil, Source.MODELLED)

    def years(self, this_year: int) -> list[PerAcre]:
        """From the starting year to ten years ahead."""
        return [self.per_acre(year) for year in reported_years(self.start_year, this_year)]

    def check(self, this_year: int) -> None:
        check_start_year(self.start_year, this_year)
        if not 0 <= self.start_age <= OLDEST_AGE:
            raise InputError(f"The stand's age must be from 0 to {OLDEST_AGE}.", field="start_age")
        if self.soil and self.stand.origin is Origin.CUTOVER:
            raise InputError(
                "Soil counts only for afforestation of farmed land, never for cutover woodland.", field="soil"
            )
        if self.inventory:
            self._check_against(self.inventory, this_year)
        elif self.grid:
            raise InputError("Figures of a forester's own need an inventory.")
        if self.tables.imported:
            # An imported table may start too late for this stand.
            self.years(this_year)

    def _check_against(self, inventory: Inventory, this_year: int) -> None:
        years = list(reported_years(self.start_year, this_year))
        if [row.year for row in self.grid] != years:
            raise InputError(f"An inventory needs figures for every year from {years[0]} to {years[-1]}.")
        check_inventory_fits(inventory, self.stand, self.start_year)
        if self.age_in(inventory.year) != inventory.age:
            raise InputError("The starting age does not follow from the inventory's.", field="age")
        for row in self.grid:
            check_plausible(row.stem, f"pulpwood_{row.year}")
            if row.measured and row.year > this_year:
                raise InputError(f"{row.year} has not begun, so it cannot have been measured.")
            if row.year == inventory.year and row != GridYear(row.year, inventory.stem, measured=True):
                raise InputError(f"The figures for {row.year} must be the inventory's own.")


def check_inventory_fits(inventory: Inventory, stand: Stand, start_year: int) -> None:
    if start_year < inventory.year:
        raise InputError(
            f"The starting year cannot be before the inventory, so enter {inventory.year} or later.",
            field="start_year",
        )
    if (stand.thinned_at or 0) > inventory.age:
        raise InputError(
            "The stand was thinned after this inventory. An inventory must be later than the last harvest.",
            field="thinned_at",
        )


def reported_years(start_year: int, this_year: int) -> range:
    return range(start_year, this_year + PROJECTED_YEARS + 1)


def check_start_year(start_year: int, this_year: int) -> None:
    if not EARLIEST_YEAR <= start_year <= this_year:
        raise InputError(
            f"The starting year must be from {EARLIEST_YEAR} to {this_year}.", field="start_year"
        )
