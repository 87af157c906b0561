"""Deny by default: a view answers only if it says who it is for."""

import hmac
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from flask import Flask, abort, current_app, request, url_for
from flask.typing import ResponseReturnValue
from flask_login import LoginManager, current_user
from werkzeug.routing import IntegerConverter

from portal.blueprints.common.responses import go_to
from portal.models.base import Base, db
from portal.models.parcels import Parcel
from portal.models.projects import Kind, Part, Project
from portal.models.users import Role, User
from portal.registry import access, rates
from portal.registry.context import settings
from portal.registry.transactions import edition

View = TypeVar("View", bound=Callable[..., Any])
Row = TypeVar("Row", bound=Base)

PUBLIC = "public"
LARGEST_ID = 2**31 - 1


def public(view: View) -> View:
    vars(view)["audience"] = PUBLIC
    return view


def requires(*roles: Role) -> Callable[[View], View]:
    def mark(view: View) -> View:
        vars(view)["audience"] = roles
        return view

    return mark


logged_in = requires()
staff_only = requires(Role.ADMINISTRATOR)


def visitor() -> User | None:
    return current_user._get_current_object() if current_user.is_authenticated else None


def me() -> User:
    return visitor() or abort(401)


def load(model: type[Row], row_id: int) -> Row:
    edition()
    return db.session.get(model, row_id) or abort(404)


def visible_project(project_id: int, kind: Kind | None = None) -> Project:
    """A public project, or one that this visitor has a right to see. Any other does not exist for them."""
    project = load(Project, project_id)
    switched_off = project.kind is Kind.ENTITY and not settings().entities
    if kind not in (None, project.kind) or switched_off or not access.sees(visitor(), project):
        abort(404)
    return project


def own_project(project_id: int, *parts: Part, kind: Kind | None = None) -> Project:
    """For users with one of these parts. With none named, for all of the project's people and for staff."""
    project = visible_project(project_id, kind)
    if parts:
        access.require_part(me(), project, *parts)
    elif not access.sees_private(me(), project):
        abort(403)
    return project


def parcel_of(project: Project, number: int) -> Parcel:
    return db.first_or_404(db.select(Parcel).filter_by(project_id=project.id, number=number))


def limit(activity: rates.Activity) -> None:
    rates.spend(activity, request.remote_addr or "unknown")


@contextmanager
def limit_failures(activity: rates.Activity) -> Iterator[None]:
    """A try that succeeds is not counted, so that an office behind one address is not shut out."""
    limit(activity)
    yield
    rates.refund(activity, request.remote_addr or "unknown")


class IdConverter(IntegerConverter):
    """A number too large for the database is a missing page, not an error."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"max": LARGEST_ID, **kwargs})


def install(app: Flask) -> None:
    app.url_map.converters["int"] = IdConverter
    logins = LoginManager(app, add_context_processor=False)
    logins.session_protection = None
    logins.user_loader(_user_of_login)
    app.before_request(_admit)


def _user_of_login(login: str) -> User | None:
    user_id, _, key = login.partition(":")
    user = db.session.get(User, int(user_id))
    return user if user and user.active and hmac.compare_digest(user.login_key, key) else None


def _admit() -> ResponseReturnValue | None:
    if request.endpoint is None:
        return None
    audience = getattr(current_app.view_functions[request.endpoint], "audience", None)
    if audience == PUBLIC:
        return None
    if audience is None:
        abort(403)
    user = visitor()
    if user is None:
        back = request.full_path.rstrip("?") if request.method == "GET" else None
        return go_to(url_for("login.log_in", next=back))
    if audience:
        access.require_role(user, *audience)
    return None
