"""One plot: its trees and logs, typed one at a time while the worksheet follows."""

from dataclasses import replace
from typing import Any

from flask import Blueprint, Response, request, session

from portal.blueprints.common.access import logged_in
from portal.blueprints.common.forms import Form, errors_flashed, errors_shown_on
from portal.blueprints.common.responses import done, go_to, wants_partial
from portal.blueprints.entities.common import (
    PREFIX,
    address,
    nth,
    seen,
    without,
    working_entity,
    working_page,
)
from portal.blueprints.entities.inventory import edit, sheet_of
from portal.blueprints.entities.inventory_forms import (
    ChangeLogForm,
    ChangeTreeForm,
    LogForm,
    PlotForm,
    TreeForm,
)
from portal.carbon.entities import edits
from portal.carbon.entities.inventory import Plot, carbon_if_known, kilograms_if_known
from portal.carbon.entities.tally import Layout
from portal.files.forests.plots import parse_fraction
from portal.models.entities import Entity
from portal.registry.transactions import refuse_if_changed

blueprint = Blueprint("entity_plots", __name__, url_prefix=f"{PREFIX}/plots/<int:number>")


@blueprint.get("")
@logged_in
def show(project_id: int, number: int) -> Response:
    return _page(working_entity(project_id), number)


@blueprint.post("/trees")
@logged_in
def add_tree(project_id: int, number: int) -> Response:
    entity, form = working_entity(project_id), TreeForm(prefix="tree")
    plot = nth(entity.inventory.plots, number)
    if form.validate():
        with errors_shown_on(form):
            tree = form.piece()
            _save(entity, plot, replace(plot, trees=(*plot.trees, tree)), f"Added a {tree.species}")
            return _added(entity, number, "tree", form, f"Tree {len(plot.trees) + 1} is added.")
    return _page(entity, number, tree_form=form)


@blueprint.post("/logs")
@logged_in
def add_log(project_id: int, number: int) -> Response:
    entity, form = working_entity(project_id), LogForm(prefix="log")
    plot = nth(entity.inventory.plots, number)
    if form.validate():
        with errors_shown_on(form):
            _save(entity, plot, replace(plot, logs=(*plot.logs, form.piece())), "Added a log")
            return _added(entity, number, "log", form, f"Log {len(plot.logs) + 1} is added.")
    return _page(entity, number, log_form=form)


@blueprint.route("/<any(tree, log):kind>s/<int:place>", methods=["GET", "POST"])
@logged_in
def change_piece(project_id: int, number: int, kind: str, place: int) -> Response:
    entity = working_entity(project_id)
    plot = _as_seen(entity, number) if request.method == "POST" else nth(entity.inventory.plots, number)
    pieces = getattr(plot, f"{kind}s")
    form = (ChangeTreeForm if kind == "tree" else ChangeLogForm)(nth(pieces, place))
    if form.validate_on_submit():
        with errors_shown_on(form):
            changed: dict[str, Any] = {f"{kind}s": (*pieces[: place - 1], form.piece(), *pieces[place:])}
            _save(entity, plot, replace(plot, **changed), f"Changed {kind} {place}")
            return done(f"Changed {kind} {place}.", address(entity, ".show", number=number))
    return working_page(entity, "piece.html", form=form, plot=plot, number=number, kind=kind, place=place)


@blueprint.post("/remove")
@logged_in
def remove(project_id: int, number: int) -> Response:
    """Removes the tree or log that the button names."""
    entity = working_entity(project_id)
    tree, log = request.form.get("tree", 0, type=int), request.form.get("log", 0, type=int)
    what = f"Removed tree {tree}" if tree else f"Removed log {log}"
    with errors_flashed():
        plot = _as_seen(entity, number)
        nth(plot.trees, tree) if tree else nth(plot.logs, log)
        _save(
            entity, plot, replace(plot, trees=without(plot.trees, tree), logs=without(plot.logs, log)), what
        )
        return done(f"{what}.", address(entity, ".show", number=number))
    return go_to(address(entity, ".show", number=number))


@blueprint.route("/change", methods=["GET", "POST"])
@logged_in
def details(project_id: int, number: int) -> Response:
    entity = working_entity(project_id)
    plot = nth(entity.inventory.plots, number)
    form = PlotForm.for_pools(entity.summary, obj=plot)
    if form.validate_on_submit():
        with errors_shown_on(form):
            _save(entity, plot, form.applied_to(plot), "Changed the details")
            return done("The plot is saved.", address(entity, ".show", number=number))
    return working_page(entity, "plot_details.html", form=form, plot=plot, number=number)


@blueprint.post("/remove-plot")
@logged_in
def remove_plot(project_id: int, number: int) -> Response:
    entity = working_entity(project_id)
    with errors_flashed():
        plot = _as_seen(entity, number)
        what = f"Removed plot {plot.name} of {plot.stratum}."
        edit(entity, lambda inventory: edits.without_plot(inventory, plot), what)
        return done(what, address(entity, "entity_inventory.show"))
    return go_to(address(entity, "entity_inventory.show"))


def _as_seen(entity: Entity, number: int) -> Plot:
    """A removal renumbers what follows it, so an older page's number may name something else."""
    refuse_if_changed(seen(), str(entity.edition))
    return nth(entity.inventory.plots, number)


def _save(entity: Entity, old: Plot, new: Plot, what: str) -> None:
    edit(
        entity, lambda known: edits.with_plot(known, new, old), f"{what} on plot {new.name} of {new.stratum}."
    )


def _added(entity: Entity, number: int, kind: str, form: TreeForm | LogForm, message: str) -> Response:
    # A crew uses one design for many trees, so the next form starts with it.
    session[f"{kind}_design"] = [form.layout.data, form.size.typed.strip()]
    if wants_partial():
        return _page(entity, number, added=kind, message=message)
    return done(message, address(entity, ".show", number=number, _anchor=f"{kind}s"))


def _blank(form: type[Form], kind: str) -> Form:
    layout, size = session.get(f"{kind}_design", (None, None))
    design = {"layout": Layout(layout), "size": parse_fraction(size)} if layout else {}
    return form(formdata=None, prefix=kind, data=design)


def _page(entity: Entity, number: int, *, added: str = "", message: str = "", **forms: Form) -> Response:
    inventory = entity.inventory
    plot, densities = nth(inventory.plots, number), inventory.density_table
    return working_page(
        entity,
        "plot.html",
        partial="_plot.html",
        plot=plot,
        number=number,
        stratum_number=[stratum.name for stratum in inventory.strata].index(plot.stratum) + 1,
        carbon=carbon_if_known(plot, densities),
        kilograms=lambda piece: kilograms_if_known(piece, densities),
        sheet=sheet_of(entity, inventory),
        added=added,
        message=message,
        **{"tree_form": _blank(TreeForm, "tree"), "log_form": _blank(LogForm, "log"), **forms},
    )
