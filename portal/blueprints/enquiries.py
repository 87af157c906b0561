from flask import Blueprint, Response

from portal.blueprints.common.access import limit, public, visible_project
from portal.blueprints.common.fields import Email, LongText, Text
from portal.blueprints.common.forms import Form, errors_shown_on
from portal.blueprints.common.responses import done, page
from portal.registry import enquiries

blueprint = Blueprint("enquiries", __name__)


class EnquiryForm(Form):
    name = Text("Your name", autocomplete="name", missing="Enter your name.")
    email = Email("Your email address", autocomplete="email", missing="Enter your email address.")
    message = LongText("Message", longest=2000)


@blueprint.route("/projects/<int:project_id>/enquiry", methods=["GET", "POST"])
@public
def send(project_id: int) -> Response:
    project, form = visible_project(project_id), EnquiryForm()
    if form.validate_on_submit():
        with errors_shown_on(form):
            limit("enquiries")
            enquiries.send(project, form.name.data, form.email.data, form.message.data)
            return done("Your inquiry was sent. Any reply will come by email.", f"/projects/{project.id}")
    return page("years/enquiry.html", project=project, form=form, open=enquiries.takes_enquiries(project))
