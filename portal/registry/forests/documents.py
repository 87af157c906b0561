"""A forest project's verification report and registration certificate."""

from sqlalchemy import select
from sqlalchemy.orm import joinedload, undefer

from portal.carbon.documents import forest_certificate, forest_report
from portal.carbon.forests.tables import Source
from portal.carbon.units import ZERO, tco2e
from portal.errors import Refused
from portal.formats import day, listed
from portal.models.base import db
from portal.models.documents import Document
from portal.models.forests.years import ParcelRecord
from portal.models.projects import Project, Status
from portal.registry import boundaries
from portal.registry.documents import DocumentType, Draft, Standing, State
from portal.registry.forests.activity import Activity, ActivityYear, project_activity
from portal.registry.forests.classification import signatures_in_force, signed_statements
from portal.registry.forests.figures import figures_of, pool_chart

# A year table takes a fifth of a second to lay out, so larger projects get a line for each parcel.
MOST_PARCELS_IN_FULL = 12


def _report_standing(document: Document) -> Standing:
    if document.key != _report_key(document.project):
        return Standing(State.CORRECTED, "A parcel has been changed since, so a newer report replaces it.")
    if corrected := _corrected_years(project_activity(document.project), document):
        return Standing(State.CORRECTED, f"The registry has since corrected the figures for {corrected}.")
    if not document.project.is_public:
        return Standing(State.VALID, "The forester's signatures stand. The project is not registered yet.")
    return Standing(
        State.VALID, "The forester's signatures stand. The project's page shows any later updates."
    )


def _certificate_standing(document: Document) -> Standing:
    project = document.project
    if corrected := _corrected_years(project_activity(project), document):
        return Standing(State.CORRECTED, f"The registry has since corrected the figures for {corrected}.")
    if project.flagged or project.is_late:
        return Standing(State.VALID, "The figures stand, but the project is now out of compliance.")
    return Standing(State.VALID, "The project is registered, and these figures stand.")


REPORT = DocumentType("forest_report", "Verification report", "pdf/forest_report.html", _report_standing)
CERTIFICATE = DocumentType(
    "forest_certificate", "Registration certificate", "pdf/forest_certificate.html", _certificate_standing
)


def report(project: Project) -> Document:
    if project.status not in (Status.CLASSIFIED, Status.REGISTERED):
        raise Refused(f"This project is {project.status}, so it has no verification report.")
    return REPORT.obtain(_report_key(project), project, lambda: _report_draft(project))


def certificate(project: Project) -> Document:
    """Each newly registered year, and each correction, gives a new certificate. The earlier ones stand."""
    if not project.is_public:
        raise Refused(f"This project is {project.status}, so it has no registration certificate.")
    activity = project_activity(project)
    key = f"{project.id}-{len(activity.registered)}-{len(activity.corrections)}"
    return CERTIFICATE.obtain(key, project, lambda: _certificate_draft(project, activity))


def _report_key(project: Project) -> str:
    signed = [signature.id for signature in signatures_in_force(project)]
    return f"{project.id}-{len(signed)}-{max(signed, default=0)}"


def _corrected_years(activity: Activity, document: Document) -> str:
    return listed(sorted({str(each.year) for each in activity.corrections if each.at > document.signed_at}))


def _names(project: Project, foresters: list[str]) -> dict[str, str]:
    return {
        "Participant": project.participant_name,
        "Landowner": project.landowner_name,
        "Forester": listed(foresters),
    }


def _report_draft(project: Project) -> Draft:
    signed = signed_statements(project)
    statements = [statement for _, statement in signed]
    parcels = (
        forest_report.SignedParcel(signature.parcel.number, statement) for signature, statement in signed
    )
    rows, projected_from = forest_report.project_years(statements), min(each.signed_in for each in statements)
    in_full = len(signed) <= MOST_PARCELS_IN_FULL
    context = {
        "parcels": [
            (signature, statement, in_full and figures_of(statement)) for signature, statement in signed
        ],
        "acres": sum((statement.acres for statement in statements), ZERO),
        "rows": rows,
        "projected_from": projected_from,
        "chart": pool_chart(rows, projected_from),
        "boundaries": boundaries.project_map(project),
        "corrected": sorted({each.year for each in project_activity(project).corrections}),
        "tco2e": tco2e,
    }
    facts = _names(project, sorted({signature.forester_name for signature, _ in signed}))
    return Draft(forest_report.Inputs(tuple(parcels)), forest_report.results_of(statements), facts, context)


def _certificate_draft(project: Project, activity: Activity) -> Draft:
    first, projected = activity.years[0], activity.latest is None
    shown: list[ActivityYear] = list({year.year: year for year in (first, activity.latest or first)}.values())
    records = db.session.scalars(
        select(ParcelRecord)
        .where(ParcelRecord.project_id == project.id, ParcelRecord.start_year <= shown[-1].year)
        .options(
            undefer(ParcelRecord.classification), undefer(ParcelRecord.basis), joinedload(ParcelRecord.parcel)
        )
        .order_by(ParcelRecord.parcel_id)
    ).all()
    parcels = tuple(
        forest_certificate.RegisteredParcel(record.parcel.number, record.classification, record.basis)
        for record in records
    )
    sources = {row.source for record in records for row in record.basis.curve}
    foresters = sorted({signature.forester_name for signature in signatures_in_force(project)})
    context = {
        "shown": shown,
        "parcel_count": len(records),
        "foresters": foresters,
        "reconstructed": Source.RECONSTRUCTED in sources,
        "table_sets": sorted({record.classification.tables.name for record in records}),
    }
    return Draft(
        forest_certificate.Inputs(tuple(year.year for year in shown), projected, parcels),
        forest_certificate.results_of([year.row for year in shown], projected),
        {**_names(project, foresters), "Registered": day(project.registered_at)},
        context,
    )
