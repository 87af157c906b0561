"""A forest project's public page, its parcels, and the working behind its figures."""

from collections.abc import Sequence
from decimal import Decimal

from flask import Blueprint, Response, abort, render_template, request
from markupsafe import Markup

from portal import formats
from portal.blueprints.common.access import LARGEST_ID, public, visible_project
from portal.blueprints.common.paging import Paging, paged
from portal.blueprints.common.programme import Comparison
from portal.blueprints.common.responses import page
from portal.carbon.forests.products import stored_fraction
from portal.carbon.forests.wood import ROOT_SHARE
from portal.carbon.units import TONNES_PER_SHORT_TON, tco2e
from portal.drawing.charts import Line, stacked_chart
from portal.drawing.georgia import georgia_map
from portal.models.base import db
from portal.models.forests.years import ParcelRecord
from portal.models.parcels import Parcel
from portal.models.projects import Kind, Project
from portal.registry import boundaries
from portal.registry.enquiries import takes_enquiries
from portal.registry.forests import workings, years
from portal.registry.forests.activity import COLUMNS, Activity, activities, project_activity
from portal.registry.forests.timeline import holdings, timeline
from portal.registry.transactions import until_next_change

blueprint = Blueprint("record", __name__, url_prefix="/projects/<int:project_id>")

POOLS = ("above_ground", "below_ground", "soil", "products")
PARCELS_SHOWN = 25
EVENTS_SHOWN = 4
WORKINGS_A_PAGE = 5


@blueprint.app_template_filter()
def as_tco2e(short_tons_c: Decimal | None) -> str:
    return formats.tonnes(None if short_tons_c is None else tco2e(short_tons_c))


def pool_chart(title: str, activity: Activity) -> Markup:
    pools = {COLUMNS[pool]: [tco2e(getattr(year.row, pool)) for year in activity.years] for pool in POOLS}
    return stacked_chart(
        title, [year.year for year in activity.years], pools, projected_from=activity.projected_from
    )


def show(project: Project) -> Response:
    record = _public_record(project.id)
    return page("years/project.html", project=project, record=record, enquiries=takes_enquiries(project))


@until_next_change
def _public_record(project_id: int) -> Markup:
    """The part of the page that is the same for every visitor."""
    project = db.session.get_one(Project, project_id)
    activity, events = project_activity(project), years.events_of(project)
    land = holdings(project, events)
    points = [(held.parcel.latitude, held.parcel.longitude) for held in land[:PARCELS_SHOWN] if held.acres]
    labels = {held.parcel.id: held.parcel.label for held in land}
    return Markup(
        render_template(
            "years/_record.html",
            project=project,
            activity=activity,
            land=land,
            parcels_shown=PARCELS_SHOWN,
            entries=timeline(project, events, activity, labels)[:EVENTS_SHOWN],
            chart=pool_chart("Carbon stock by pool and year", activity),
            state_map=georgia_map("Where the project lies in Georgia", project.counties, points),
            parcel_map=boundaries.project_map(project),
        )
    )


def compare(projects: Sequence[Project]) -> dict[int, Comparison]:
    found = activities([project.id for project in projects])
    return {project.id: _comparison(project, found[project.id]) for project in projects}


def _comparison(project: Project, activity: Activity) -> Comparison:
    facts = {}
    if latest := activity.latest:
        figures = latest.figures()
        facts["Registered years"] = f"{activity.years[0].year} to {latest.year}"
        for name in (*POOLS, "cumulative_activity"):
            facts[COLUMNS[name]] = f"{formats.tonnes(figures[name])} tCO2e"
        if latest.row.acres:
            facts["Stock an acre"] = f"{as_tco2e(latest.best_stock / latest.row.acres)} tCO2e"
    stocks = {year.year: tco2e(year.best_stock) for year in activity.years}
    return Comparison(facts, Line(project.name, stocks, activity.projected_from))


@blueprint.get("/parcels")
@public
def parcels(project_id: int) -> Response:
    project = visible_project(project_id, Kind.FOREST)
    land = holdings(project, years.events_of(project))
    paging = Paging.asked(len(land), PARCELS_SHOWN)
    return page(
        "years/parcels.html", project=project, land=land[paging.offset :][: paging.size], paging=paging
    )


@blueprint.get("/working")
@public
def working(project_id: int) -> Response:
    project = visible_project(project_id, Kind.FOREST)
    activity = project_activity(project)
    by_year = {each.year: each for each in activity.years}
    usual = project.stock_year or activity.projected_from or 0
    shown = by_year.get(request.args.get("year", usual, type=int)) or abort(404)
    records = workings.records_in(project, shown.year)
    if number := request.args.get("parcel", type=int):
        records = records.where(ParcelRecord.parcel.has(Parcel.number == min(abs(number), LARGEST_ID)))
    chosen = paged(records, WORKINGS_A_PAGE)
    return page(
        "years/working.html",
        project=project,
        activity=activity,
        shown=shown,
        parcels=workings.workings_of(project, chosen.rows, shown.year),
        paging=chosen.paging,
        stored_fraction=stored_fraction,
        root_share=ROOT_SHARE,
        tonnes_per_short_ton=TONNES_PER_SHORT_TON,
    )
