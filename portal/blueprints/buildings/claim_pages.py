"""The task list, its questions, and sending the claim to a verifier."""

from dataclasses import asdict

from flask import Response, abort, request

from portal import clock
from portal.blueprints.buildings import answer_forms as forms
from portal.blueprints.buildings.shared import blueprint, editable_building, may_edit, own_building, path_to
from portal.blueprints.common.access import logged_in, me
from portal.blueprints.common.forms import errors_shown_on
from portal.blueprints.common.responses import done, page
from portal.carbon.buildings.claim import Evidence, Methods
from portal.carbon.buildings.notices import review
from portal.models.projects import Project
from portal.registry.buildings import answers, claims
from portal.registry.buildings import tasks as claim_tasks
from portal.registry.buildings.library import prototype_values
from portal.registry.transactions import fingerprint
from portal.registry.verification import bodies, revisions

MOST_OFFERED = 50


@blueprint.get("/buildings/<int:project_id>")
@logged_in
def tasks(project_id: int) -> Response:
    project = own_building(project_id)
    revision = revisions.latest(project)
    claim = claims.claim_on_record(project, revision)
    return page(
        "buildings/tasks.html",
        project=project,
        claim=claim,
        tasks=claim_tasks.tasks_of(claim),
        revision=revision,
        locked=claims.why_locked(project),
        editable=may_edit(project),
        occupancy=claims.has_occupancy_certificate(project),
    )


@blueprint.route("/buildings/<int:project_id>/team", methods=["GET", "POST"])
@logged_in
def team(project_id: int) -> Response:
    project = editable_building(project_id)
    form = forms.TeamForm(obj=claims.building_of(project).team, seen=answers.state_of(project, "team"))
    if form.validate_on_submit():
        with errors_shown_on(form):
            answers.save_team(me(), project, form.team(), form.seen.data)
            return _saved(project)
    return page("buildings/team.html", project=project, form=form)


@blueprint.route("/buildings/<int:project_id>/site", methods=["GET", "POST"])
@logged_in
def site(project_id: int) -> Response:
    project = editable_building(project_id)
    building = claims.building_of(project)
    uses = [{"use": use.name, "floor_area": use.floor_area} for use in building.site.uses]
    known = asdict(building.site) | {"uses": uses, "area_unit": building.terms.area_unit}
    form = forms.SiteForm(data=known, seen=answers.state_of(project, "site"))
    if form.validate_on_submit():
        with errors_shown_on(form):
            answers.save_site(me(), project, form.site(), form.area_unit.data, form.seen.data)
            return _saved(project)
    return page("buildings/site.html", project=project, form=form)


@blueprint.route("/buildings/<int:project_id>/methods", methods=["GET", "POST"])
@logged_in
def methods(project_id: int) -> Response:
    project = editable_building(project_id)
    form = forms.MethodsForm(
        obj=claims.building_of(project).methods, seen=answers.state_of(project, "methods")
    )
    if form.validate_on_submit():
        with errors_shown_on(form):
            answers.save_methods(
                me(), project, Methods(form.quantities.data, form.carbon.data), form.seen.data
            )
            return _saved(project)
    return page("buildings/methods.html", project=project, form=form)


@blueprint.route("/buildings/<int:project_id>/baseline", methods=["GET", "POST"])
@logged_in
def baseline(project_id: int) -> Response:
    project = editable_building(project_id)
    building = claims.building_of(project)
    known = building.baseline
    form = forms.BaselineForm(
        data=asdict(known)
        | {"comparables": [asdict(one) | {"building": one.name} for one in known.comparables]},
        summary=known.description,
        floor_area=building.terms.baseline_floor_area,
        seen=answers.state_of(project, "baseline"),
    )
    form.floor_area.unit = building.terms.area_unit.symbol
    if form.validate_on_submit():
        with errors_shown_on(form):
            answers.save_baseline(me(), project, form.baseline(), form.floor_area.data, form.seen.data)
            return _saved(project)
    return page("buildings/baseline.html", project=project, form=form, prototypes=bool(prototype_values()))


@blueprint.route("/buildings/<int:project_id>/scope", methods=["GET", "POST"])
@logged_in
def scope(project_id: int) -> Response:
    project = editable_building(project_id)
    terms = claims.building_of(project).terms
    reasons = {omission.stage.value: omission.reason for omission in terms.omissions}
    form = forms.ScopeForm(obj=terms, data=reasons, seen=answers.state_of(project, "scope"))
    if form.validate_on_submit():
        with errors_shown_on(form):
            same = tuple(form.same_systems.data)
            answers.save_scope(me(), project, same, form.omissions(), form.service_life.data, form.seen.data)
            return _saved(project)
    return page("buildings/scope.html", project=project, form=form)


@blueprint.get("/buildings/<int:project_id>/products")
@logged_in
def products(project_id: int) -> Response:
    project = editable_building(project_id)
    return page("buildings/products.html", project=project, products=claims.current_claim(project).products)


@blueprint.route("/buildings/<int:project_id>/product", methods=["GET", "POST"])
@logged_in
def product(project_id: int) -> Response:
    project = editable_building(project_id)
    claim = claims.current_claim(project)
    products = {one.material: one for one in claim.products}
    known = products.pop(request.args.get("name", ""), None) or abort(404)
    form = forms.ProductForm(obj=known, seen=answers.product_state(project, known.material))
    form.epd_attachment_id.options = {
        one.id: one.filename for one in claim.attachments if one.kind is Evidence.EPD
    }
    lacking = [name for name, one in products.items() if not one.is_complete]
    form.also_for.options = {name: name for name in lacking[:MOST_OFFERED]}
    if form.validate_on_submit():
        with errors_shown_on(form):
            given = form.product(known.material)
            answers.save_product(me(), project, given, form.seen.data, form.file.data, form.also_for.data)
            return done(f"Saved the evidence for {known.material}.", path_to("products", project))
    return page("buildings/product.html", project=project, form=form, product=known)


@blueprint.route("/buildings/<int:project_id>/submit", methods=["GET", "POST"])
@logged_in
def submit(project_id: int) -> Response:
    project = editable_building(project_id)
    claim, previous = claims.current_claim(project), revisions.latest(project)
    choices = {body.id: body for body in bodies.choices_for(project)}
    form = forms.SubmitForm(seen=fingerprint(claim), body=previous.body_id if previous else None)
    form.body.options = {body.id: body.name for body in choices.values()}
    if form.validate_on_submit():
        with errors_shown_on(form):
            revision = claim_tasks.submit(me(), project, choices[form.body.data], form.seen.data)
            return done(
                f"Submitted revision {revision.number} to {revision.body.name}.", path_to("tasks", project)
            )
    lacking = [task for task in claim_tasks.tasks_of(claim) if task.lacks]
    notices = review(claim.bill, claim.assessment, clock.today())
    return page(
        "buildings/submit.html",
        project=project,
        form=form,
        claim=claim,
        lacking=lacking,
        notices=notices,
        unanswered=revisions.unanswered_findings(project),
    )


def _saved(project: Project) -> Response:
    return done("Your answers were saved.", path_to("tasks", project))
