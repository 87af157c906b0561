from sqlalchemy import select

from portal.models.base import db
from portal.models.housekeeping import Mail
from portal.models.users import Contact, Role
from portal.registry import passwords, users
from tests.support.client import PASSWORD

CONTACT = Contact(
    street="12 Private Lane", city="Douglas", state="GA", postal_code="31533", phone="912 555 0142"
)


def make_user(username, *roles, name=None):
    """A forester is approved at once."""
    person = users.Person(name or f"Test {username.title()}", f"{username}@example.org", contact=CONTACT)
    user = users.add_user(
        None, username, person, roles or [Role.PARTICIPANT], passwords.hash_password(PASSWORD)
    )
    if Role.FORESTER in roles and Role.ADMINISTRATOR not in roles:
        users.approve_forester(None, user, "RF0001")
    return user


def outbox(recipient=None):
    every = db.session.scalars(select(Mail).order_by(Mail.id))
    return [mail for mail in every if recipient in (None, mail.recipient)]
