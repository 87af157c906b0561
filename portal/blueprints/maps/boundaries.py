"""Adding a parcel's map, and choosing its boundary from a map with several areas."""

from flask import Blueprint, Response, abort, request, url_for

from portal import formats
from portal.blueprints.common import fields
from portal.blueprints.common.access import load, logged_in, me, own_project, parcel_of
from portal.blueprints.common.forms import Form, errors_shown_on
from portal.blueprints.common.responses import done, page
from portal.drawing import parcels as drawings
from portal.files.maps import is_picture
from portal.models.base import db
from portal.models.boundaries import Boundary
from portal.models.parcels import Parcel
from portal.models.projects import Kind
from portal.models.uploads import StoredFile
from portal.registry import boundaries, conflicts, uploads
from portal.registry.uploads import MAP

blueprint = Blueprint(
    "boundaries", __name__, url_prefix="/projects/<int:project_id>/parcels/<int:number>/map"
)


class MapForm(Form):
    file = fields.File(
        "Map file",
        accept=(".zip", ".kml", ".kmz", ".geojson", ".json", ".pdf", "image/*"),
        hint="A zipped shapefile, KML, KMZ or GeoJSON gives a boundary. A PDF or picture is kept as it is.",
    )


class AreasForm(Form):
    areas = fields.Checks("Which areas make up this parcel?", missing="Choose at least one of the areas.")


@blueprint.route("", methods=["GET", "POST"])
@logged_in
def parcel_map(project_id: int, number: int) -> Response:
    parcel = parcel_of(own_project(project_id, kind=Kind.FOREST), number)
    form = MapForm()
    if form.validate_on_submit():
        with errors_shown_on(form):
            if several := boundaries.upload_map(me(), parcel, form.file.data):
                return done(
                    "The map is saved. It has several areas.", _url("choose", parcel, file_id=several.id)
                )
            kept = "as an attachment" if is_picture(form.file.data.content) else "as the parcel's boundary"
            return done(f"The map is saved {kept}.", _url("parcel_map", parcel))
    boundary = db.session.get(Boundary, parcel.id)
    return page(
        "maps/parcel.html",
        form=form,
        parcel=parcel,
        boundary=boundary,
        drawing=boundary and drawings.parcel_map(f"Boundary of {parcel.label}", [boundary.sketch]),
        conflicts=[
            each for each in conflicts.conflicts_of(parcel.project) if parcel in (each.parcel, each.other)
        ],
        files=uploads.files_of(parcel.project, MAP),
        with_areas=boundaries.maps_with_areas(parcel.project),
    )


@blueprint.route("/<int:file_id>", methods=["GET", "POST"])
@logged_in
def choose(project_id: int, number: int, file_id: int) -> Response:
    from portal.files.maps.land import sketch

    parcel = parcel_of(own_project(project_id, kind=Kind.FOREST), number)
    stored = load(StoredFile, file_id)
    if (stored.project_id, stored.purpose) != (project_id, MAP):
        abort(404)
    found = boundaries.read(stored.content)
    numbered = dict(enumerate(found.features, 1))
    form = AreasForm(data={"areas": list(numbered) if "all" in request.args else []})
    form.areas.options = {
        n: f"{n}. {each.name}, {formats.acres(each.acres)} acres" for n, each in numbered.items()
    }
    if form.validate_on_submit():
        with errors_shown_on(form):
            boundaries.set_boundary(me(), parcel, stored, found.land(n - 1 for n in form.areas.data))
            return done("The boundary is saved.", _url("parcel_map", parcel))
    shapes = [sketch(str(n), feature.area) for n, feature in numbered.items()]
    drawing = drawings.parcel_map(f"The numbered areas in {stored.name}", shapes)
    return page("maps/choose.html", form=form, parcel=parcel, stored=stored, found=found, drawing=drawing)


def _url(endpoint: str, parcel: Parcel, file_id: int | None = None) -> str:
    return url_for(f".{endpoint}", project_id=parcel.project_id, number=parcel.number, file_id=file_id)
