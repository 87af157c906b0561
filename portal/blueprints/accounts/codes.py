"""Turning one-time codes on and off."""

from textwrap import wrap

from flask import Blueprint, Response, flash, request, session, url_for
from flask.blueprints import BlueprintSetupState
from flask_login import login_user

from portal.blueprints.accounts.login import code_field
from portal.blueprints.common.access import load, logged_in, me, staff_only, visitor
from portal.blueprints.common.fields import Password, Text
from portal.blueprints.common.forms import Form, errors_flashed, errors_shown_on
from portal.blueprints.common.responses import done, go_to, page
from portal.models.users import User
from portal.registry import codes, passwords
from portal.registry.context import settings

blueprint = Blueprint("codes", __name__)
blueprint.add_app_template_global(codes.authenticator_of, "authenticator_of")

_SECRET = "code_secret"


class SetupForm(Form):
    code = Text("Code from the app", hint="6 digits.", width="short", autocomplete="one-time-code")
    password = Password("Password", hint="The one you log in with.", autocomplete="current-password")


class ChangeForm(Form):
    password = Password("Password", autocomplete="current-password")
    code = code_field()


@blueprint.record_once
def _refuse_unknown_roles(state: BlueprintSetupState) -> None:
    codes.roles_named(state.app.config["SETTINGS"].codes_required_for)


@blueprint.before_app_request
def _insist_on_codes() -> Response | None:
    """Someone whose role needs codes can do nothing while logged in until they have them."""
    if not settings().codes_required_for or request.endpoint in (None, "codes.own", "login.log_out"):
        return None
    user = visitor()
    return go_to(url_for("codes.own")) if user and codes.required(user) and not codes.enabled(user) else None


@blueprint.route("/account/codes", methods=["GET", "POST"])
@logged_in
def own() -> Response:
    response = _change(me()) if codes.enabled(me()) else _set_up(me())
    response.headers["Cache-Control"] = "no-store"
    return response


@blueprint.post("/admin/users/<int:user_id>/codes/off")
@staff_only
def turn_off(user_id: int) -> Response:
    user = load(User, user_id)
    with errors_flashed():
        codes.turn_off(me(), user)
        flash(f"One-time codes are off for {user.name}, who can now set them up again.", "success")
    return go_to(f"/admin/users/{user.id}")


def _set_up(user: User) -> Response:
    import segno

    form, secret = SetupForm(), _secret_for(user)
    if form.validate_on_submit():
        with errors_shown_on(form):
            passwords.authenticate(user.username, form.password.data)
            recovery_codes = codes.turn_on(user, secret, form.code.data)
            del session[_SECRET]
            # This login goes on, with its CSRF token, so that a reload is known for a second submit.
            login_user(user)
            return page("accounts/recovery_codes.html", recovery_codes=recovery_codes)
    address = codes.setup_address(user, secret)
    qr = segno.make_qr(address).svg_data_uri(scale=4, light="#fff")
    key = " ".join(wrap(secret, 4))
    return page(
        "accounts/codes_setup.html", form=form, qr=qr, address=address, key=key, required=codes.required(user)
    )


def _secret_for(user: User) -> str:
    """The same until set-up ends, since a phone may reload the page while its owner is in the other app."""
    if session.get(_SECRET, [None])[0] != user.get_id():
        session[_SECRET] = [user.get_id(), codes.new_secret()]
    return session[_SECRET][1]


def _change(user: User) -> Response:
    form = ChangeForm()
    if form.validate_on_submit():
        with errors_shown_on(form):
            passwords.authenticate(user.username, form.password.data)
            codes.confirm(user, form.code.data)
            if request.form.get("change") != "off":
                return page("accounts/recovery_codes.html", recovery_codes=codes.replace_recovery_codes(user))
            codes.turn_off_own(user)
            return done("One-time codes are off.", url_for(".own"))
    return page(
        "accounts/codes.html",
        form=form,
        authenticator=codes.authenticator_of(user),
        required=codes.required(user),
    )
