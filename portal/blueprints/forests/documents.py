"""Downloading a forest project's signed documents."""

from flask import Blueprint, Response, abort

from portal.blueprints.common.access import public, visible_project
from portal.blueprints.proof.sending import send_document
from portal.models.projects import Kind, Project, Status
from portal.registry.forests import documents

blueprint = Blueprint("forest_documents", __name__)


@blueprint.get("/projects/<int:project_id>/classification-report.pdf")
@public
def report(project_id: int) -> Response:
    project = visible_project(project_id, Kind.FOREST)
    if project.status not in (Status.CLASSIFIED, Status.REGISTERED):
        abort(
            404, "A project has a verification report once every parcel is signed, and until it is withdrawn."
        )
    return send_document(documents.report(project))


def certificate(project: Project) -> Response:
    if not project.is_public:
        abort(404, "A project has a certificate only while it is registered.")
    return send_document(documents.certificate(project))
