"""One-time codes from an authenticator app (TOTP), and the recovery codes that stand in for a lost one."""

from hashlib import sha256
from hmac import compare_digest

import pyotp

from portal import clock
from portal.errors import InputError, Refused
from portal.formats import counted, listed
from portal.models.base import db
from portal.models.codes import Authenticator
from portal.models.users import Role, User, new_login_key
from portal.parsing import fold
from portal.registry import audit, mail
from portal.registry.access import require_administrator
from portal.registry.context import settings
from portal.registry.passwords import FAILURES_THAT_LOCK, LOCKED
from portal.registry.transactions import operation, transaction
from portal.registry.typed_codes import new_code, tidy_code

STEP_SECONDS = 30
RECOVERY_CODES = 10
# 80 bits: too many to guess, so a fast hash is enough to store them.
RECOVERY_LENGTH = 16

WRONG = "That code is not right. Enter the 6 digits that your authenticator app shows now."
USED = "That code has been used. Wait for your app to show the next one."


def roles_named(setting: str) -> set[Role]:
    names = {fold(name.replace("-", " ")) for name in setting.split(",")} - {""}
    if unknown := sorted(names - set(Role)):
        raise InputError(
            f"PORTAL_CODES_REQUIRED_FOR names “{unknown[0]}”, but the roles are {listed(list(Role))}."
        )
    return set(map(Role, names))


def authenticator_of(user: User) -> Authenticator | None:
    return db.session.get(Authenticator, user.id)


def enabled(user: User) -> bool:
    return authenticator_of(user) is not None


def required(user: User) -> bool:
    return bool(roles_named(settings().codes_required_for) & set(user.roles))


def confirm(user: User, typed: str | None) -> None:
    """Accept a code once, if this user has or needs codes. Call it before an operation: a failure must be saved."""
    if not enabled(user):
        if required(user):
            raise Refused(
                "This account needs one-time codes. Log in to it and set them up first.", field="code"
            )
        return
    if not (code := tidy_code(typed or "")):
        raise InputError("Enter the one-time code from your authenticator app.", field="code")
    with transaction():
        refusal = LOCKED if user.locked else _spend(user, code)
    if refusal:
        raise Refused(refusal, field="code")


def new_secret() -> str:
    return pyotp.random_base32()


def setup_address(user: User, secret: str) -> str:
    return pyotp.TOTP(secret).provisioning_uri(user.username, issuer_name=settings().registry_name)


@operation
def turn_on(user: User, secret: str, typed: str) -> list[str]:
    """Returns the recovery codes, which are shown this once. The user's other logins end."""
    if enabled(user):
        raise Refused("One-time codes are already on for this account.")
    step = _step_of(secret, tidy_code(typed))
    if step is None:
        raise InputError(WRONG, field="code")
    authenticator = Authenticator(user_id=user.id, secret=secret, last_step=step)
    recovery_codes = _issue_recovery_codes(authenticator)
    db.session.add(authenticator)
    user.login_key = new_login_key()
    _report(user, user, "One-time codes were turned on")
    return recovery_codes


@operation
def replace_recovery_codes(user: User) -> list[str]:
    recovery_codes = _issue_recovery_codes(_existing(user))
    _report(user, user, "New recovery codes were made")
    return recovery_codes


@operation
def turn_off_own(user: User) -> None:
    db.session.delete(_existing(user))
    _report(user, user, "One-time codes were turned off")


@operation
def turn_off(actor: User | None, user: User) -> None:
    """For a lost app: by another administrator, or from the command line (no actor). The user's logins end."""
    if actor:
        require_administrator(actor)
    if actor is user:
        raise Refused("To turn off your own codes, use your account page, which asks for one.")
    db.session.delete(_existing(user))
    user.login_key = new_login_key()
    _report(actor, user, "One-time codes were turned off")


def _existing(user: User) -> Authenticator:
    if authenticator := authenticator_of(user):
        return authenticator
    raise Refused(f"One-time codes are not on for {user.username}.")


def _spend(user: User, code: str) -> str | None:
    """Use up the code, or count the failure and say why."""
    authenticator = _existing(user)
    step = _step_of(authenticator.secret, code)
    if step is not None:
        if step <= authenticator.last_step:
            return USED
        authenticator.last_step = step
    elif _hash(code) in authenticator.recovery_hashes:
        left = tuple(kept for kept in authenticator.recovery_hashes if kept != _hash(code))
        authenticator.recovery_hashes = left
        _report(user, user, f"A recovery code was used, leaving {counted(len(left), 'code')},")
    else:
        return _count_failure(user, authenticator)
    authenticator.failures = 0
    return None


def _count_failure(user: User, authenticator: Authenticator) -> str:
    authenticator.failures += 1
    if authenticator.failures < FAILURES_THAT_LOCK:
        return WRONG
    user.locked, authenticator.failures = True, 0
    audit.record(None, None, "user.locked", f"Locked {user.username} after repeated wrong codes.")
    return LOCKED


def _step_of(secret: str, code: str) -> int | None:
    """A step either way is allowed, for a slow connection or a phone's clock."""
    now, digits = int(clock.now().timestamp()) // STEP_SECONDS, code.replace("-", "").encode()
    app = pyotp.TOTP(secret)
    steps = (now + 1, now, now - 1)
    return next((step for step in steps if compare_digest(app.generate_otp(step).encode(), digits)), None)


def _issue_recovery_codes(authenticator: Authenticator) -> list[str]:
    recovery_codes = [new_code(RECOVERY_LENGTH) for _ in range(RECOVERY_CODES)]
    authenticator.recovery_hashes = tuple(map(_hash, recovery_codes))
    return recovery_codes


def _hash(recovery_code: str) -> str:
    return sha256(recovery_code.encode()).hexdigest()


def _report(actor: User | None, user: User, change: str) -> None:
    sentence = f"{change} for the account “{user.username}”."
    audit.record(actor, None, "user.codes", sentence)
    mail.send([user], "Your one-time codes", f"{sentence} If you did not expect this, contact the registry.")
