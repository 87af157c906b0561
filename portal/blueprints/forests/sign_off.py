"""The forester's sign-off panel, for any form whose figures need a signature, and the forester's queue."""

from collections.abc import Callable
from typing import Any

from flask import Blueprint, Response, request
from werkzeug.datastructures import MultiDict

from portal.blueprints.common.access import limit, me, requires
from portal.blueprints.common.fields import Hidden, LongText, Password, Text, Tick
from portal.blueprints.common.forms import Form, errors_shown_on
from portal.blueprints.common.responses import done, page
from portal.blueprints.imports.prefill import UPLOADS
from portal.errors import InputError, Refused
from portal.models.parcels import Parcel
from portal.models.projects import Part
from portal.models.users import Role, User
from portal.registry import codes, passwords
from portal.registry.forests import signing

blueprint = Blueprint("sign_offs", __name__)


class SignOff(Form):
    """Draw it with the macros of forests/_sign_off.html, inside the form that it signs for.

    A view reads its own form from `answers`, gives the resulting figures to `show`, and calls `respond`.
    """

    seen = Hidden()
    confirm = Tick("I confirm that this information and these figures are accurate.", optional=True)
    username = Text("Forester's username", optional=True, width="medium", autocomplete="off")
    password = Password("Forester's password", optional=True, autocomplete="new-password")
    code = Text(
        "One-time code (if the forester uses one)", optional=True, width="short", autocomplete="one-time-code"
    )
    objection = LongText("What needs to change?", optional=True, longest=1000)

    def __init__(self, parcel: Parcel, subject: str) -> None:
        super().__init__()
        self.parcel, self.subject, self.seal = parcel, subject, ""
        sent = signing.request_for(parcel)
        self.sent = sent if sent and (sent.subject, sent.path) == (subject, request.path) else None
        self.signs_alone = not signing.objection_to(me(), parcel.project)
        self.may_send = Part.PARTICIPANT in parcel.project.parts_of(me())
        self.asks_code = not self.signs_alone or codes.enabled(me()) or codes.required(me())

    @property
    def answers(self) -> MultiDict[str, str] | None:
        """What was posted, or else given in the address, or else sent to the forester."""
        if request.method == "POST":
            return request.form
        if set(request.args) - set(UPLOADS):
            return request.args
        return MultiDict(self.sent.answers) if self.sent else None

    @property
    def pressed(self) -> str:
        """Enter in the password box presses the form's first button, whatever that is."""
        action = request.form.get("action", "")
        if action in ("sign", "send", "send-back"):
            return action
        return "sign" if self.password.data else ""

    def show(self, figures: object) -> None:
        self.seal = signing.seal(self.parcel, figures)

    def respond(self, sign: Callable[[User, str], Any], *, signed: str, sent: str) -> Response | None:
        """Act on the button pressed. `sign(forester, seen)` is the operation; `signed` and `sent` are addresses."""
        if not (self.pressed and self.validate()):
            return None
        what = f"the {self.subject} of {self.parcel.label}"
        with errors_shown_on(self):
            if self.pressed == "send-back":
                signing.send_back(me(), self.parcel, self.objection.data)
                return done(f"You sent back {what}.", "/sign-offs")
            if self.pressed == "send" and self.seal:
                signing.send_to_forester(me(), self.parcel, self.subject, request.path, self.typed())
                return done(
                    f"You sent {what} to the forester. You will get an email when it is signed.", sent
                )
            if self.seal:
                forester = self._forester()
                sign(forester, self.seen.data)
                return done(f"{forester.name} signed {what}.", signed)
        return None

    def _forester(self) -> User:
        signing.refuse_if_stale(self.seen.data, self.seal)
        if not self.confirm.data:
            raise InputError("The forester must confirm that the figures are accurate.", field="confirm")
        forester = me() if self.signs_alone else self._authenticated()
        if objection := signing.objection_to(forester, self.parcel.project):
            raise Refused(objection, field="username")
        codes.confirm(forester, self.code.data)
        return forester

    def _authenticated(self) -> User:
        for field in (self.username, self.password):
            if not field.data:
                raise InputError(f"Enter the forester's {field.name}.", field=field.name)
        limit("logins")
        return passwords.authenticate(self.username.data, self.password.data)

    def typed(self) -> list[tuple[str, str]]:
        """What was posted for the rest of the form, and so never a password."""
        posted = request.form.items(multi=True)
        return [
            (name, value)
            for name, value in posted
            if value and name not in (*self._fields, "csrf_token", "action")
        ]


@blueprint.get("/sign-offs")
@requires(Role.FORESTER)
def queue() -> Response:
    return page("forests/sign_offs.html", requests=signing.queue(me()))
