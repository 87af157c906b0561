"""The only code that writes entries and blocks. Call it inside an operation that has checked who may."""

from collections.abc import Iterable

from sqlalchemy import select

from portal import clock
from portal.carbon.serials import Run, first_runs, joined
from portal.errors import InputError, Refused
from portal.formats import counted, number
from portal.models.base import db
from portal.models.credits import Action, Block, CreditStatus, Entry, Issuance, Movement
from portal.models.users import User
from portal.registry import audit
from portal.registry.credits import balances
from portal.registry.transactions import fingerprint, refuse_if_changed

Portion = tuple[Block, Run]


def account_name(user: User) -> str:
    return user.organization or user.name


def path_of(movement: Movement) -> str:
    return f"/credits/transactions/{movement.id}"


def new_movement(issuance: Issuance, action: Action, quantity: int, **details: object) -> Movement:
    if quantity < 1:
        raise InputError("Enter 1 credit or more.", field="quantity")
    movement = Movement(issuance=issuance, action=action, quantity=quantity, at=clock.now(), **details)
    db.session.add(movement)
    return movement


def create(movement: Movement) -> None:
    """The first two blocks of an issuance."""
    issuance = movement.issuance
    owned, withheld = first_runs(issuance.issued, issuance.buffer)
    for run, status, holder_id in (
        (owned, CreditStatus.HELD, movement.recipient_id),
        (withheld, CreditStatus.BUFFER, None),
    ):
        state = {"first": run.first, "last": run.last, "status": status, "holder_id": holder_id}
        db.session.add(Block(issuance=issuance, entry=Entry(movement=movement, **state), **state))


def draw(holder: User, issuance: Issuance, quantity: int, seen: str | None = None) -> list[Portion]:
    """The lowest serials that this holder is free to use. Nothing changes until they are moved.

    `seen` is the fingerprint of the serials that the holder was shown, and agreed to.
    """
    if quantity < 1:
        raise InputError("Enter 1 credit or more.", field="quantity")
    portions: list[Portion] = []
    wanted, after = quantity, 0
    free = select(Block).filter_by(
        holder_id=holder.id, status=CreditStatus.HELD, project_id=issuance.project_id
    )
    while wanted:
        block = db.session.scalar(free.where(Block.first > after).order_by(Block.first).limit(1))
        if block is None:
            raise Refused(_too_few(holder, issuance, quantity), field="quantity")
        taken, _ = block.run.split(wanted)
        portions.append((block, taken))
        wanted, after = wanted - taken.quantity, block.first
    if seen is not None:
        refuse_if_changed(seen, fingerprint(runs_of(portions)))
    return portions


def runs_of(portions: Iterable[Portion]) -> list[Run]:
    return joined(run for _, run in portions)


def reserved_by(proposal: Movement) -> list[Portion]:
    blocks = (db.session.get_one(Block, (proposal.project_id, entry.first)) for entry in proposal.entries)
    return [(block, block.run) for block in blocks]


def move(
    movement: Movement, portions: Iterable[Portion], status: CreditStatus, holder_id: int | None
) -> None:
    for block, run in portions:
        if rest := block.run.split(run.quantity)[1]:
            kept = {"status": block.status, "holder_id": block.holder_id, "entry_id": block.entry_id}
            db.session.add(Block(project_id=block.project_id, first=rest.first, last=rest.last, **kept))
        block.last, block.status, block.holder_id = run.last, status, holder_id
        block.entry = Entry(
            movement=movement,
            previous_id=block.entry_id,
            first=run.first,
            last=run.last,
            status=status,
            holder_id=holder_id,
        )


def publish(actor: User, movement: Movement) -> None:
    db.session.flush()
    summary = f"{movement.action.label}: {counted(movement.quantity, 'credit')}, transaction {movement.id}."
    facts = public_facts(movement)
    audit.record(actor, movement.issuance.project, movement.action.event, summary, public=facts)


def public_facts(movement: Movement) -> dict[str, object]:
    """Enough for anyone to replay the ledger from the public log. An account is known by its number."""
    facts = {
        "transaction": movement.id,
        "date": movement.day,
        "quantity": movement.quantity,
        "vintage": movement.issuance.vintage,
        "entries": [
            {"first": entry.first, "last": entry.last, "status": entry.status, "account": entry.holder_id}
            for entry in sorted(movement.entries, key=lambda entry: entry.first)
        ],
        "holder": movement.holder_name,
        "recipient": movement.public_recipient,
        "proposal": movement.proposal_id,
        "happened_on": movement.happened_on,
        "reported_late": movement.late,
        "beneficiary": movement.beneficiary,
        "reason": movement.reason,
    }
    return {name: value for name, value in facts.items() if value}


def _too_few(holder: User, issuance: Issuance, quantity: int) -> str:
    own = balances.balance_of(holder, issuance)
    waiting = f" Another {number(own.pending)} cannot be used while their transfer is pending." * bool(
        own.pending
    )
    return f"You have {counted(own.held, 'credit')} of this project to use, not {number(quantity)}.{waiting}"
