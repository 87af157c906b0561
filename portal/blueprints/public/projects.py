"""A project's address, whatever its programme, and the private side of its record."""

from flask import Blueprint, Response, abort
from flask.typing import ResponseReturnValue

from portal.blueprints.common.access import load, logged_in, me, own_project, public, visible_project, visitor
from portal.blueprints.common.paging import paged
from portal.blueprints.common.responses import download, page
from portal.blueprints.programmes import programme
from portal.formats import day
from portal.models.projects import Project
from portal.models.uploads import StoredFile
from portal.registry import access, applications, audit, uploads

blueprint = Blueprint("projects", __name__)


@blueprint.get("/projects/<int:project_id>")
@public
def show(project_id: int) -> ResponseReturnValue:
    project = load(Project, project_id)
    if project.registered_at and not access.sees(visitor(), project):
        abort(410, f"{project.reference} was withdrawn on {day(project.withdrawn_at)}.")
    return programme(project.kind).page(visible_project(project_id))


@blueprint.get("/projects/<int:project_id>/certificate.pdf")
@public
def certificate(project_id: int) -> ResponseReturnValue:
    project = visible_project(project_id)
    return programme(project.kind).certificate(project)


@blueprint.get("/projects/<int:project_id>/private")
@logged_in
def private(project_id: int) -> Response:
    project = own_project(project_id)
    return page(
        "projects/private.html",
        project=project,
        application=applications.of_project(project),
        files=uploads.files_of(project),
        events=paged(audit.trail(project)),
    )


@blueprint.get("/files/<int:file_id>")
@logged_in
def file(file_id: int) -> Response:
    stored = load(StoredFile, file_id)
    if stored.project_id:
        own_project(stored.project_id)
    else:
        access.require_administrator(me())
    return download(stored.content, stored.name, "application/octet-stream")
