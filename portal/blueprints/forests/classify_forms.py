"""The two classification forms: by default tables (Table 7.1) and by inventory (Table 7.2)."""

from functools import cache
from typing import Any, ClassVar

from werkzeug.datastructures import MultiDict

from portal import clock
from portal.blueprints.common.fields import Number, Tick, Whole, Year
from portal.blueprints.common.forms import errors_shown_on
from portal.blueprints.forests.inventory_fields import InventoryFields
from portal.blueprints.forests.stand_form import StandForm, either
from portal.carbon.forests import stands
from portal.carbon.forests.classification import (
    OLDEST_AGE,
    PROJECTED_YEARS,
    Classification,
    check_inventory_fits,
    check_start_year,
    reported_years,
)
from portal.carbon.forests.inventory import MOST_YEARS_OLD, PLACES, GridYear, Inventory, carry_forward
from portal.carbon.forests.stands import Density, Origin, Site, Species, Stand
from portal.carbon.forests.statement import Statement
from portal.carbon.forests.tables import TableSet
from portal.carbon.forests.wood import Stem
from portal.errors import InputError
from portal.models.parcels import Parcel
from portal.models.projects import Method, ProjectType
from portal.registry.forests import table_sets
from portal.registry.forests.classification import statement_for


class ClassifyForm(StandForm):
    start_year = Year("Starting year", hint="The first year to report: from 1990 to this year.")
    soil = Tick(
        "Count soil carbon",
        hint="Only if records show that the land was farmed for the ten years before planting.",
        optional=True,
    )

    def __init__(self, parcel: Parcel, answers: "MultiDict[str, str] | None") -> None:
        super().__init__(answers)
        self.parcel = parcel
        self.statement: Statement | None = None
        if parcel.project.type is not ProjectType.AFFORESTATION:
            self._drop("soil")

    @property
    def counts_soil(self) -> bool:
        return "soil" in self and self.soil.data

    def classification(self) -> Classification:
        raise NotImplementedError

    def check(self) -> None:
        self.statement = statement_for(self.parcel, self.classification())


class TablesForm(ClassifyForm):
    start_age = Whole("Age in the starting year", most=OLDEST_AGE, optional=True)
    planted_in = Year("Planting year", optional=True)

    def classification(self) -> Classification:
        start_year, planted_in = self.start_year.data, self.planted_in.data
        check_start_year(start_year, clock.today().year)
        if planted_in and planted_in > start_year:
            raise InputError("The planting year cannot be after the starting year.", field="planted_in")
        start_age = either(self.start_age, planted_in and start_year - planted_in, self.planted_in)
        stand = self.stand(start_year - start_age)
        return Classification(stand, start_year, start_age, self.counts_soil, table_sets.tables_for(stand))


class InventoryForm(InventoryFields, ClassifyForm):
    """A cell of the grid that is left empty is carried forward from the last year that was typed."""

    DEPENDENT: ClassVar[dict[str, str]] = dict.fromkeys(
        ("origin", "wood", "density", "management", "genetics", "region", "thinned_at"), ""
    )

    inventory_year = Year("Year of the inventory")
    age = Whole("Stand's age at the inventory", unit="years", most=OLDEST_AGE)

    def __init__(self, parcel: Parcel, answers: "MultiDict[str, str] | None") -> None:
        super().__init__(parcel, answers)
        self.grid_years = range(0)
        self.start_year.hint = "The first year to report: from the inventory's year to this year."
        self.fit_to(self.species.data)
        if "density" in self:
            self.density.blank = "Go by the trees an acre now"

    def site_class(self, species: Species, origin: Origin) -> Site:
        return stands.site_class(species, origin, self.site_index.data)

    def density_class(self, species: Species, origin: Origin) -> Density:
        """An older or thinned stand has fewer trees than it began with, so the class may be chosen instead."""
        return self.density.data or stands.density_class(species, origin, self.trees_per_acre.data)

    def validate(self, extra_validators: Any = None) -> bool:
        if not super().validate(extra_validators) and not self.grid_years:
            # The grid must stay on the page while one of its own cells is at fault.
            faults = {field for field in self if field.errors}
            if faults and faults <= set(self.grid_cells):
                with errors_shown_on(self):
                    self.classification()
        return not self.errors

    def classification(self) -> Classification:
        inventory = self.inventory(self.inventory_year.data, self.age.data, self.species.data)
        start_year, today = self.start_year.data, clock.today()
        check_start_year(start_year, today.year)
        stand = self.stand(inventory.year - inventory.age)
        check_inventory_fits(inventory, stand, start_year)
        tables, start_age = table_sets.tables_for(stand), inventory.age + start_year - inventory.year
        self.grid_years = reported_years(start_year, today.year)
        grid = self._grid(inventory, stand, tables)
        return Classification(stand, start_year, start_age, self.counts_soil, tables, inventory, grid)

    @property
    def grid_cells(self) -> list[Any]:
        return [field for field in self if field.name[-4:].isdigit()]

    def cells(self, year: int) -> tuple[Any, Any, Any]:
        return self[f"pulpwood_{year}"], self[f"sawtimber_{year}"], self[f"measured_{year}"]

    def _grid(self, inventory: Inventory, stand: Stand, tables: TableSet) -> tuple[GridYear, ...]:
        anchor = GridYear(inventory.year, inventory.stem, measured=True)
        grid, established = [], inventory.year - inventory.age
        for year in self.grid_years:
            if year == inventory.year:
                grid.append(anchor)
                continue
            pulpwood, sawtimber, measured = (cell.data for cell in self.cells(year))
            if measured and None in (pulpwood, sawtimber):
                raise InputError(
                    f"Enter the pulpwood and sawtimber measured in {year}.", field=f"pulpwood_{year}"
                )
            carried = carry_forward(anchor.stem, tables, stand, anchor.year - established, year - established)
            stem = Stem(
                carried.pulpwood if pulpwood is None else pulpwood,
                carried.sawtimber if sawtimber is None else sawtimber,
            )
            grid.append(GridYear(year, stem, measured))
            if (pulpwood, sawtimber) != (None, None):
                anchor = grid[-1]
        return tuple(grid)


@cache
def _inventory_form(this_year: int) -> type[InventoryForm]:
    cells: dict[str, Any] = {}
    for year in range(this_year - MOST_YEARS_OLD, this_year + PROJECTED_YEARS + 1):
        for product in ("pulpwood", "sawtimber"):
            cells[f"{product}_{year}"] = Number(f"{product.title()} in {year}", places=PLACES, optional=True)
        cells[f"measured_{year}"] = Tick(f"Measured in {year}", optional=True)
    return type("InventoryForm", (InventoryForm,), cells)


def form_for(parcel: Parcel, answers: "MultiDict[str, str] | None") -> ClassifyForm:
    by_inventory = parcel.project.method is Method.INVENTORY
    return (_inventory_form(clock.today().year) if by_inventory else TablesForm)(parcel, answers)


def answers_of(signed: Classification) -> "MultiDict[str, str]":
    """The answers that give this classification again."""
    answers = {
        **vars(signed.stand),
        "start_year": signed.start_year,
        "start_age": signed.start_age,
        "soil": signed.soil,
    }
    if inventory := signed.inventory:
        answers |= {**vars(inventory), "inventory_year": inventory.year, "inventory_month": inventory.month}
        anchor = GridYear(inventory.year, inventory.stem, measured=True)
        for row in signed.grid:
            ages = signed.age_in(anchor.year), signed.age_in(row.year)
            if row.measured or row.stem != carry_forward(anchor.stem, signed.tables, signed.stand, *ages):
                anchor, year = row, row.year
                answers |= {f"pulpwood_{year}": row.stem.pulpwood, f"sawtimber_{year}": row.stem.sawtimber}
                answers[f"measured_{year}"] = row.measured
    return MultiDict({name: str(value) for name, value in answers.items() if value is not None})
