"""A user's own details and password."""

from flask import Blueprint, Response, flash, url_for

from portal.blueprints.accounts.forms import ChangePasswordForm, DetailsForm, NewPasswordForm, ResetForm
from portal.blueprints.accounts.login import begin_login
from portal.blueprints.common.access import limit, logged_in, me, public
from portal.blueprints.common.forms import errors_shown_on
from portal.blueprints.common.responses import done, go_to, page
from portal.registry import passwords, users

blueprint = Blueprint("account", __name__)


@blueprint.route("/account", methods=["GET", "POST"])
@logged_in
def details() -> Response:
    form = DetailsForm(data=DetailsForm.values_of(me()))
    if form.validate_on_submit():
        with errors_shown_on(form):
            users.edit_own_details(me(), form.username.data, form.person, form.seen.data)
            return done("Your details are saved.", url_for(".details"))
    return page("accounts/details.html", form=form)


@blueprint.route("/account/password", methods=["GET", "POST"])
@logged_in
def change_password() -> Response:
    form, user = ChangePasswordForm(), me()
    if form.validate_on_submit():
        with errors_shown_on(form):
            passwords.change_password(user, form.current.data, form.password.data)
            begin_login(user)
            return done("Your password is changed, and your other logins have ended.", url_for(".details"))
    return page("accounts/change_password.html", form=form)


@blueprint.route("/password", methods=["GET", "POST"])
@public
def forgotten() -> Response:
    form = ResetForm()
    if form.validate_on_submit():
        with errors_shown_on(form):
            limit("resets")
            passwords.request_reset(form.who.data)
            return done("If there is such an account, we have emailed it a link.", url_for("login.log_in"))
    return page("accounts/forgotten.html", form=form)


@blueprint.route("/password/<token>", methods=["GET", "POST"])
@public
def choose_password(token: str) -> Response:
    user, form = passwords.owner_of_link(token), NewPasswordForm()
    if user is None:
        flash("That link has expired or was already used. Ask for a new one here.", "error")
        return go_to(url_for(".forgotten"))
    if form.validate_on_submit():
        with errors_shown_on(form):
            passwords.set_password(user, passwords.hash_password(form.password.data))
            return done(
                f"Your password is set. Log in as “{user.username}”.",
                url_for("login.log_in", username=user.username),
            )
    return page("accounts/choose_password.html", form=form, account=user)
