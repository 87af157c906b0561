"""The two ways in which a holder takes credits out of use for good."""

from portal.errors import InputError
from portal.formats import counted
from portal.models.credits import Action, CreditStatus, Issuance, Movement
from portal.models.users import User
from portal.registry import mail
from portal.registry.context import link
from portal.registry.credits import ledger
from portal.registry.transactions import operation


@operation
def retire(
    holder: User, issuance: Issuance, quantity: int, beneficiary: str, purpose: str, seen: str | None = None
) -> Movement:
    if not (beneficiary and purpose):
        raise InputError("A retirement names its beneficiary and its purpose.")
    return _end(holder, issuance, quantity, seen, Action.RETIREMENT, beneficiary=beneficiary, reason=purpose)


@operation
def cancel(
    holder: User, issuance: Issuance, quantity: int, programme: str, seen: str | None = None
) -> Movement:
    """For conversion to another programme's credits. Nobody may claim these as an offset."""
    if not programme:
        raise InputError("Name the program that the credits are converted to.", field="programme")
    return _end(holder, issuance, quantity, seen, Action.CANCELLATION, reason=programme)


def _end(
    holder: User, issuance: Issuance, quantity: int, seen: str | None, action: Action, **details: str
) -> Movement:
    status = CreditStatus.RETIRED if action is Action.RETIREMENT else CreditStatus.CANCELLED
    portions = ledger.draw(holder, issuance, quantity, seen)
    movement = ledger.new_movement(
        issuance, action, quantity, holder_id=holder.id, holder_name=ledger.account_name(holder), **details
    )
    ledger.move(movement, portions, status, holder.id)
    ledger.publish(holder, movement)
    mail.send(
        [holder],
        f"You {status} {counted(quantity, 'credit')}",
        "\n".join([*map(issuance.serials, movement.runs), "", link(ledger.path_of(movement))]),
    )
    return movement
