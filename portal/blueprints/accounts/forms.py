from dataclasses import asdict, fields
from typing import Any

from portal.blueprints.common.fields import Email, Hidden, Password, Phone, Text
from portal.blueprints.common.forms import Form
from portal.errors import InputError
from portal.models.users import Contact, User
from portal.registry import users
from portal.registry.context import settings


class DetailsForm(Form):
    seen = Hidden()
    name = Text("Full name")
    username = Text("Username", width="medium")
    email = Email("Email address")
    organization = Text("Organization", optional=True)
    contact_person = Text("Contact person", optional=True)
    street = Text("Street address or P.O. box", optional=True)
    city = Text("City", width="medium", optional=True)
    state = Text("State", width="medium", optional=True)
    postal_code = Text("ZIP code", width="short", longest=20, optional=True)
    phone = Phone("Phone number", optional=True)
    fax = Phone("Fax number", optional=True)

    @staticmethod
    def values_of(user: User) -> dict[str, Any]:
        own = {
            name: getattr(user, name)
            for name in ("name", "username", "email", "organization", "roles", "notes")
        }
        return {**own, **asdict(user.contact), "seen": users.state_of(user)}

    @property
    def person(self) -> users.Person:
        contact = Contact(**{part.name: self[part.name].data for part in fields(Contact)})
        return users.Person(self.name.data, self.email.data, self.organization.data, contact)


class NewPasswordForm(Form):
    password = Password("New password", autocomplete="new-password")
    password_again = Password("New password again", autocomplete="new-password")

    def __init__(self) -> None:
        super().__init__()
        self.password.hint = (
            f"At least {settings().min_password_length} characters. A few unrelated words work well."
        )

    def check(self) -> None:
        if self.password.data != self.password_again.data:
            raise InputError("The two passwords are not the same.", field="password_again")


class ChangePasswordForm(NewPasswordForm):
    current = Password("Current password", autocomplete="current-password")


class ResetForm(Form):
    who = Text("Username or email address", autocomplete="username")
