from functools import cache

from flask import Blueprint, Response, request
from markupsafe import Markup

from portal import formats
from portal.blueprints.common.access import public
from portal.blueprints.common.paging import Paged, Paging
from portal.blueprints.common.programme import Comparison
from portal.blueprints.common.responses import page
from portal.blueprints.programmes import programme
from portal.blueprints.public.favorites import picked_ids
from portal.drawing.charts import line_chart
from portal.errors import InputError
from portal.files.counties import COUNTY_NAMES
from portal.models.projects import Method, Project, ProjectType
from portal.registry import favorites, search
from portal.registry.context import settings

blueprint = Blueprint("search", __name__)

PAGE_SIZES = (5, 10, 15, 20, 25)
USUAL_PAGE_SIZE = 10


def _filter_menus() -> list[tuple[str, str, dict[str, str]]]:
    types = [each for each in ProjectType if each is not ProjectType.ENTITY or settings().entities]
    return [
        ("type", "Type", {each: each.label for each in types}),
        ("method", "Estimation method", {each: each.label for each in Method}),
        ("restriction", "Restriction", {name: name.capitalize() for name in search.RESTRICTIONS}),
        ("availability", "Market availability", {name: name.capitalize() for name in search.AVAILABILITIES}),
    ]


@cache
def _county_options(chosen: str | None) -> Markup:
    option = Markup("<option{}>{}</option>")
    return Markup().join(option.format(" selected" * (name == chosen), name) for name in COUNTY_NAMES)


@blueprint.get("/projects")
@public
def results() -> Response:
    filters = search.filters_from(request.args)
    size = request.args.get("per_page", type=int)
    paging = Paging.asked(search.count(filters), size if size in PAGE_SIZES else USUAL_PAGE_SIZE)
    return page(
        "projects/search.html",
        partial="projects/_results.html",
        filters=filters,
        found=Paged(search.page_of(filters, paging.offset, paging.size) if paging.total else [], paging),
        picked=search.in_order(picked_ids()),
        menus=_filter_menus(),
        county_options=_county_options,
        page_sizes=PAGE_SIZES,
    )


def _summary(project: Project) -> dict[str, str]:
    """What a search result says, for the top of the project's column."""
    facts = {"Type": project.type.label, "Participant": project.participant_name}
    facts["Where"] = formats.listed(project.counties) or "California"
    if project.method:
        facts["Landowner"], facts["Estimation method"] = project.landowner_name, project.method.label
        facts["Restriction"] = "Restricted" if project.restricted else "Unrestricted"
        facts["Market"] = "Available" if project.available else "Not available"
    if project.acres is not None:
        facts["Area"] = f"{formats.acres(project.acres)} acres"
    if project.stock_year:
        facts["Latest registered stock"] = (
            f"{formats.tonnes(project.stock_tco2e)} tCO2e in {project.stock_year}"
        )
    if project.credits_issued is not None:
        facts["Credits issued"] = formats.number(project.credits_issued)
    return facts


@blueprint.get("/compare")
@public
def compare() -> Response:
    ids = favorites.ids_in(",".join(request.args.getlist("ids")))
    if len(ids) > search.MOST_COMPARED:
        raise InputError(
            f"You can compare at most {search.MOST_COMPARED} projects, and this address has {len(ids)}."
        )
    projects = search.in_order(ids)
    columns: dict[int, Comparison] = {}
    for kind in dict.fromkeys(project.kind for project in projects):
        columns |= programme(kind).compare([project for project in projects if project.kind is kind])
    facts = {project.id: _summary(project) | columns[project.id].facts for project in projects}
    lines = [line for project in projects if (line := columns[project.id].line)]
    return page(
        "projects/compare.html",
        projects=projects,
        left_out=len(ids) - len(projects),
        facts=facts,
        labels=list(dict.fromkeys(label for column in facts.values() for label in column)),
        lines=lines,
        years=sorted({year for line in lines for year in line.values}),
        chart=line_chart("Carbon stocks of the compared projects, by year", lines),
    )
