from flask import Blueprint, Response, abort, request, url_for

from portal.blueprints.admin.people_form import people_form
from portal.blueprints.apply.wizard import GuidForm
from portal.blueprints.common.access import me, staff_only
from portal.blueprints.common.fields import LongText
from portal.blueprints.common.forms import Form, errors_shown_on
from portal.blueprints.common.paging import paged
from portal.blueprints.common.responses import done, download, go_to, page
from portal.blueprints.programmes import programme
from portal.models.applications import ApplicationStatus
from portal.registry import applications, uploads

blueprint = Blueprint("admin_applications", __name__, url_prefix="/admin/applications")

TABS = {
    ApplicationStatus.SUBMITTED: "Waiting",
    ApplicationStatus.RETURNED: "Returned",
    ApplicationStatus.ACCEPTED: "Accepted",
}


class ReturnForm(Form):
    reason = LongText(
        "Reason for returning it", hint="The applicant is emailed this, with a link to their answers."
    )


@blueprint.get("")
@staff_only
def queue() -> Response:
    form = GuidForm(request.args)
    if "guid" in request.args and form.validate() and form.application:
        return go_to(url_for(".review", guid=form.application.guid))
    status = next((each for each in TABS if each == request.args.get("status")), ApplicationStatus.SUBMITTED)
    found = paged(applications.with_status(status))
    return page("admin/applications.html", form=form, applications=found, status=status, tabs=TABS)


@blueprint.route("/<guid>", methods=["GET", "POST"])
@staff_only
def review(guid: str) -> Response:
    application = applications.by_guid(guid) or abort(404)
    chosen = programme(application.kind)
    form, return_form = people_form(application, chosen.parts), ReturnForm()
    if "reason" in request.form:
        form.process(None, seen=form.seen.object_data)
        if return_form.validate():
            with errors_shown_on(return_form):
                applications.send_back(me(), application, return_form.reason.data)
                return done(
                    "The application is returned, and the applicant has been emailed.", url_for(".queue")
                )
    elif form.validate_on_submit():
        with errors_shown_on(form):
            project = applications.accept(me(), application, form.people, chosen.create, form.seen.data)
            message = f"Created {project.reference} as Pending, and emailed its people."
            return done(message, url_for("admin_projects.manage", project_id=project.id))
    return page(
        "admin/application.html",
        form=form,
        return_form=return_form,
        application=application,
        programme=chosen,
        files=uploads.sent_with(application),
    )


@blueprint.get("/<guid>/application.xml")
@staff_only
def xml(guid: str) -> Response:
    application = applications.by_guid(guid) or abort(404)
    return download(application.xml or abort(404), f"application-{application.guid}.xml")
