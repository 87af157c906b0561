"""The public wood-products calculator, and the methodology page for updates."""

from decimal import Decimal
from typing import Any

from flask import Blueprint, Response, abort, request

from portal import clock
from portal.blueprints.common.access import public
from portal.blueprints.common.fields import Number, Select, Whole
from portal.blueprints.common.live import LiveForm
from portal.blueprints.common.responses import download, page, wants_partial
from portal.blueprints.forests.stand_form import StandForm
from portal.carbon.forests.basis import WoodGroup, wood_group
from portal.carbon.forests.classification import OLDEST_AGE
from portal.carbon.forests.products import (
    Fate,
    Roundwood,
    logs_of,
    primary_fates,
    primary_products,
    roundwood_fates,
)
from portal.carbon.forests.wood import Route, Wood, carbon_tons
from portal.carbon.units import ZERO, rounded, tco2e
from portal.drawing.charts import stacked_chart
from portal.errors import InputError
from portal.files.spreadsheets import MEDIA_TYPES, spreadsheet
from portal.registry.forests import table_sets

blueprint = Blueprint("wood_products", __name__)

APPROACHES = {"roundwood": "Logs sold", "primary": "Products made", "stand": "Standing trees"}
FATES = {"in_use": "In use", "landfill": "Landfill", "energy": "Energy", "emitted": "Emitted"}
YEARS_SHOWN = (0, 1, 5, 10, 20, 30, 50, 75, 100)


class Calculated(LiveForm):
    """`carbon` is the short tons of carbon that it starts from, and `note` says how they were found."""

    fates: tuple[Fate, ...] = ()
    carbon = ZERO
    note = ""

    def from_logs(self, logs: Roundwood) -> None:
        self.fates, self.carbon = roundwood_fates(logs), logs.carbon


class RoundwoodForm(Calculated):
    wood = Select("Kind of wood", Wood)
    route = Select(
        "Unit", [route for route in Route if route is not Route.GREEN_WOOD], missing="Choose the unit."
    )
    pulpwood = Number("Pulpwood", optional=True, hint="Tons are short tons. Leave out fuelwood.")
    sawtimber = Number("Sawlogs", optional=True)

    def check(self) -> None:
        wood, amounts = self.wood.data, (self.pulpwood.data or ZERO, self.sawtimber.data or ZERO)
        if not any(amounts):
            raise InputError("Enter the pulpwood, the sawlogs or both.", field="pulpwood")
        group: WoodGroup = "hardwood" if wood in (Wood.SOFT_HARDWOOD, Wood.HARD_HARDWOOD) else "softwood"
        self.from_logs(
            Roundwood(group, *(carbon_tons(self.route.data, n, wood.specific_gravity) for n in amounts))
        )
        if self.route.data is not Route.CARBON:
            self.note = "The logs were converted to carbon as in section 4.3."


class PrimaryForm(Calculated):
    def check(self) -> None:
        quantities = {field.name: field.data for field in self if field.data}
        if not quantities:
            raise InputError("Enter the quantity of at least one product.", field="softwood_lumber")
        self.fates = primary_fates(quantities)
        self.carbon = self.fates[0].in_use
        self.note = "The tables for products do not say how much of what is emitted is burned for energy."


class HarvestForm(Calculated, StandForm):
    acres = Number("Area", unit="acres", above_zero=True, places=2, most=10_000_000)
    age = Whole("Age at harvest", unit="years", most=OLDEST_AGE)

    def check(self) -> None:
        stand = self.stand(clock.today().year - self.age.data)
        tables = table_sets.tables_for(stand)
        stem = tables.stem(stand, self.age.data)
        if not stem.total:
            raise InputError("At that age the table holds no merchantable wood.", field="age")
        self.from_logs(logs_of(stem, self.acres.data, wood_group(stand.species)))
        self.note = f"{stand.description}. Source: {tables.source(stand, self.age.data).label.lower()}."
        self.note += " Its table has no product classes, so all is assumed to be pulpwood." * bool(
            stem.unsplit
        )


def _form(approach: str) -> Calculated:
    if approach == "stand":
        return HarvestForm(request.args)
    if approach == "roundwood":
        return RoundwoodForm(request.args)
    fields: dict[str, Any] = {
        key: Number(product.label, hint=product.unit.capitalize(), optional=True)
        for key, product in primary_products().items()
    }
    return type("PrimaryForm", (PrimaryForm,), fields)(request.args)


def _parts(fates: tuple[Fate, ...]) -> dict[str, str]:
    return {name: label for name, label in FATES.items() if getattr(fates[0], name) is not None}


def _csv(fates: tuple[Fate, ...]) -> Response:
    def row(fate: Fate) -> list[Decimal | int]:
        tons = [*(getattr(fate, name) for name in _parts(fates)), tco2e(fate.stored)]
        return [fate.years_after, *(rounded(each, 2) for each in tons)]

    headings = ["years_after", *(f"{name}_tons_c" for name in _parts(fates)), "stored_tco2e"]
    return download(spreadsheet("csv", headings, map(row, fates)), "wood-products.csv", MEDIA_TYPES["csv"])


@blueprint.get("/wood-products")
@public
def calculator() -> Response:
    approach = request.args.get("approach", "roundwood")
    form = _form(approach) if approach in APPROACHES else abort(404)
    context: dict[str, Any] = {"approach": approach, "approaches": APPROACHES}
    if form.validate():
        if "csv" in request.args:
            return _csv(form.fates)
        parts = _parts(form.fates)
        series = {label: [getattr(fate, name) for fate in form.fates] for name, label in parts.items()}
        years = [fate.years_after for fate in form.fates]
        chart = stacked_chart(
            "Where the carbon is, by years after harvest", years, series, unit="Short tons of carbon"
        )
        context |= {"parts": parts, "chart": chart, "years_shown": YEARS_SHOWN}
    elif wants_partial() or not request.args.keys() - {"approach"}:
        form.hush()
    return page("years/wood_products.html", partial="years/_wood_products.html", form=form, **context)


@blueprint.get("/methodology/updates")
@public
def methodology() -> Response:
    example = Roundwood("softwood", Decimal(100), ZERO)
    return page("years/methodology.html", products=primary_products(), example=example)
