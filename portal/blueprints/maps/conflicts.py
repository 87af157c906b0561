"""Staff's review of a project's maps."""

from flask import Blueprint, Response, abort, url_for

from portal.blueprints.common import fields
from portal.blueprints.common.access import me, staff_only, visible_project
from portal.blueprints.common.forms import Form, errors_shown_on
from portal.blueprints.common.paging import Paging
from portal.blueprints.common.responses import done, page
from portal.models.projects import Kind
from portal.registry import boundaries, conflicts
from portal.registry.parcels import parcels_of

blueprint = Blueprint("conflicts", __name__, url_prefix="/admin")


class ResolutionForm(Form):
    reason = fields.LongText(
        "Why does this not stop registration?",
        hint="Say what you checked, such as the recorded plat. The project's people can read this.",
        missing="Say why this does not stop registration.",
    )


@blueprint.get("/overlaps")
@staff_only
def queue() -> Response:
    found = conflicts.open_conflicts()
    paging = Paging.asked(len(found))
    return page("maps/queue.html", conflicts=found[paging.offset :][: paging.size], paging=paging)


@blueprint.get("/projects/<int:project_id>/conflicts")
@staff_only
def review(project_id: int) -> Response:
    project = visible_project(project_id, Kind.FOREST)
    return page(
        "maps/review.html",
        project=project,
        conflicts=conflicts.conflicts_of(project),
        parcels=parcels_of(project),
        boundaries=boundaries.boundaries_of(project),
        without_map=boundaries.parcels_without_map(project),
        drawing=boundaries.project_map(project),
    )


@blueprint.route("/projects/<int:project_id>/conflicts/<key>", methods=["GET", "POST"])
@staff_only
def resolve(project_id: int, key: str) -> Response:
    project = visible_project(project_id, Kind.FOREST)
    conflict = conflicts.conflict_with(project, key) or abort(
        404, "That conflict is gone: its map has changed."
    )
    form = ResolutionForm()
    if form.validate_on_submit():
        with errors_shown_on(form):
            conflicts.resolve(me(), project, key, form.reason.data)
            return done("The conflict is resolved.", url_for(".review", project_id=project_id))
    drawing = (
        conflict.kind == conflicts.OVERLAP
        and conflict.other
        and boundaries.overlap_map(conflict.parcel, conflict.other)
    )
    return page("maps/resolve.html", form=form, project=project, conflict=conflict, drawing=drawing)
