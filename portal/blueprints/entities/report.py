"""The open year: its task list, summary, changes and questions, and marking it ready."""

from dataclasses import replace

from flask import Blueprint, Response

from portal.blueprints.common.access import logged_in, me
from portal.blueprints.common.forms import errors_flashed, errors_shown_on
from portal.blueprints.common.responses import done, go_to
from portal.blueprints.entities.common import PREFIX, address, seen, without, working_entity, working_page
from portal.blueprints.entities.report_forms import AnswersForm, ChangeForm, ReadyForm
from portal.blueprints.entities.summary_forms import MapForm, SummaryForm
from portal.carbon.entities.readiness import compute_so_far
from portal.carbon.entities.report import Report
from portal.registry import uploads
from portal.registry.entities import drafts, reports
from portal.registry.verification import bodies, revisions

blueprint = Blueprint("entity_report", __name__, url_prefix=PREFIX)


@blueprint.get("")
@logged_in
def tasks(project_id: int) -> Response:
    entity = working_entity(project_id)
    inputs = drafts.inputs_of(entity)
    results = compute_so_far(inputs)
    return working_page(
        entity,
        "tasks.html",
        results=results,
        obstacles=reports.obstacles(entity, inputs, results),
        revision=revisions.latest(entity.project, entity.year),
    )


@blueprint.route("/summary", methods=["GET", "POST"])
@logged_in
def summary(project_id: int) -> Response:
    entity = working_entity(project_id)
    form = SummaryForm.of(entity.summary)
    if form.validate_on_submit():
        with errors_shown_on(form):
            drafts.save_summary(me(), entity, drafts.summary_from(form.data), seen())
            return done("The entity summary is saved.", address(entity))
    return working_page(entity, "summary.html", form=form)


@blueprint.route("/maps", methods=["GET", "POST"])
@logged_in
def maps(project_id: int) -> Response:
    entity, form = working_entity(project_id), MapForm()
    if form.validate_on_submit():
        with errors_shown_on(form):
            drafts.add_map(me(), entity, form.map.data)
            return done("The map is added.", address(entity))
    return working_page(entity, "maps.html", form=form, maps=uploads.files_of(entity.project, uploads.MAP))


@blueprint.route("/changes", methods=["GET", "POST"])
@logged_in
def changes(project_id: int) -> Response:
    entity, form = working_entity(project_id), ChangeForm()
    if form.validate_on_submit():
        with errors_shown_on(form):
            draft = replace(entity.draft, changes=(*entity.draft.changes, form.change()))
            drafts.save_draft(me(), entity, draft, "Recorded a change in stocks.", seen())
            return done("The change is recorded.", address(entity, ".changes"))
    return working_page(entity, "changes.html", form=form, results=compute_so_far(drafts.inputs_of(entity)))


@blueprint.post("/changes/<int:number>/remove")
@logged_in
def remove_change(project_id: int, number: int) -> Response:
    entity = working_entity(project_id)
    with errors_flashed():
        draft = replace(entity.draft, changes=without(entity.draft.changes, number))
        drafts.save_draft(me(), entity, draft, "Removed a change in stocks.", seen())
        return done("The change is removed.", address(entity, ".changes"))
    return go_to(address(entity, ".changes"))


@blueprint.route("/questions", methods=["GET", "POST"])
@logged_in
def questions(project_id: int) -> Response:
    entity = working_entity(project_id)
    form = AnswersForm.of(entity)
    if form.validate_on_submit():
        with errors_shown_on(form):
            draft = replace(entity.draft, answers=form.answers())
            drafts.save_draft(me(), entity, draft, "Answered the monitoring questions.", seen())
            return done("Your answers are saved.", address(entity))
    return working_page(entity, "questions.html", form=form, results=compute_so_far(drafts.inputs_of(entity)))


@blueprint.route("/ready", methods=["GET", "POST"])
@logged_in
def ready(project_id: int) -> Response:
    entity, form = working_entity(project_id), ReadyForm()
    choices = {body.id: body for body in bodies.choices_for(entity.project)}
    form.body.options = {body.id: body.name for body in choices.values()}
    if form.validate_on_submit():
        with errors_shown_on(form):
            body = choices[form.body.data]
            revision = reports.freeze(me(), entity, body, seen(), verify_anyway=form.verify_anyway.data)
            return done(f"You sent {revision.label} to {body.name}.", address(entity))
    inputs = drafts.inputs_of(entity)
    report = Report(inputs, compute_so_far(inputs))
    obstacles = reports.obstacles(entity, inputs, report.results)
    return working_page(entity, "ready.html", form=form, report=report, obstacles=obstacles)
