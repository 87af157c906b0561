from flask import Blueprint, Response, request, url_for
from sqlalchemy import select

from portal import clock
from portal.blueprints.admin.people_form import account_named
from portal.blueprints.common.access import me, staff_only, visible_project
from portal.blueprints.common.fields import Date, LongText, Number, Radios, Text
from portal.blueprints.common.forms import Form, errors_flashed, errors_shown_on
from portal.blueprints.common.paging import paged
from portal.blueprints.common.responses import done, go_to, page
from portal.blueprints.programmes import offered, programme
from portal.models.projects import Project, Status
from portal.registry import audit, projects, search
from portal.registry.forests import registration

blueprint = Blueprint("admin_projects", __name__, url_prefix="/admin/projects")


class FeeForm(Form):
    amount = Number("Amount received", unit="dollars", places=2, most=1_000_000)
    received_on = Date("Date received")


class ReasonForm(Form):
    reason = LongText("Reason", hint="It goes into the audit trail, and is emailed to the project's people.")


class AssignForm(Form):
    part = Radios("Part to hand over")
    username = Text("Username of the new account", width="medium")


def _url(project: Project) -> str:
    return url_for(".manage", project_id=project.id)


@blueprint.get("")
@staff_only
def listing() -> Response:
    found = select(Project).where(Project.kind.in_(offered()), *search.named(request.args.get("q", "")))
    if request.args.get("status") in list(Status):
        found = found.where(Project.status == request.args["status"])
    return page("admin/projects.html", projects=paged(found.order_by(Project.id.desc())), statuses=Status)


@blueprint.route("/<int:project_id>", methods=["GET", "POST"])
@staff_only
def manage(project_id: int) -> Response:
    project = visible_project(project_id)
    form = FeeForm(amount=project.fee_due, received_on=clock.today())
    if form.validate_on_submit():
        with errors_shown_on(form):
            projects.record_fee(me(), project, form.amount.data, form.received_on.data)
            return done("The fee is recorded.", _url(project))
    panel = programme(project.kind).staff_panel(project)
    return page(
        "admin/project.html", project=project, form=form, panel=panel, events=paged(audit.trail(project), 10)
    )


@blueprint.post("/<int:project_id>/<any(maps, register, clear):change>")
@staff_only
def change(project_id: int, change: str) -> Response:
    project = visible_project(project_id)
    act, outcome = {
        "maps": (projects.record_maps, "The maps are recorded as received."),
        "register": (registration.register, "The project is registered, and is now public."),
        "clear": (projects.clear_flag, "The flag is cleared."),
    }[change]
    with errors_flashed():
        act(me(), project)
        return done(outcome, _url(project))
    return go_to(_url(project))


@blueprint.route("/<int:project_id>/<any(flag, withdraw):change>", methods=["GET", "POST"])
@staff_only
def change_with_reason(project_id: int, change: str) -> Response:
    project, form = visible_project(project_id), ReasonForm()
    act, outcome = (projects.flag, "flagged") if change == "flag" else (projects.withdraw, "withdrawn")
    if form.validate_on_submit():
        with errors_shown_on(form):
            act(me(), project, form.reason.data)
            return done(f"The project is {outcome}.", _url(project))
    return page("admin/project_reason.html", project=project, form=form, change=change)


@blueprint.route("/<int:project_id>/people", methods=["GET", "POST"])
@staff_only
def assign(project_id: int) -> Response:
    project, form = visible_project(project_id), AssignForm()
    form.part.options = {part: part.capitalize() for part in programme(project.kind).parts}
    if form.validate_on_submit():
        with errors_shown_on(form):
            user = account_named(form.username.data, "username")
            projects.assign(me(), project, user, form.part.data)
            return done(f"{user.name} is now the {form.part.data}.", _url(project))
    return page("admin/project_assign.html", project=project, form=form)
