"""Checking, changing and resetting passwords, and the lock-out."""

from contextlib import suppress
from datetime import timedelta
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError
from flask import current_app
from itsdangerous import BadData, URLSafeSerializer
from sqlalchemy import or_, select

from portal import clock
from portal.errors import InputError, Refused
from portal.models.base import db
from portal.models.users import User, new_login_key
from portal.parsing import fold, tidy
from portal.registry import audit, mail
from portal.registry.context import link, settings
from portal.registry.transactions import fingerprint, operation, transaction

FAILURES_THAT_LOCK = 4
RESET_LASTS = timedelta(hours=2)
INVITATION_LASTS = timedelta(days=14)

LOCKED = (
    f"This account is locked after {FAILURES_THAT_LOCK} wrong passwords or one-time codes. "
    "Ask the registry to unlock it."
)


def hash_password(password: str) -> str:
    least = settings().min_password_length
    if len(password) < least:
        raise InputError(f"The password must have at least {least} characters.", field="password")
    return _hasher().hash(password)


def authenticate(username: str, password: str) -> User:
    """The user whose password this is. Call it before an operation, since a failure must be saved."""
    user = db.session.scalar(select(User).where(User.username == fold(username)))
    # An unknown name takes as long as a known one.
    right = _matches((user and user.password_hash) or _decoy(_hasher()), password)
    if user and user.password_hash:
        count_attempt(user, right=right)
        if right and user.active:
            return user
        if right:
            raise Refused("This account is deactivated. Contact the registry.", field="username")
    raise Refused("The username or password is not right. Please try again.", field="password")


def count_attempt(user: User, *, right: bool) -> None:
    with transaction():
        if not user.locked:
            user.failed_logins = 0 if right else user.failed_logins + 1
            if user.failed_logins >= FAILURES_THAT_LOCK:
                user.locked = True
                audit.record(None, None, "user.locked", f"Locked {user.username} after repeated failures.")
    if user.locked:
        raise Refused(LOCKED, field="password")


def change_password(user: User, current: str, new: str) -> None:
    try:
        authenticate(user.username, current)
    except Refused as refusal:
        raise Refused(
            refusal.message if user.locked else "That is not your current password.", field="current"
        ) from None
    set_password(user, hash_password(new))


@operation
def set_password(user: User, password_hash: str) -> None:
    user.password_hash, user.login_key = password_hash, new_login_key()
    audit.record(None, None, "user.password", f"The password of {user.username} was set.")


@operation
def request_reset(username_or_email: str) -> None:
    named = or_(User.username == fold(username_or_email), User.email == tidy(username_or_email).lower())
    for user in db.session.scalars(select(User).where(named, User.active).order_by(User.id)):
        mail.send(
            [user],
            "Reset your password",
            f"Someone asked to reset the password of the account “{user.username}”. To choose a new one, "
            f"open this link within two hours:\n\n{password_link(user, RESET_LASTS)}\n\n"
            "If it was not you, do nothing: your password stays as it is.",
        )


def password_link(user: User, lasts: timedelta) -> str:
    expires = int((clock.now() + lasts).timestamp())
    return link(f"/password/{_signer().dumps([user.id, _link_key(user), expires])}")


def owner_of_link(token: str) -> User | None:
    with suppress(BadData):
        user_id, key, expires = _signer().loads(token)
        user = db.session.get(User, user_id)
        if user and user.active and key == _link_key(user) and clock.now().timestamp() <= expires:
            return user
    return None


def _link_key(user: User) -> str:
    return fingerprint(user.login_key, user.email)[:16]


def _signer() -> URLSafeSerializer:
    return URLSafeSerializer(current_app.config["SECRET_KEY"], salt="password")


def _hasher() -> PasswordHasher:
    return current_app.config["PASSWORD_HASHER"]


@cache
def _decoy(hasher: PasswordHasher) -> str:
    return hasher.hash(new_login_key())


def _matches(password_hash: str, password: str) -> bool:
    try:
        return _hasher().verify(password_hash, password)
    except (VerificationError, InvalidHashError):
        return False
