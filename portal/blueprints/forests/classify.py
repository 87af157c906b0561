"""Classifying a project's parcels."""

from urllib.parse import urlencode

from flask import Blueprint, Response, request, url_for
from werkzeug.datastructures import MultiDict

from portal.blueprints.common.access import logged_in, me, own_project, parcel_of
from portal.blueprints.common.responses import go_to, page, wants_partial
from portal.blueprints.forests.classify_forms import answers_of, form_for
from portal.blueprints.forests.sign_off import SignOff
from portal.blueprints.imports.prefill import with_imports
from portal.models.base import db
from portal.models.forests.years import ParcelRecord
from portal.models.parcels import Parcel
from portal.models.projects import Kind, Method
from portal.models.users import User
from portal.registry import applications, boundaries
from portal.registry.forests import classification, signing, years
from portal.registry.forests.figures import figures_of
from portal.registry.parcels import parcels_of

blueprint = Blueprint("classify", __name__, url_prefix="/projects/<int:project_id>")

_UPLOAD_PAGES = {"cruise": "cruises.upload", "projection": "cruises.projection"}


@blueprint.get("/classify")
@logged_in
def parcels(project_id: int) -> Response:
    project = own_project(project_id, kind=Kind.FOREST)
    return page(
        "forests/parcels.html",
        project=project,
        parcels=parcels_of(project),
        signed={signature.parcel_id: signature for signature in classification.signatures_in_force(project)},
        records={record.parcel_id: record for record in years.records_of(project)},
        requests=signing.requests_of(project),
        unmapped=[] if project.maps_received_on else boundaries.parcels_without_map(project),
        prepares=bool(project.parts_of(me()) & set(signing.PREPARERS)),
    )


@blueprint.route("/parcels/<int:number>/classify", methods=["GET", "POST"])
@logged_in
def parcel(project_id: int, number: int) -> Response:
    parcel = parcel_of(own_project(project_id, *signing.PREPARERS, kind=Kind.FOREST), number)
    classification.require_open(parcel)
    panel = SignOff(parcel, classification.SUBJECT)
    if response := _to_upload(parcel, panel):
        return response
    estimate = {} if panel.answers else _estimate(parcel)
    answers = panel.answers or MultiDict(estimate) or _first_answers(parcel)
    form = form_for(parcel, with_imports(parcel, answers))
    if form.validate():
        panel.show(form.statement)
    if request.method == "GET" or wants_partial():
        form.hush()

    def sign(forester: User, seen: str) -> None:
        classification.classify(me(), forester, parcel, form.classification(), seen)

    map_page = url_for("boundaries.parcel_map", project_id=project_id, number=number)
    if response := panel.respond(sign, signed=map_page, sent=url_for(".parcels", project_id=project_id)):
        return response
    name = "inventory" if parcel.project.method is Method.INVENTORY else "tables"
    figures = form.statement and figures_of(form.statement)
    context = {"form": form, "panel": panel, "parcel": parcel, "figures": figures, "estimate": estimate}
    return page(f"forests/classify_{name}.html", partial=f"forests/_{name}_figures.html", **context)


def _to_upload(parcel: Parcel, panel: SignOff) -> Response | None:
    """If an upload button was pressed. What was typed travels in the address to come back to."""
    endpoint = _UPLOAD_PAGES.get(request.form.get("action", ""))
    if endpoint is None:
        return None
    back = f"{request.path}?{urlencode(panel.typed())}"
    return go_to(url_for(endpoint, project_id=parcel.project_id, number=parcel.number, next=back))


def _estimate(parcel: Parcel) -> dict[str, str]:
    """What the applicant told the estimator, until a forester has signed something better."""
    return {} if years.records_of(parcel.project) else applications.estimate_of(parcel.project)


def _first_answers(parcel: Parcel) -> "MultiDict[str, str]":
    """What was signed before, or else the other parcels' starting year."""
    if record := db.session.get(ParcelRecord, parcel.id):
        return answers_of(record.classification)
    if parcel.project.is_public:
        return MultiDict({"start_year": str(years.earliest_start_year(parcel.project))})
    others = years.records_of(parcel.project)
    return MultiDict({"start_year": str(others[-1].start_year)} if others else {})
