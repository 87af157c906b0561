"""The administrator's pages: the material library and the waiver of the cut-off date."""

from flask import Response, url_for

from portal.blueprints.buildings.answer_forms import WaiverForm
from portal.blueprints.buildings.line_forms import LibraryForm
from portal.blueprints.buildings.shared import blueprint, own_building
from portal.blueprints.common.access import me, staff_only
from portal.blueprints.common.forms import errors_flashed, errors_shown_on
from portal.blueprints.common.responses import done, go_to, page
from portal.registry.buildings import answers, claims, library


@blueprint.route("/admin/materials", methods=["GET", "POST"])
@staff_only
def staff_library() -> Response:
    form = LibraryForm()
    if form.validate_on_submit():
        with errors_shown_on(form):
            library.add_material(me(), form.entry())
            return done(f"Added {form.material.data} to the library.", url_for(".staff_library"))
    return page("buildings/staff_library.html", form=form, added=library.added_materials())


@blueprint.post("/admin/materials/<int:material_id>/remove")
@staff_only
def remove_material(material_id: int) -> Response:
    with errors_flashed():
        library.remove_material(me(), material_id)
        return done("It was removed. Lines that use it keep their factors.", url_for(".staff_library"))
    return go_to(url_for(".staff_library"))


@blueprint.get("/admin/prototypes")
@staff_only
def prototypes() -> Response:
    return page("buildings/prototypes.html", values=library.prototype_values())


@blueprint.route("/admin/buildings/<int:project_id>/waiver", methods=["GET", "POST"])
@staff_only
def waiver(project_id: int) -> Response:
    project = own_building(project_id)
    form = WaiverForm(seen=answers.state_of(project, "site"))
    if form.validate_on_submit():
        with errors_shown_on(form):
            answers.waive_date(me(), project, form.reason.data, form.seen.data)
            return done("The waiver was recorded.", f"/admin/projects/{project.id}")
    return page("buildings/waiver.html", project=project, form=form, site=claims.building_of(project).site)
