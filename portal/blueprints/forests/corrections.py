from decimal import Decimal
from typing import Any

from flask import Blueprint, Response, request

from portal.blueprints.common.access import me, parcel_of, staff_only, visible_project
from portal.blueprints.common.fields import Hidden, LongText, Number, Password, Text
from portal.blueprints.common.forms import Form, errors_shown_on
from portal.blueprints.common.responses import done, page
from portal.carbon.units import ZERO, rounded
from portal.errors import InputError
from portal.models.forests.years import Correction, Pools
from portal.models.parcels import Parcel
from portal.models.projects import Kind
from portal.registry import codes, passwords
from portal.registry.forests import corrections

blueprint = Blueprint("corrections", __name__)

PER_ACRE = "tons an acre"


class CorrectionForm(Form):
    acres = Number("Area", unit="acres", places=2)
    stem = Number(
        "Stems", unit=PER_ACRE, hint="Short tons of carbon, as are the next two. Roots are a quarter of this."
    )
    soil = Number("Soil", unit=PER_ACRE)
    products = Number("Products", unit="tons in all")
    reason = LongText("Reason", longest=1000, hint="It is public, so leave out private details.")
    password = Password("Your password", optional=True, autocomplete="current-password")
    code = Text("One-time code", optional=True, width="short", autocomplete="one-time-code")
    seen = Hidden()


def _as_typed(old: Pools) -> dict[str, Decimal]:
    stem, soil = (
        rounded(tons / old.acres, 6) if old.acres else ZERO for tons in (old.above_ground, old.soil)
    )
    return {"acres": old.acres, "stem": stem, "soil": soil, "products": old.products}


def _sign(form: CorrectionForm, parcel: Parcel, new: Correction) -> None:
    if not form.password.data:
        raise InputError("Enter your password to sign the correction.", field="password")
    passwords.authenticate(me().username, form.password.data)
    codes.confirm(me(), form.code.data)
    corrections.correct(me(), parcel, new, form.reason.data, form.seen.data)


@blueprint.route(
    "/admin/projects/<int:project_id>/parcels/<int:number>/correct/<int:year>", methods=["GET", "POST"]
)
@staff_only
def correct(project_id: int, number: int, year: int) -> Response:
    project = visible_project(project_id, Kind.FOREST)
    parcel = parcel_of(project, number)
    old = corrections.standing_figures(parcel, year)
    form, new, seal = CorrectionForm(data=_as_typed(old)), None, ""
    if form.validate_on_submit():
        with errors_shown_on(form):
            new = corrections.restated(
                parcel, year, form.acres.data, form.stem.data, form.soil.data, form.products.data
            )
            seal = corrections.seal(parcel, new)
            if "sign" in request.form:
                _sign(form, parcel, new)
                return done(f"{year} is corrected.", f"/projects/{project.id}/activity")
    context: dict[str, Any] = {
        "project": project,
        "parcel": parcel,
        "year": year,
        "old": old,
        "new": new,
        "seal": seal,
    }
    return page("years/correction.html", form=form, needs_code=codes.enabled(me()), **context)
