"""The public list of verification bodies, and the staff pages that keep it."""

from flask import Blueprint, request, url_for
from flask.typing import ResponseReturnValue

from portal.blueprints.common.access import load, me, public, staff_only
from portal.blueprints.common.forms import errors_flashed, errors_shown_on
from portal.blueprints.common.responses import done, go_to, page
from portal.blueprints.verification.forms import BodyForm, VerifierForm
from portal.errors import InputError
from portal.models.users import User
from portal.models.verification import Body
from portal.registry.credits.accounts import find_account
from portal.registry.verification import bodies

blueprint = Blueprint("verifiers", __name__)


def _page_of(body: Body) -> str:
    return url_for(".manage", body_id=body.id)


@blueprint.get("/verifiers")
@public
def listing() -> ResponseReturnValue:
    return page("verification/bodies.html", bodies=bodies.every_body())


@blueprint.route("/admin/verifiers", methods=["GET", "POST"])
@staff_only
def add() -> ResponseReturnValue:
    form = BodyForm()
    if form.validate_on_submit():
        with errors_shown_on(form):
            body = bodies.add_body(me(), form.listing)
            return done(f"{body.name} is listed. Now add its verifiers.", _page_of(body))
    return page("verification/admin_bodies.html", bodies=bodies.every_body(), form=form)


@blueprint.route("/admin/verifiers/<int:body_id>", methods=["GET", "POST"])
@staff_only
def manage(body_id: int) -> ResponseReturnValue:
    body, form = load(Body, body_id), VerifierForm()
    if form.validate_on_submit():
        with errors_shown_on(form):
            if user := find_account(form.account.data, field="account"):
                bodies.add_verifier(me(), body, user)
            elif form.name.data:
                bodies.invite_verifier(me(), body, form.name.data, form.account.data)
            else:
                raise InputError(
                    "That address has no account. Enter their name to invite them.", field="name"
                )
            return done("The verifier was added.", _page_of(body))
    return page("verification/admin_body.html", body=body, form=form)


@blueprint.route("/admin/verifiers/<int:body_id>/edit", methods=["GET", "POST"])
@staff_only
def edit(body_id: int) -> ResponseReturnValue:
    body = load(Body, body_id)
    form = BodyForm(obj=body, seen=bodies.state_of(body))
    if form.validate_on_submit():
        with errors_shown_on(form):
            bodies.edit_body(me(), body, form.listing, form.seen.data)
            return done("The listing is saved.", _page_of(body))
    return page("verification/admin_edit.html", body=body, form=form)


@blueprint.post("/admin/verifiers/<int:body_id>/listed")
@staff_only
def set_listed(body_id: int) -> ResponseReturnValue:
    body, listed = load(Body, body_id), request.form.get("listed") == "yes"
    with errors_flashed():
        bodies.set_listed(me(), body, listed=listed)
        return done(f"{body.name} is {'back on' if listed else 'off'} the list.", _page_of(body))
    return go_to(_page_of(body))


@blueprint.post("/admin/verifiers/<int:body_id>/remove/<int:user_id>")
@staff_only
def remove(body_id: int, user_id: int) -> ResponseReturnValue:
    body, user = load(Body, body_id), load(User, user_id)
    with errors_flashed():
        bodies.remove_verifier(me(), body, user)
        return done(f"{user.name} no longer verifies for {body.name}.", _page_of(body))
    return go_to(_page_of(body))
