"""For staff: who is due and late, and field audits."""

from flask import Blueprint, Response, request, url_for

from portal.blueprints.common.access import load, me, staff_only
from portal.blueprints.common.fields import Date, LongText, Radios, Text, Whole
from portal.blueprints.common.forms import Form, errors_shown_on
from portal.blueprints.common.paging import paged
from portal.blueprints.common.programme import Action
from portal.blueprints.common.responses import done, download, page
from portal.files.spreadsheets import MEDIA_TYPES, spreadsheet
from portal.formats import counted
from portal.models.compliance import AuditDraw, FieldAudit, Outcome
from portal.models.projects import Kind
from portal.models.users import User
from portal.registry import compliance, field_audits
from portal.registry.entities import deadlines

blueprint = Blueprint("compliance", __name__, url_prefix="/admin")


class DrawForm(Form):
    kind = Radios(
        "Kind of project",
        {Kind.FOREST: "Forests", Kind.BUILDING: "Buildings", Kind.ENTITY: "Forest entities"},
        default=Kind.FOREST,
    )
    size = Whole("Number of projects", least=1)


class FindingsForm(Form):
    visited_on = Date("Date of the visit")
    auditor = Text("Name of the auditor")
    outcome = Radios("Outcome", Outcome, hint="The date and the outcome become public.")
    findings = LongText("Findings", hint="For staff and the project's people only.")


def tasks(user: User) -> list[Action]:
    if not user.is_administrator:
        return []
    late, unfinished = compliance.counts()["late"], field_audits.open_count()
    waiting = [
        (late, "Follow up late projects", "/admin/compliance?show=late", f"{counted(late, 'project')} late."),
        (unfinished, "Record field audits", "/admin/audits", f"{counted(unfinished, 'audit')} open."),
    ]
    return [Action(label, url, detail, due=True) for count, label, url, detail in waiting if count]


@blueprint.get("/compliance")
@staff_only
def overview() -> Response:
    counts = compliance.counts()
    show = request.args.get("show", "")
    if show not in counts:
        show = next((name for name, count in counts.items() if count), "late")
    listed = paged(compliance.LISTS[show]())
    reminded = compliance.last_reminded(listed.rows)
    return page(
        "years/compliance.html",
        entities_overdue=deadlines.overdue(),
        show=show,
        counts=counts,
        listed=listed,
        reminded=reminded,
    )


@blueprint.route("/audits", methods=["GET", "POST"])
@staff_only
def audits() -> Response:
    form = DrawForm()
    if form.validate_on_submit():
        with errors_shown_on(form):
            drawn = field_audits.draw(me(), form.kind.data, form.size.data)
            return done(f"Drew {counted(len(drawn), 'project')}, and told their people.", url_for(".audits"))
    return page("years/audits.html", form=form, listed=paged(field_audits.listing()))


@blueprint.route("/audits/<int:audit_id>", methods=["GET", "POST"])
@staff_only
def findings(audit_id: int) -> Response:
    audit, form = load(FieldAudit, audit_id), FindingsForm()
    if form.validate_on_submit():
        with errors_shown_on(form):
            field_audits.record_findings(me(), audit, **form.data)
            return done("The findings are recorded.", request.path)
    return page("years/audit.html", audit=audit, form=form)


@blueprint.get("/audits/draws/<int:draw_id>.csv")
@staff_only
def population(draw_id: int) -> Response:
    draw = load(AuditDraw, draw_id)
    ranked = field_audits.sample(draw.seed, draw.population, draw.population_size)
    rows = [(rank, project_id, draw.seed) for rank, project_id in enumerate(ranked, 1)]
    content = spreadsheet("csv", ["rank", "project_id", "seed"], rows)
    return download(content, f"audit-draw-{draw.id}.csv", MEDIA_TYPES["csv"])
