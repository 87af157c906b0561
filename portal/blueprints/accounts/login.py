from flask import Blueprint, Response, request, session, url_for
from flask_login import login_user, logout_user

from portal.blueprints.common.access import limit, public
from portal.blueprints.common.fields import Password, Text, Tick
from portal.blueprints.common.forms import Form, errors_shown_on
from portal.blueprints.common.responses import done, go_to, local_url, page
from portal.blueprints.common.submissions import repeatable
from portal.models.users import User
from portal.registry import favorites, passwords

blueprint = Blueprint("login", __name__)


class LoginForm(Form):
    username = Text("Username", width="medium", autocomplete="username")
    password = Password("Password", autocomplete="current-password")
    remember = Tick("Remember me on this device", optional=True)


def begin_login(user: User, *, remember: bool = False) -> None:
    """A new login gets a new session and CSRF token, and keeps the favorites saved before it."""
    favorites.keep(user, favorites.ids_in(request.cookies.get(favorites.COOKIE, "")))
    logout_user()
    session.pop("csrf_token", None)
    login_user(user, remember=remember)


@blueprint.route("/login", methods=["GET", "POST"])
@public
@repeatable
def log_in() -> Response:
    form = LoginForm()
    if form.validate_on_submit():
        with errors_shown_on(form):
            limit("logins")
            user = passwords.authenticate(form.username.data, form.password.data)
            begin_login(user, remember=form.remember.data)
            response = go_to(local_url(request.args.get("next"), "/start"))
            response.delete_cookie(favorites.COOKIE)
            return response
    return page("accounts/login.html", form=form)


@blueprint.post("/logout")
@public
@repeatable
def log_out() -> Response:
    session.clear()
    logout_user()
    return done("You have logged out.", url_for(".log_in"))
