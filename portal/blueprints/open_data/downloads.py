"""Searches and the whole registry as files. All are streamed."""

from flask import Blueprint, Response

from portal.blueprints.common.access import public
from portal.blueprints.common.responses import download
from portal.registry.open_data import cad_trust, offsets_db

blueprint = Blueprint("downloads", __name__)


@blueprint.get("/data/offsets-db.zip")
@public
def offsets() -> Response:
    return download(offsets_db.export(), "offsets-db.zip")


@blueprint.get("/data/cad-trust.json")
@public
def trust() -> Response:
    return download(cad_trust.export(), "cad-trust.json")
