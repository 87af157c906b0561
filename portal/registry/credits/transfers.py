"""A holder proposes a transfer, and it is then accepted, rejected or withdrawn."""

from datetime import date

from sqlalchemy import or_, select

from portal import clock
from portal.errors import InputError, NotAllowed, Refused
from portal.formats import counted, day
from portal.models.base import db
from portal.models.credits import REPORT_WITHIN, Action, Block, CreditStatus, Entry, Issuance, Movement
from portal.models.projects import Part
from portal.models.users import Role, User
from portal.registry import mail, users
from portal.registry.context import link
from portal.registry.credits import accounts, ledger, records
from portal.registry.transactions import operation


def is_late(sold_on: date) -> bool:
    return clock.today() > sold_on + REPORT_WITHIN


def check(holder: User, issuance: Issuance, recipient: User | None, sold_on: date) -> None:
    if not date(issuance.vintage, 1, 1) <= sold_on <= clock.today():
        raise InputError(
            f"The date of the sale must be between {issuance.vintage} and today.", field="sold_on"
        )
    if recipient is None:
        return
    if recipient.id == holder.id:
        raise Refused("You cannot transfer credits to yourself.", field="recipient")
    if not recipient.active:
        raise Refused("That account is deactivated.", field="recipient")
    if recipient.is_administrator or Part.VERIFIER in issuance.project.parts_of(recipient):
        raise Refused(
            "Registry staff and this project’s verifiers cannot receive its credits.", field="recipient"
        )


@operation
def propose(
    holder: User, issuance: Issuance, quantity: int, recipient: User, sold_on: date, seen: str | None = None
) -> Movement:
    check(holder, issuance, recipient, sold_on)
    portions = ledger.draw(holder, issuance, quantity, seen)
    proposal = ledger.new_movement(
        issuance,
        Action.PROPOSAL,
        quantity,
        holder_id=holder.id,
        holder_name=ledger.account_name(holder),
        recipient_id=recipient.id,
        recipient_name=ledger.account_name(recipient),
        happened_on=sold_on,
        late=is_late(sold_on),
    )
    ledger.move(proposal, portions, CreditStatus.PENDING, holder.id)
    ledger.publish(holder, proposal)
    mail.send(
        [recipient],
        f"{proposal.holder_name} is transferring {counted(quantity, 'credit')} to you",
        f"They come from {issuance.project.name}, and were sold on {day(sold_on)}. "
        f"Accept or reject them here:\n\n{link('/holdings')}",
    )
    return proposal


@operation
def propose_to_newcomer(
    holder: User,
    issuance: Issuance,
    quantity: int,
    buyer: users.Person,
    sold_on: date,
    seen: str | None = None,
) -> Movement:
    """The buyer gets an account, and is mailed a link to choose its password."""
    recipient = accounts.find_account(buyer.email, field="recipient") or users.invite(
        holder, buyer, Role.HOLDER
    )
    return propose(holder, issuance, quantity, recipient, sold_on, seen)


@operation
def accept(recipient: User, proposal: Movement) -> Movement:
    transfer = _settle(recipient, proposal, Action.TRANSFER)
    if Role.PARTICIPANT not in recipient.roles:
        users.grant(recipient, Role.HOLDER)
    return transfer


@operation
def reject(recipient: User, proposal: Movement) -> Movement:
    return _settle(recipient, proposal, Action.REJECTION)


@operation
def withdraw(holder: User, proposal: Movement) -> Movement:
    return _settle(holder, proposal, Action.WITHDRAWAL)


def settlement_of(proposal: Movement) -> Movement | None:
    return db.session.scalar(select(Movement).where(Movement.proposal_id == proposal.id))


def open_proposals(user: User) -> list[Movement]:
    """Those made by or to this user, oldest first."""
    pending = select(Entry.movement_id).join(Block).where(Block.status == CreditStatus.PENDING)
    proposals = records.movements().where(Movement.id.in_(pending))
    theirs = or_(*(side == user.id for side in records.SIDES))
    return list(db.session.scalars(proposals.where(theirs).order_by(Movement.id)))


def _settle(actor: User, proposal: Movement, action: Action) -> Movement:
    seller, buyer = proposal.holder_id, proposal.recipient_id
    entitled, other = (seller, buyer) if action is Action.WITHDRAWAL else (buyer, seller)
    if proposal.action is not Action.PROPOSAL or actor.id != entitled:
        raise NotAllowed(
            "Only the buyer may accept or reject a transfer, and only the seller may withdraw it."
        )
    outcomes = {Action.TRANSFER: "accepted", Action.REJECTION: "rejected", Action.WITHDRAWAL: "withdrawn"}
    if earlier := settlement_of(proposal):
        raise Refused(f"This transfer was already {outcomes[earlier.action]}, on {day(earlier.at)}.")
    portions = ledger.reserved_by(proposal)
    movement = ledger.new_movement(
        proposal.issuance,
        action,
        proposal.quantity,
        proposal_id=proposal.id,
        holder_id=seller,
        holder_name=proposal.holder_name,
        recipient_id=buyer,
        recipient_name=ledger.account_name(actor) if actor.id == buyer else proposal.recipient_name,
        happened_on=proposal.happened_on,
        late=proposal.late,
    )
    ledger.move(movement, portions, CreditStatus.HELD, buyer if action is Action.TRANSFER else seller)
    ledger.publish(actor, movement)
    mail.send(
        [db.session.get_one(User, other)],
        f"The transfer of {counted(movement.quantity, 'credit')} was {outcomes[action]}",
        f"From {movement.holder_name} to {movement.recipient_name}.\n\n{link(ledger.path_of(movement))}",
    )
    return movement
