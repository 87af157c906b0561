"""Step 5's worksheet: the year's harvests and their end uses."""

from dataclasses import replace

from flask import Blueprint, Response, abort, request

from portal.blueprints.common.access import logged_in, me
from portal.blueprints.common.forms import Form, errors_flashed, errors_shown_on
from portal.blueprints.common.responses import done, go_to
from portal.blueprints.entities.common import PREFIX, address, seen, without, working_entity, working_page
from portal.blueprints.entities.report_forms import HarvestForm, end_uses_form
from portal.carbon.entities.report import Draft, products_of
from portal.carbon.entities.summary import OptionalPool
from portal.errors import InputError
from portal.models.entities import Entity
from portal.registry.entities import drafts

blueprint = Blueprint("entity_products", __name__, url_prefix=f"{PREFIX}/products")


def _reporting_products(project_id: int) -> Entity:
    entity = working_entity(project_id)
    return entity if OptionalPool.PRODUCTS in entity.summary.optional_pools else abort(404)


@blueprint.route("", methods=["GET", "POST"])
@logged_in
def show(project_id: int) -> Response:
    entity = _reporting_products(project_id)
    draft, form = entity.draft, end_uses_form(entity.draft.end_use_percents)
    if form.validate_on_submit():
        draft = replace(draft, end_use_percents={use: share for use, share in form.data.items() if share})
        if "save" in request.form:
            with errors_shown_on(form):
                products_of(draft, entity.brought_forward)
                drafts.save_draft(me(), entity, draft, "Saved the harvest's end uses.", seen())
                return done("The end uses are saved.", address(entity, ".show"))
    return _page(entity, draft, HarvestForm(formdata=None), form)


@blueprint.post("/harvests")
@logged_in
def add_harvest(project_id: int) -> Response:
    entity, form = _reporting_products(project_id), HarvestForm()
    if form.validate():
        with errors_shown_on(form):
            draft = replace(entity.draft, harvests=(*entity.draft.harvests, form.harvest()))
            drafts.save_draft(me(), entity, draft, "Added a harvest.", seen())
            return done("The harvest is added.", address(entity, ".show"))
    return _page(entity, entity.draft, form, end_uses_form(entity.draft.end_use_percents, formdata=None))


@blueprint.post("/harvests/<int:number>/remove")
@logged_in
def remove_harvest(project_id: int, number: int) -> Response:
    entity = _reporting_products(project_id)
    with errors_flashed():
        draft = replace(entity.draft, harvests=without(entity.draft.harvests, number))
        drafts.save_draft(me(), entity, draft, "Removed a harvest.", seen())
        return done("The harvest is removed.", address(entity, ".show"))
    return go_to(address(entity, ".show"))


def _page(entity: Entity, draft: Draft, harvest_form: Form, uses_form: Form) -> Response:
    try:
        products, advice = products_of(draft, entity.brought_forward), ""
    except InputError as error:
        products, advice = None, error.message
    return working_page(
        entity,
        "products.html",
        partial="_live_products.html",
        harvest_form=harvest_form,
        uses_form=uses_form,
        products=products,
        advice=advice,
        unsaved=draft != entity.draft,
    )
