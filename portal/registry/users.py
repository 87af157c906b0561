"""Accounts. Where `actor` may be None, that is the operator at the command line."""

import re
import secrets
from collections.abc import Collection
from dataclasses import dataclass
from itertools import count

from sqlalchemy import Select, select
from sqlalchemy.exc import IntegrityError

from portal import clock
from portal.errors import InputError, Refused
from portal.formats import listed
from portal.models.base import db
from portal.models.users import Contact, Role, User, UserRole, new_login_key
from portal.parsing import fold, parse_email, parse_username
from portal.registry import audit, mail
from portal.registry.access import require_administrator
from portal.registry.context import settings
from portal.registry.passwords import INVITATION_LASTS, password_link
from portal.registry.transactions import fingerprint, operation, refuse_if_changed

NO_CONTACT = Contact()


@dataclass(frozen=True)
class Person:
    name: str
    email: str
    organization: str = ""
    contact: Contact = NO_CONTACT


def find(username: str) -> User | None:
    return db.session.scalar(select(User).where(User.username == fold(username)))


def with_email(email: str) -> list[User]:
    return list(
        db.session.scalars(select(User).where(User.email == email.lower(), User.active).order_by(User.id))
    )


def matching(words: str = "", role: Role | None = None) -> Select[User]:
    users = select(User).order_by(User.search_text, User.id)
    for word in fold(words).split():
        users = users.where(User.search_text.contains(word, autoescape=True))
    return users.where(User.role_rows.any(UserRole.role == role)) if role else users


def approved_foresters() -> Select[User]:
    return matching(role=Role.FORESTER).where(User.active, User.forester_approved_on.is_not(None))


def random_password() -> str:
    return secrets.token_urlsafe(max(settings().min_password_length, 15))


def state_of(user: User) -> str:
    return fingerprint(
        user.username, user.name, user.email, user.organization, user.contact, user.roles, user.notes
    )


@operation
def add_user(
    actor: User | None, username: str, person: Person, roles: Collection[Role], password_hash: str = ""
) -> User:
    """Without a password, the user is mailed a link to choose one."""
    _require_staff(actor)
    return _create(actor, username, person, roles, password_hash)


def invite(actor: User | None, person: Person, role: Role, wanted_username: str = "") -> User:
    """Make an account under a free username and mail its invitation, inside an operation that has checked who may."""
    stem = wanted_username or re.sub(r"[^a-z0-9]+", ".", fold(person.name))[:24].strip(".")
    stem = stem[:36] if len(stem) >= 3 else "user"
    candidates = (stem if number == 1 else f"{stem}{number}" for number in count(1))
    return _create(actor, next(name for name in candidates if not find(name)), person, [role], "")


def grant(user: User, role: Role) -> None:
    if role not in user.roles:
        user.role_rows.append(UserRole(role=role))


@operation
def edit_own_details(user: User, username: str, person: Person, seen: str) -> None:
    refuse_if_changed(seen, state_of(user))
    _describe(user, username, person)
    audit.record(None, None, "user.edited", f"{user.username} edited their own details.")


@operation
def edit_user(
    actor: User, user: User, username: str, person: Person, roles: Collection[Role], notes: str, seen: str
) -> None:
    require_administrator(actor)
    refuse_if_changed(seen, state_of(user))
    _describe(user, username, person)
    user.notes = notes
    set_roles(actor, user, roles)


@operation
def set_roles(actor: User | None, user: User, roles: Collection[Role]) -> None:
    _require_staff(actor)
    if Role.ADMINISTRATOR not in roles:
        _keep_an_administrator(user)
    if Role.FORESTER not in roles or Role.ADMINISTRATOR in roles:
        user.forester_approved_on = None
    user.role_rows = [row for row in user.role_rows if row.role in roles]
    for role in roles:
        grant(user, role)
    audit.record(actor, None, "user.edited", f"Edited {user.username}, who is {listed(user.roles)}.")


@operation
def set_active(actor: User | None, user: User, *, active: bool) -> None:
    _require_staff(actor)
    if user.active == active:
        raise Refused(f"{user.username} is already {'active' if active else 'deactivated'}.")
    if not active:
        _keep_an_administrator(user)
    user.active, user.login_key = active, new_login_key()
    audit.record(actor, None, "user.active", f"{'Activated' if active else 'Deactivated'} {user.username}.")


@operation
def unlock(actor: User | None, user: User) -> None:
    _require_staff(actor)
    if not user.locked:
        raise Refused(f"{user.username} is not locked.")
    user.locked, user.failed_logins = False, 0
    audit.record(actor, None, "user.unlocked", f"Unlocked {user.username}.")


@operation
def approve_forester(actor: User | None, user: User, number: str) -> None:
    _require_staff(actor)
    if user.is_administrator:
        raise Refused("Registry staff cannot be approved foresters: it is a conflict of interest.")
    grant(user, Role.FORESTER)
    user.forester_number, user.forester_approved_on = number, clock.today()
    audit.record(actor, None, "forester.approved", f"Approved {user.name}, registered forester {number}.")


@operation
def end_approval(actor: User, user: User) -> None:
    require_administrator(actor)
    if user.forester_approved_on is None:
        raise Refused(f"{user.name} is not an approved forester.")
    user.forester_approved_on = None
    audit.record(
        actor, None, "forester.unapproved", f"Ended the approval of {user.name}. Past signatures stand."
    )


@operation
def resend_invitation(actor: User, user: User) -> None:
    require_administrator(actor)
    if user.password_hash or not user.active:
        raise Refused(f"{user.username} is not waiting for an invitation.")
    _mail_invitation(user)
    audit.record(actor, None, "user.invited", f"Invited {user.username} again.")


@operation
def delete_user(actor: User | None, user: User) -> None:
    _require_staff(actor)
    if user == actor:
        raise Refused("You cannot delete your own account. Ask another administrator.")
    _keep_an_administrator(user)
    username = user.username
    db.session.delete(user)
    try:
        # The foreign keys know every record that names a user.
        db.session.flush()
    except IntegrityError:
        raise Refused(f"{username} has records in the registry, and so can only be deactivated.") from None
    audit.record(actor, None, "user.deleted", f"Deleted {username}.")


def _create(
    actor: User | None, username: str, person: Person, roles: Collection[Role], password_hash: str
) -> User:
    user = User(password_hash=password_hash, role_rows=[UserRole(role=role) for role in set(roles)])
    _describe(user, username, person)
    db.session.add(user)
    audit.record(actor, None, "user.added", f"Added {user.username} as {listed(user.roles)}.")
    if not password_hash:
        _mail_invitation(user)
    return user


def _describe(user: User, username: str, person: Person) -> None:
    username = parse_username(username)
    if find(username) not in (None, user):
        raise InputError(f"The username “{username}” is taken.", field="username")
    user.username, user.name, user.organization = username, person.name, person.organization
    user.email, user.contact = parse_email(person.email) if person.email else "", person.contact
    user.search_text = fold(f"{person.name} {person.organization} {username} {person.email}")


def _mail_invitation(user: User) -> None:
    mail.send(
        [user],
        f"Your account at the {settings().registry_name}",
        f"Dear {user.name},\n\nAn account was made for you. Your username is “{user.username}”. Choose your "
        f"password within {INVITATION_LASTS.days} days:\n\n{password_link(user, INVITATION_LASTS)}",
    )


def _require_staff(actor: User | None) -> None:
    if actor:
        require_administrator(actor)


def _keep_an_administrator(leaving: User) -> None:
    if mail.administrators() == [leaving]:
        raise Refused("The registry must keep one active administrator. Add another first.")
