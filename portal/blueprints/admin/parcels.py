from dataclasses import asdict

import msgspec
from flask import Blueprint, Response, request, url_for

from portal.blueprints.common.access import me, parcel_of, staff_only, visible_project
from portal.blueprints.common.fields import Hidden, LongText
from portal.blueprints.common.forms import errors_shown_on
from portal.blueprints.common.responses import done, page
from portal.blueprints.forests.application_forms import ParcelForm
from portal.models.projects import Kind
from portal.registry.forests.land_corrections import correct_land
from portal.registry.parcels import Land, land_of
from portal.registry.transactions import fingerprint

blueprint = Blueprint("admin_parcels", __name__, url_prefix="/admin/projects")


class LandForm(ParcelForm):
    seen = Hidden()
    reason = LongText("Reason", hint="It goes into the audit trail, and is emailed to the project's people.")


@blueprint.route("/<int:project_id>/parcels/<int:number>/land", methods=["GET", "POST"])
@staff_only
def correct(project_id: int, number: int) -> Response:
    parcel = parcel_of(visible_project(project_id, Kind.FOREST), number)
    form = LandForm(data=asdict(land_of(parcel)), seen=fingerprint(land_of(parcel)))
    if "then" not in request.args and form.validate_on_submit():
        with errors_shown_on(form):
            correct_land(me(), parcel, msgspec.convert(form.data, Land), form.reason.data, form.seen.data)
            return done(
                f"{parcel.label} is corrected.", url_for("admin_projects.manage", project_id=project_id)
            )
    return page("admin/parcel.html", parcel=parcel, form=form)
