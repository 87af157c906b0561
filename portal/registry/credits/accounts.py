"""Finding a buyer's account, or opening one."""

from portal.errors import InputError
from portal.models.users import Role, User
from portal.parsing import parse_email, tidy
from portal.registry import mail, users
from portal.registry.context import link
from portal.registry.transactions import operation


def find_account(typed: str, *, field: str) -> User | None:
    """By username or email. None is an email address that has no account yet."""
    if user := users.find(typed):
        return user
    if "@" not in typed:
        raise InputError(
            f"No account has the username “{tidy(typed)}”. Check it, or enter an email address.", field=field
        )
    try:
        found = users.with_email(parse_email(typed))
    except InputError as error:
        raise InputError(error.message, field=field) from None
    if len(found) > 1:
        raise InputError("Several accounts share that address. Enter the username instead.", field=field)
    return found[0] if found else None


@operation
def ask_for_account(buyer: users.Person) -> None:
    """Only the address's owner learns whether it already had an account."""
    existing = users.with_email(buyer.email)
    if not existing:
        users.invite(None, buyer, Role.HOLDER)
    for user in existing:
        mail.send(
            [user],
            "You already have an account",
            f"Someone asked for an account at this address in which to receive credits. You have one: give the "
            f"seller its username, “{user.username}”. If you have lost its password:\n\n{link('/password')}",
        )
