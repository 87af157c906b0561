"""An accepted year's two signed documents."""

from portal.carbon.documents.entity_report import figures_of
from portal.carbon.entities.report import Report
from portal.formats import day
from portal.models.documents import Document
from portal.models.entities import EntityReport
from portal.registry.documents import DocumentType, Draft, Standing, State


def _standing(document: Document) -> Standing:
    latest = document.project.stock_year
    later = f"The entity has since reported up to {latest}." if document.key[-4:] != str(latest) else ""
    return Standing(State.VALID, later)


REPORT = DocumentType("entity_report", "Annual report", "entities/pdf/report.html", _standing)
CERTIFICATE = DocumentType(
    "entity_certificate", "Reporting certificate", "entities/pdf/certificate.html", _standing
)


def document_of(kind: DocumentType, accepted: EntityReport) -> Document:
    def draft() -> Draft:
        revision = accepted.revision
        report = revision.read(Report)
        facts = {
            "Entity": accepted.project.landowner_name,
            "Report year": str(accepted.year),
            f"{revision.scope.title} by": revision.body.name,
            "Accepted": day(accepted.accepted_at),
        }
        context = {"accepted": accepted, "report": report, "revision": revision}
        return Draft(report.inputs, figures_of(report.results), facts, context)

    return kind.obtain(f"{accepted.project_id}-{accepted.year}", accepted.project, draft)
