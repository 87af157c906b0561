"""Attachments."""

from flask import Response

from portal.blueprints.buildings.answer_forms import AttachmentForm
from portal.blueprints.buildings.shared import blueprint, editable_building, may_edit, own_building, path_to
from portal.blueprints.common.access import logged_in, me
from portal.blueprints.common.forms import errors_flashed, errors_shown_on
from portal.blueprints.common.responses import done, go_to, page
from portal.carbon.buildings.claim import Evidence
from portal.files.buildings.openepd import is_json, read_epd
from portal.registry.buildings import attachments, claims
from portal.registry.buildings.describe import factors_in_words
from portal.registry.verification.bodies import TEAM


@blueprint.route("/buildings/<int:project_id>/files", methods=["GET", "POST"])
@logged_in
def files(project_id: int) -> Response:
    project, form = own_building(project_id), AttachmentForm()
    editable = may_edit(project)
    if not editable:
        form.kind.options = [Evidence.OCCUPANCY]
    if form.validate_on_submit():
        with errors_shown_on(form):
            upload, material = form.file.data, None
            if form.kind.data is Evidence.EPD and is_json(upload.content):
                material = read_epd(upload.content, excludes_biogenic=form.excludes_biogenic.data)
            attachments.attach(me(), project, form.kind.data, upload, material)
            return done(f"Attached {upload.name}.", path_to("files", project))
    return page(
        "buildings/files.html",
        project=project,
        form=form,
        attachments=claims.attachments_of(project),
        editable=editable,
        may_attach=bool(project.parts_of(me()) & set(TEAM)) and not project.is_public,
        factors_in_words=factors_in_words,
    )


@blueprint.post("/buildings/<int:project_id>/files/<int:file_id>/remove")
@logged_in
def remove_file(project_id: int, file_id: int) -> Response:
    project = editable_building(project_id)
    with errors_flashed():
        attachments.detach(me(), project, file_id)
        return done("The file was removed from the claim.", path_to("files", project))
    return go_to(path_to("files", project))
