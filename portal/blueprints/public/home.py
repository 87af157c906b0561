from flask import Blueprint, Response, jsonify

from portal.blueprints.common.access import public
from portal.blueprints.common.paging import paged
from portal.blueprints.common.responses import page
from portal.drawing.georgia import county_map
from portal.models.projects import Kind
from portal.registry import content, database, search, users
from portal.registry.transactions import until_next_change

blueprint = Blueprint("home", __name__)


@until_next_change
def _county_map() -> str:
    counts = search.projects_by_county()
    return county_map("Registered projects by county", counts, unit="Projects") if counts else ""


@blueprint.get("/")
@public
def home() -> Response:
    return page(
        "public/home.html",
        forests=search.totals(Kind.FOREST),
        buildings=search.totals(Kind.BUILDING),
        counties=_county_map(),
        newest=search.page_of(search.Filters(), 0, 3),
        stories=content.NEWS.load()[0][:2],
    )


@blueprint.get("/news")
@public
def news() -> Response:
    stories, problem = content.NEWS.load()
    return page("public/news.html", stories=stories, problem=problem)


@blueprint.get("/contacts")
@public
def contacts() -> Response:
    people, problem = content.CONTACTS.load()
    return page("public/contacts.html", contacts=people, problem=problem)


@blueprint.get("/foresters")
@public
def foresters() -> Response:
    return page("public/foresters.html", foresters=paged(users.approved_foresters(), 100))


@blueprint.get("/calculators")
@public
def calculators() -> Response:
    return page("public/calculators.html")


@blueprint.get("/healthz")
@public
def health() -> Response:
    database.registry_values()
    return jsonify(status="ok")
