"""The steps that ask who someone is."""

from dataclasses import asdict

from wtforms import Field

from portal.blueprints.common.fields import Email, Phone, Text
from portal.blueprints.common.forms import Form
from portal.blueprints.common.programme import Step
from portal.models.users import User
from portal.parsing import parse_username


class PersonForm(Form):
    name = Text("Full name or name of organization", autocomplete="name")
    contact_person = Text("Contact person", hint="Who to ask for, at an organization.", optional=True)
    street = Text("Street address or P.O. box", autocomplete="street-address")
    city = Text("City", width="medium", autocomplete="address-level2")
    state = Text("State", width="medium", autocomplete="address-level1")
    postal_code = Text("ZIP code", width="short", longest=20, autocomplete="postal-code")
    phone = Phone("Phone number", autocomplete="tel")
    fax = Phone("Fax number", optional=True)
    email = Email("Email address", autocomplete="email")


class ParticipantForm(PersonForm):
    username = Text(
        "Username you would like",
        hint="If you have no account yet. We email you a link to choose its password once you are accepted.",
        optional=True,
        width="medium",
    )

    def validate_username(self, field: Field) -> None:
        field.data = parse_username(field.data)


PARTICIPANT = Step(
    "participant",
    "Who is the participant?",
    ParticipantForm,
    intro="The participant holds the rights to the carbon and reports to the registry. "
    "The name becomes public on registration; the contact details never do.",
)


def as_typed(user: User) -> dict[str, list[str]]:
    known = {"name": user.name, "email": user.email, **asdict(user.contact)}
    return {name: [value] for name, value in known.items()}
