from datetime import timedelta

from flask import Blueprint, Response, get_template_attribute, make_response, request

from portal.blueprints.common.access import public, visible_project, visitor
from portal.blueprints.common.paging import paged
from portal.blueprints.common.responses import go_back, page, wants_partial
from portal.blueprints.common.submissions import repeatable
from portal.registry import favorites, search
from portal.registry.context import settings

blueprint = Blueprint("favorites", __name__)


@blueprint.app_template_global()
def favorite_ids() -> list[int]:
    user = visitor()
    return favorites.saved_by(user) if user else favorites.ids_in(request.cookies.get(favorites.COOKIE, ""))


def picked_ids() -> list[int]:
    """The projects chosen for comparison. They travel in the address, from one page of results to the next."""
    return favorites.ids_in(request.args.get("pick", ""))[: search.MOST_COMPARED]


@blueprint.get("/favorites")
@public
def listing() -> Response:
    saved = paged(search.public_projects(favorite_ids()))
    picked = search.in_order(picked_ids())
    return page("projects/favorites.html", partial="projects/_results.html", found=saved, picked=picked)


@blueprint.post("/favorites/<int:project_id>/<any(add, remove):change>")
@public
@repeatable
def change(project_id: int, change: str) -> Response:
    project, user, saved = visible_project(project_id), visitor(), change == "add"
    button = get_template_attribute("projects/_favorite.html", "favorite_button")
    response = (
        make_response(button(project.id, project.name, saved)) if wants_partial() else go_back("/favorites")
    )
    if user and saved:
        favorites.keep(user, [project.id])
    elif user:
        favorites.drop(user, project.id)
    else:
        ids = [each for each in favorite_ids() if each != project.id] + [project.id] * saved
        response.set_cookie(
            favorites.COOKIE,
            ".".join(map(str, ids[-favorites.MOST_IN_COOKIE :])),
            max_age=timedelta(days=365),
            httponly=True,
            samesite="Lax",
            secure=settings().uses_https,
        )
    return response
