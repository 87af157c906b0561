from datetime import timedelta

from flask import Blueprint, Response, flash, request, session, url_for
from flask_login import login_user, logout_user

from portal import clock
from portal.blueprints.common.access import limit_failures, public
from portal.blueprints.common.fields import Password, Text, Tick
from portal.blueprints.common.forms import Form, errors_shown_on
from portal.blueprints.common.responses import done, go_to, local_url, page
from portal.blueprints.common.submissions import repeatable
from portal.models.base import db
from portal.models.users import User
from portal.registry import codes, favorites, passwords

blueprint = Blueprint("login", __name__)

TIME_FOR_CODE = timedelta(minutes=10)
_WAITING = "awaiting_code"


class LoginForm(Form):
    username = Text("Username", width="medium", autocomplete="username")
    password = Password("Password", autocomplete="current-password")
    remember = Tick("Remember me on this device", optional=True)


def code_field() -> Text:
    return Text(
        "One-time code",
        hint="The 6 digits in your authenticator app, or one of your recovery codes.",
        width="medium",
        autocomplete="one-time-code",
    )


class CodeForm(Form):
    code = code_field()


def begin_login(user: User, *, remember: bool = False) -> None:
    """A new login gets a new session and CSRF token, and keeps the favorites saved before it."""
    favorites.keep(user, favorites.ids_in(request.cookies.get(favorites.COOKIE, "")))
    logout_user()
    session.pop("csrf_token", None)
    session.pop(_WAITING, None)
    login_user(user, remember=remember)


def _after_password(user: User, *, remember: bool = False) -> Response:
    """Log in a user who has proved their password, by way of their one-time code if they use them."""
    if not codes.enabled(user):
        return _enter(user, remember)
    session[_WAITING] = [user.id, user.login_key, remember, (clock.now() + TIME_FOR_CODE).timestamp()]
    return go_to(url_for("login.enter_code", next=request.args.get("next")))


def _enter(user: User, remember: bool) -> Response:
    begin_login(user, remember=remember)
    response = go_to(local_url(request.args.get("next"), "/start"))
    response.delete_cookie(favorites.COOKIE)
    return response


@blueprint.route("/login", methods=["GET", "POST"])
@public
@repeatable
def log_in() -> Response:
    form = LoginForm(username=request.args.get("username"))
    if form.validate_on_submit():
        with errors_shown_on(form), limit_failures("logins"):
            user = passwords.authenticate(form.username.data, form.password.data)
            return _after_password(user, remember=form.remember.data)
    return page("accounts/login.html", form=form)


@blueprint.route("/login/code", methods=["GET", "POST"])
@public
@repeatable
def enter_code() -> Response:
    user_id, login_key, remember, until = session.get(_WAITING, (0, "", False, 0))
    user = db.session.get(User, user_id)
    if not (user and user.active and user.login_key == login_key and clock.now().timestamp() < until):
        flash("Enter your password first. You then have ten minutes to enter your code.", "error")
        return go_to(url_for(".log_in", next=request.args.get("next")))
    form = CodeForm()
    if form.validate_on_submit():
        with errors_shown_on(form), limit_failures("logins"):
            codes.confirm(user, form.code.data)
            return _enter(user, remember)
    return page("accounts/login_code.html", form=form)


@blueprint.post("/logout")
@public
@repeatable
def log_out() -> Response:
    session.clear()
    logout_user()
    return done("You have logged out.", url_for(".log_in"))
