"""The activity report of a project or one parcel, as a page, CSV and PDF."""

from typing import Any

from flask import Blueprint, Response, render_template

from portal.blueprints.common.access import parcel_of, public, visible_project
from portal.blueprints.common.paging import Paging
from portal.blueprints.common.responses import download, page
from portal.blueprints.forests.record import PARCELS_SHOWN, pool_chart
from portal.files.pdf import render_pdf
from portal.files.spreadsheets import MEDIA_TYPES, spreadsheet
from portal.models.base import db
from portal.models.projects import Kind, Project
from portal.registry.forests import years
from portal.registry.forests.activity import COLUMNS, parcel_activity, project_activity
from portal.registry.forests.timeline import holdings, timeline
from portal.registry.transactions import until_next_change

blueprint = Blueprint("activity", __name__, url_prefix="/projects/<int:project_id>")

EVENTS_A_PAGE = 40
EVENTS_IN_PDF = 200


def _report(project: Project, number: int | None) -> dict[str, Any]:
    parcel = None if number is None else parcel_of(project, number)
    activity, events = (
        parcel_activity(parcel) if parcel else project_activity(project),
        years.events_of(project),
    )
    land = [held for held in holdings(project, events) if parcel in (None, held.parcel)]
    columns = dict(COLUMNS)
    if not any(year.row.added for year in activity.years[1:]):
        del columns["added"]
    return {
        "project": project,
        "parcel": parcel,
        "activity": activity,
        "columns": columns,
        "land": land,
        "entries": timeline(project, events, activity, {held.parcel.id: held.parcel.label for held in land}),
        "chart": pool_chart("Carbon stock by pool and year", activity),
    }


def _file_name(project: Project, number: int | None, extension: str) -> str:
    return f"{project.reference}{f'-parcel-{number}' if number else ''}-activity.{extension}"


@blueprint.get("/activity")
@blueprint.get("/parcels/<int:number>/activity")
@public
def report(project_id: int, number: int | None = None) -> Response:
    context = _report(visible_project(project_id, Kind.FOREST), number)
    paging = Paging.asked(len(context["entries"]), EVENTS_A_PAGE)
    return page("years/activity.html", **context, paging=paging, parcels_shown=PARCELS_SHOWN)


@blueprint.get("/activity.csv")
@blueprint.get("/parcels/<int:number>/activity.csv")
@public
def as_csv(project_id: int, number: int | None = None) -> Response:
    project = visible_project(project_id, Kind.FOREST)
    activity = project_activity(project) if number is None else parcel_activity(parcel_of(project, number))
    headings = ["year", "status", "acres", *(f"{name}_tco2e" for name in (*COLUMNS, "corrected_stock"))]
    rows = [list(year.as_record().values()) for year in activity.years]
    return download(
        spreadsheet("csv", headings, rows), _file_name(project, number, "csv"), MEDIA_TYPES["csv"]
    )


@blueprint.get("/activity.pdf")
@blueprint.get("/parcels/<int:number>/activity.pdf")
@public
def as_pdf(project_id: int, number: int | None = None) -> Response:
    project = visible_project(project_id, Kind.FOREST)
    return download(_pdf(project.id, number), _file_name(project, number, "pdf"))


@until_next_change
def _pdf(project_id: int, number: int | None) -> bytes:
    context = _report(db.session.get_one(Project, project_id), number)
    return render_pdf(render_template("years/activity_pdf.html", **context, events_shown=EVENTS_IN_PDF))
