"""Fills a forest application's parcels from a boundary file, so that nobody types coordinates."""

from flask import Blueprint, Response, abort, url_for

from portal.blueprints.apply.wizard import load_application
from portal.blueprints.common.access import limit, public
from portal.blueprints.common.fields import File, Radios
from portal.blueprints.common.forms import Form, errors_shown_on
from portal.blueprints.common.responses import done, page
from portal.blueprints.forests.application import parcel_count, typed_from_offers
from portal.errors import InputError
from portal.formats import counted
from portal.models.projects import Kind
from portal.registry import applications, boundaries

blueprint = Blueprint("apply_boundary", __name__)


class BoundaryForm(Form):
    file = File(
        "Boundary file",
        hint="A zipped shapefile in any projection, KML, KMZ or GeoJSON.",
        accept=[".zip", ".kml", ".kmz", ".geojson", ".json"],
    )
    together = Radios(
        "If the file holds several areas",
        {
            True: "Together they are this one parcel",
            False: "Each is a parcel: fill this one and those after it",
        },
        default=True,
    )


@blueprint.route("/apply/<token>/step/parcel-<int(min=1):number>/map", methods=["GET", "POST"])
@public
def fill(token: str, number: int) -> Response:
    application, form = load_application(token), BoundaryForm()
    if application.kind is not Kind.FOREST or number > parcel_count(application.typed):
        abort(404)
    parcel_url = url_for("apply.answer", token=token, key=f"parcel-{number}")
    if form.validate_on_submit():
        with errors_shown_on(form):
            limit("uploads")
            try:
                offers = boundaries.offers(form.file.data, together=form.together.data)
            except InputError as error:
                raise InputError(error.message, field="file") from error
            applications.save_draft(
                application, typed_from_offers(application.typed, number, offers), form.file.data
            )
            filled = f"We measured {counted(len(offers), 'parcel')} from {form.file.data.name}."
            return done(f"{filled} Check the acres against your deed, and add its book and page.", parcel_url)
    return page("apply/boundary.html", form=form, number=number, parcel_url=parcel_url)
