"""Choosing or inviting the accounts of a new project."""

from typing import Any

from portal.blueprints.common.fields import Email, Hidden, Radios, Select, Text
from portal.blueprints.common.forms import Form
from portal.errors import InputError
from portal.models.applications import Application
from portal.models.base import db
from portal.models.projects import Part
from portal.models.users import User
from portal.registry import applications, users
from portal.registry.applications import Invitation
from portal.registry.transactions import fingerprint

INVITE, OTHER, SAME = "invite", "other", "same"


def account_named(username: str, field: str) -> User:
    if user := users.find(username):
        return user
    raise InputError(
        f"No account has the username “{username}”." if username else "Enter the username.", field=field
    )


class PeopleForm(Form):
    seen = Hidden()

    application: Application
    parts: list[Part]

    def check(self) -> None:
        self.people: dict[Part, User | Invitation] = {}
        for part in self.parts:
            self.people[part] = self._forester() if part is Part.FORESTER else self._person(part)

    def _person(self, part: Part) -> User | Invitation:
        choice = self[part].data
        if choice == SAME:
            return self.people[Part.PARTICIPANT]
        if choice == INVITE:
            answers = self.application.answers[part]
            return Invitation(applications.person_in(answers), answers.get("username") or "")
        if choice == OTHER:
            return account_named(self[f"{part}_username"].data, f"{part}_username")
        return db.get_or_404(User, choice)

    def _forester(self) -> User | Invitation:
        if self[Part.FORESTER].data != INVITE:
            return db.get_or_404(User, self[Part.FORESTER].data)
        for field in (self["forester_name"], self["forester_email"], self["forester_number"]):
            if not field.data:
                raise InputError(f"To invite a forester, fill in “{field.label.text}”.", field=field.name)
        person = users.Person(self["forester_name"].data, self["forester_email"].data)
        return Invitation(person, forester_number=self["forester_number"].data)


def people_form(application: Application, parts: tuple[Part, ...]) -> PeopleForm:
    needed: list[Part] = []
    fields: dict[str, Any] = {}
    for part in parts:
        answers = application.answers.get(part, {})
        if part is Part.FORESTER:
            fields |= _forester_fields()
        elif answers.get("name") or answers.get("same"):
            fields |= _person_fields(part, answers, application.participant)
        else:
            continue
        needed.append(part)
    form_class = type("PeopleForm", (PeopleForm,), {"application": application, "parts": needed, **fields})
    return form_class(seen=fingerprint(application.answers))


def _person_fields(part: Part, answers: dict[str, Any], participant: dict[str, Any]) -> dict[str, Any]:
    """The likeliest choice comes first, and is ticked."""
    options: dict[int | str, str] = {}
    email = answers.get("email")
    if part is not Part.PARTICIPANT and (answers.get("same") or email == participant["email"]):
        options[SAME] = "The participant's account"
    for user in users.with_email(email) if email else ():
        options[user.id] = f"{user.name} ({user.username}), whose email is the same"
    if answers.get("name"):
        options[INVITE] = (
            f"Invite {answers['name']} at {email}" if email else f"A new account for {answers['name']}"
        )
    options[OTHER] = "Another account"
    return {
        part.value: Radios(part.capitalize(), options, default=next(iter(options))),
        f"{part}_username": Text(f"Username of the {part}'s account", optional=True, width="medium"),
    }


def _forester_fields() -> dict[str, Any]:
    approved = {
        user.id: f"{user.name} ({user.username})" for user in db.session.scalars(users.approved_foresters())
    }
    return {
        "forester": Select("Forester", {**approved, INVITE: "Approve and invite a new forester…"}),
        "forester_name": Text("New forester's name", optional=True),
        "forester_email": Email("New forester's email", optional=True),
        "forester_number": Text("Registered forester number", optional=True, width="medium", longest=30),
    }
