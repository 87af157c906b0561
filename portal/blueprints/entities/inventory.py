"""The worksheet with its strata and densities, and the inventory as files."""

from collections.abc import Callable

from flask import Blueprint, Response, request

from portal.blueprints.common.access import logged_in, me
from portal.blueprints.common.forms import errors_flashed, errors_shown_on
from portal.blueprints.common.paging import Paging
from portal.blueprints.common.responses import done, go_to
from portal.blueprints.entities.common import (
    PREFIX,
    address,
    nth,
    seen,
    send_inventory,
    working_entity,
    working_page,
)
from portal.blueprints.entities.inventory_forms import PlotForm, StratumForm, factors_form
from portal.carbon.entities import edits
from portal.carbon.entities.inventory import Inventory, Plot, carbon_if_known
from portal.carbon.entities.worksheet import Worksheet, worksheet
from portal.models.entities import Entity
from portal.registry.entities import drafts
from portal.registry.transactions import refuse_if_changed

blueprint = Blueprint("entity_inventory", __name__, url_prefix=PREFIX)


def sheet_of(entity: Entity, inventory: Inventory) -> Worksheet:
    reported = drafts.as_reported(inventory, entity.summary)
    return worksheet(reported, entity.year, entity.summary.optional_pools)


def edit(entity: Entity, change: Callable[[Inventory], Inventory], what: str) -> None:
    drafts.edit_inventory(me(), entity, change, what, seen())


@blueprint.route("/inventory", methods=["GET", "POST"])
@logged_in
def show(project_id: int) -> Response:
    entity = working_entity(project_id)
    inventory, unsaved = entity.inventory, False
    form = factors_form(inventory, entity.summary)
    if form.validate_on_submit():
        with errors_shown_on(form):
            refuse_if_changed(seen(), str(entity.edition))
            if "save" in request.form:
                edit(entity, form.applied_to, "Saved the inventory's areas, densities and method.")
                return done("The inventory is saved.", address(entity, ".show"))
            inventory = form.applied_to(inventory)
            unsaved = inventory != entity.inventory
    sheet = sheet_of(entity, inventory)
    return working_page(
        entity, "inventory.html", partial="_live_worksheet.html", form=form, sheet=sheet, unsaved=unsaved
    )


@blueprint.get("/inventory.xlsx")
@logged_in
def workbook(project_id: int) -> Response:
    entity = working_entity(project_id)
    return send_inventory(entity.inventory, f"{entity.project.reference}-inventory.xlsx")


@blueprint.route("/strata/new", methods=["GET", "POST"])
@blueprint.route("/strata/<int:number>/change", methods=["GET", "POST"])
@logged_in
def stratum_details(project_id: int, number: int | None = None) -> Response:
    entity = working_entity(project_id)
    old = None if number is None else nth(entity.inventory.strata, number)
    form = StratumForm(obj=old)
    if form.validate_on_submit():
        with errors_shown_on(form):
            new = form.stratum(old)
            edit(
                entity,
                lambda inventory: edits.with_stratum(inventory, new, old),
                f"Saved stratum {new.name}.",
            )
            place = number or len(entity.inventory.strata)
            return done(f"Stratum {new.name} is saved.", address(entity, ".stratum", number=place))
    return working_page(entity, "stratum_details.html", form=form, stratum=old, number=number)


@blueprint.route("/strata/<int:number>", methods=["GET", "POST"])
@logged_in
def stratum(project_id: int, number: int) -> Response:
    entity = working_entity(project_id)
    inventory = entity.inventory
    chosen = nth(inventory.strata, number)
    plots = [(n, plot) for n, plot in enumerate(inventory.plots, 1) if plot.stratum == chosen.name]
    form = PlotForm.for_pools(entity.summary, data={"year": plots[-1][1].year if plots else None})
    if form.validate_on_submit():
        with errors_shown_on(form):
            new = form.applied_to(Plot(chosen.name, "", 0))
            edit(
                entity, lambda known: edits.with_plot(known, new), f"Added plot {new.name} to {chosen.name}."
            )
            return go_to(address(entity, "entity_plots.show", number=len(inventory.plots) + 1))
    paging, densities = Paging.asked(len(plots), 50), inventory.density_table
    rows = [(n, plot, carbon_if_known(plot, densities)) for n, plot in plots[paging.offset :][: paging.size]]
    return working_page(
        entity, "stratum.html", form=form, stratum=chosen, number=number, rows=rows, paging=paging
    )


@blueprint.post("/strata/<int:number>/remove")
@logged_in
def remove_stratum(project_id: int, number: int) -> Response:
    entity = working_entity(project_id)
    with errors_flashed():
        refuse_if_changed(seen(), str(entity.edition))
        old = nth(entity.inventory.strata, number)
        edit(entity, lambda inventory: edits.without_stratum(inventory, old), f"Removed stratum {old.name}.")
        return done(f"Stratum {old.name} and its plots are removed.", address(entity, ".show"))
    return go_to(address(entity, ".show"))
