"""Freezing a year's report for its verifier, and its acceptance by staff."""

from datetime import date

from sqlalchemy import select

from portal import clock
from portal.carbon.entities import readiness
from portal.carbon.entities.readiness import Obstacle, Part
from portal.carbon.entities.report import Draft, Report, ReportInputs, ReportResults
from portal.errors import Refused
from portal.formats import day, tonnes, tons
from portal.models.base import db
from portal.models.entities import Entity, EntityReport
from portal.models.projects import Project
from portal.models.users import User
from portal.models.verification import Body, Revision
from portal.registry import audit, projects, uploads
from portal.registry.entities import drafts, verifying
from portal.registry.entities.wording import items_of
from portal.registry.transactions import operation
from portal.registry.verification import revisions


def accepted(project: Project) -> list[EntityReport]:
    """Oldest first."""
    mine = select(EntityReport).where(EntityReport.project_id == project.id)
    return list(db.session.scalars(mine.order_by(EntityReport.year)))


def obstacles(entity: Entity, inputs: ReportInputs, results: ReportResults) -> list[Obstacle]:
    found = readiness.obstacles(inputs, results)
    if not uploads.files_of(entity.project, uploads.MAP):
        found.insert(0, Obstacle(Part.MAP, "Add a map of the forest."))
    if entity.year >= clock.today().year:
        opens = day(date(entity.year + 1, 1, 1))
        found.append(Obstacle(Part.CALENDAR, f"The year is not over. You can send this report from {opens}."))
    return found


@operation
def freeze(actor: User, entity: Entity, body: Body, seen: str, *, verify_anyway: bool = False) -> Revision:
    """Mark the report “verification ready”. An entity may ask for full verification in a review year."""
    drafts.require_editable(actor, entity, seen)
    inputs = drafts.inputs_of(entity)
    report = Report(inputs, readiness.compute_so_far(inputs))
    if found := obstacles(entity, inputs, report.results):
        raise Refused(" ".join(obstacle.message for obstacle in found))
    scope = verifying.scope_of(report, full=report.results.verification_year or verify_anyway)
    return revisions.submit(actor, entity.project, body, report, items_of(report), scope, entity.year)


@operation
def accept(actor: User, revision: Revision) -> EntityReport:
    """Put the year on the public record, and open the next."""
    revisions.accept(actor, revision)
    drafts.require_programme()
    project, entity = revision.project, drafts.entity_of(revision.project)
    report = revision.read(Report)
    inputs, results = report.inputs, report.results
    row = EntityReport(
        project=project,
        year=inputs.year,
        revision=revision,
        summary=inputs.summary,
        baseline=inputs.baseline,
        results=results,
    )
    db.session.add(row)
    project.acres, project.stock_tco2e, project.stock_year = inputs.summary.acres, results.tco2, inputs.year
    entity.year, entity.draft, entity.brought_forward = inputs.year + 1, Draft(), results.carried_forward
    entity.edition += 1
    if not project.is_public:
        projects.mark_registered(actor, project, {"first_year": inputs.year})
    facts = {
        "report_year": inputs.year,
        "revision_sha256": revision.digest,
        "tons_c": results.tons_c,
        "emissions_tco2": results.emissions_tco2,
    }
    audit.record(actor, project, "entity.accepted", f"Accepted {revision.label}.", public=facts)
    projects.tell_people(project, f"{inputs.year} report accepted", _acceptance_letter(report))
    return row


def _acceptance_letter(report: Report) -> str:
    results = report.results
    lines = [
        f"The registry accepted your {report.inputs.year} report: stocks of {tons(results.tons_c)} metric tons "
        f"of carbon, and emissions of {tonnes(results.emissions_tco2)} metric tons of CO2. "
        "The report and its certificate are now public."
    ]
    if results.resampling:
        lines.append(f"After your loss, new plots must be measured by {day(results.resampling.due)}.")
    if results.baseline_needs_revising:
        lines.append("Unforeseen changes now add up to 10% or more of your stocks. Revise your baseline.")
    return "\n\n".join(lines)
