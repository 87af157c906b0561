"""The public record of an entity, and staff's acceptance of a report onto it."""

from flask import Blueprint, Response, abort, request, url_for

from portal import clock
from portal.blueprints.common.access import load, me, public, staff_only, visible_project, visitor
from portal.blueprints.common.forms import Form, errors_shown_on
from portal.blueprints.common.responses import done, page
from portal.blueprints.entities.charts import stocks_chart
from portal.blueprints.entities.common import send_inventory
from portal.blueprints.proof.sending import send_document
from portal.carbon.entities import cycle
from portal.carbon.entities.report import Report
from portal.models.base import db
from portal.models.entities import EntityReport
from portal.models.projects import Kind, Project
from portal.models.verification import Revision
from portal.registry import access
from portal.registry.entities import documents, drafts, reports, verifying
from portal.registry.verification import revisions

blueprint = Blueprint("entity_record", __name__)

CHART_YEARS_AHEAD = 10


def show(project: Project) -> Response:
    accepted = reports.accepted(project)
    latest = accepted[-1] if accepted else None
    worth_drawing = latest and (len(accepted) > 1 or latest.baseline)
    due = cycle.verification_due(latest.year + 1) if latest else None
    return page(
        "entities/record.html",
        project=project,
        accepted=accepted,
        latest=latest,
        summary=latest.summary if latest else drafts.entity_of(project).summary,
        chart=stocks_chart(accepted, latest.baseline, ahead=CHART_YEARS_AHEAD)
        if latest and worth_drawing
        else "",
        overdue=due is not None and due < clock.today(),
        private=access.sees_private(visitor(), project),
    )


def certificate(project: Project) -> Response:
    return document(project.id, project.stock_year or abort(404), "certificate")


def _accepted(project_id: int, year: int) -> EntityReport:
    project = visible_project(project_id, Kind.ENTITY)
    return db.session.get(EntityReport, (project.id, year)) or abort(404)


@blueprint.get("/projects/<int:project_id>/reports/<int:year>")
@public
def report(project_id: int, year: int) -> Response:
    accepted = _accepted(project_id, year)
    return page(
        "entities/report.html",
        project=accepted.project,
        accepted=accepted,
        revision=accepted.revision,
        report=accepted.revision.read(Report),
    )


@blueprint.get("/projects/<int:project_id>/reports/<int:year>/<any(report, certificate):name>.pdf")
@public
def document(project_id: int, year: int, name: str) -> Response:
    kind = documents.REPORT if name == "report" else documents.CERTIFICATE
    return send_document(documents.document_of(kind, _accepted(project_id, year)))


@blueprint.get("/projects/<int:project_id>/reports/<int:year>/inventory.xlsx")
@public
def workbook(project_id: int, year: int) -> Response:
    accepted = _accepted(project_id, year)
    inventory = accepted.revision.read(Report).inputs.inventory
    return send_inventory(inventory, f"{accepted.project.reference}-inventory-{year}.xlsx")


@blueprint.route("/admin/entity-reports/<int:revision_id>", methods=["GET", "POST"])
@staff_only
def accept(revision_id: int) -> Response:
    revision, form = load(Revision, revision_id), Form()
    project = visible_project(revision.project_id, Kind.ENTITY)
    if request.method == "POST":
        with errors_shown_on(form):
            row = reports.accept(me(), revision)
            there = url_for(".report", project_id=project.id, year=row.year)
            return done(f"The {row.year} report is accepted, and public.", there)
    return page(
        "entities/accept.html",
        project=project,
        revision=revision,
        form=form,
        obstacle=revisions.obstacle_to_accepting(revision),
        **verifying.figures(revision),
    )
