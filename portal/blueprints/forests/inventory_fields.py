"""What an inventory found (Table 7.2), for a classification and for a later switch of method."""

from calendar import month_name

from portal import clock
from portal.blueprints.common.fields import LongText, Number, Select
from portal.blueprints.common.forms import Form
from portal.carbon.forests.inventory import Inventory
from portal.carbon.forests.stands import Species
from portal.carbon.forests.wood import WOOD_OF, Route, Wood
from portal.registry.context import settings

_AS_TYPED = (
    "trees_per_acre",
    "site_index",
    "basal_area",
    "error_percent",
    "route",
    "pulpwood",
    "sawtimber",
    "notes",
)


class InventoryFields(Form):
    inventory_month = Select("Month of the inventory", dict(enumerate(month_name[1:], 1)))
    trees_per_acre = Number("Trees an acre", above_zero=True, most=20_000)
    site_index = Number(
        "Site index",
        hint="How tall the best trees are at age 25 if planted, or 50 if natural.",
        unit="feet",
        places=1,
        least=15,
        most=150,
    )
    basal_area = Number(
        "Basal area", hint="The trunks' cross-section at breast height.", unit="ft² an acre", most=600
    )
    error_percent = Number("Sampling error", unit="%", most=1000)
    route = Select("Unit of the timber figures", Route)
    wood = Select("Main kind of wood", hint="Hard hardwoods: oak, hickory, ash. Soft: gum, poplar, maple.")
    pulpwood = Number("Pulpwood", unit="an acre")
    sawtimber = Number("Sawtimber", unit="an acre")
    moisture_percent = Number(
        "Moisture", hint="Only for green wood without bark.", unit="% of green weight", optional=True
    )
    notes = LongText(
        "Cruise design and growth model",
        hint="Printed in the public verification report. Name the model if you type later years yourself.",
        longest=2000,
        optional=True,
    )

    def fit_to(self, species: Species | None) -> None:
        """Call it once, before the form is validated or drawn."""
        self.error_percent.hint = (
            f"Half the {settings().inventory_confidence_percent}% confidence interval, as a share of the mean. "
            f"At most {settings().inventory_error_percent}%."
        )
        self.wood.options = (
            tuple(Wood) if species is Species.OAK_PINE else (Wood.HARD_HARDWOOD, Wood.SOFT_HARDWOOD)
        )
        if species is None or species.is_pine:
            del self["wood"]

    def inventory(self, year: int, age: int, species: Species) -> Inventory:
        """From valid fields. Raises InputError unless the inventory qualifies."""
        inventory = Inventory(
            year=year,
            month=self.inventory_month.data,
            age=age,
            wood=WOOD_OF.get(species) or self.wood.data,
            moisture_percent=self.moisture_percent.data if self.route.data is Route.GREEN_WOOD else None,
            **{name: self[name].data for name in _AS_TYPED},
        )
        inventory.check(clock.today(), settings().inventory_error_percent)
        return inventory
