"""Searches and the whole registry as files. All are streamed."""

from flask import Blueprint, Response, request

from portal.blueprints.common.access import limit, public, visible_project
from portal.blueprints.common.responses import download
from portal.files.spreadsheets import MEDIA_TYPES
from portal.models.projects import Kind, Project
from portal.registry import search
from portal.registry.open_data import cad_trust, offsets_db, searches

blueprint = Blueprint("downloads", __name__)

GEOJSON = "application/geo+json"


@blueprint.get("/projects.<any(csv, xlsx):extension>")
@public
def projects(extension: str) -> Response:
    table = searches.project_table(extension, search.filters_from(request.args))
    return download(table, f"projects.{extension}", MEDIA_TYPES[extension].partition(";")[0])


@blueprint.get("/projects.geojson")
@public
def boundaries() -> Response:
    conditions = search.conditions(search.filters_from(request.args))
    return download(searches.geojson(*conditions), "boundaries.geojson", GEOJSON)


@blueprint.get("/projects/<int:project_id>/boundaries.geojson")
@public
def project_boundaries(project_id: int) -> Response:
    name = f"{visible_project(project_id, Kind.FOREST).reference}.geojson"
    return download(searches.geojson(Project.id == project_id), name, GEOJSON)


@blueprint.get("/data/offsets-db.zip")
@public
def offsets() -> Response:
    limit("downloads")
    return download(offsets_db.export(), "offsets-db.zip")


@blueprint.get("/data/cad-trust.json")
@public
def trust() -> Response:
    limit("downloads")
    return download(cad_trust.export(), "cad-trust.json")
