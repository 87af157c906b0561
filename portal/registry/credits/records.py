"""Reading the ledger: blocks, movements, and the history of a serial."""

import re
from collections.abc import Iterator

from sqlalchemy import Select, func, or_, select
from sqlalchemy.orm import joinedload, selectinload

from portal.errors import InputError
from portal.formats import number
from portal.models.base import db
from portal.models.credits import Action, Block, CreditStatus, Entry, Issuance, Movement
from portal.models.projects import reference
from portal.models.users import User
from portal.parsing import fold
from portal.registry.transactions import until_next_change

BATCH = 1000
SIDES = (Movement.holder_id, Movement.recipient_id)

_SERIAL = re.compile(
    r"(?:gcr)?[ -]*(?P<project>\d{1,9})[ -]+(?P<vintage>\d{4})[ -]+(?P<serial>\d{1,15})"
    r"(?:(?: ?to ?|[ -]+)(?:gcr[ -]*\d+-\d+-)?\d+)?\.?"
)


def issuances() -> Select[Issuance]:
    return select(Issuance).options(joinedload(Issuance.project)).order_by(Issuance.project_id)


def blocks(project_id: int | None = None, status: CreditStatus | None = None) -> Select[Block]:
    """In serial order, each with its project and the movement that made it what it is."""
    return (
        select(Block)
        .filter_by(**_given(project_id=project_id, status=status))
        .options(
            selectinload(Block.issuance).joinedload(Issuance.project),
            selectinload(Block.entry).joinedload(Entry.movement),
        )
        .order_by(Block.project_id, Block.first)
    )


def movements(project_id: int | None = None, action: Action | None = None) -> Select[Movement]:
    """Each with its project and entries. The caller orders them."""
    return (
        select(Movement)
        .filter_by(**_given(project_id=project_id, action=action))
        .options(selectinload(Movement.issuance).joinedload(Issuance.project), selectinload(Movement.entries))
    )


def movements_of(user: User, *actions: Action) -> Select[Movement]:
    sides = (
        (side == user.id) & Movement.action.in_(actions) if actions else side == user.id for side in SIDES
    )
    return movements().where(or_(*sides)).order_by(Movement.id.desc())


@until_next_change
def count_blocks(project_id: int | None = None, status: CreditStatus | None = None) -> int:
    found = select(func.count()).select_from(Block).filter_by(**_given(project_id=project_id, status=status))
    return db.session.scalar(found) or 0


@until_next_change
def count_movements(project_id: int | None = None, action: Action | None = None) -> int:
    found = (
        select(func.count()).select_from(Movement).filter_by(**_given(project_id=project_id, action=action))
    )
    return db.session.scalar(found) or 0


def every_block() -> Iterator[Block]:
    return iter(db.session.scalars(blocks().execution_options(yield_per=BATCH)))


def every_movement(*actions: Action) -> Iterator[Movement]:
    """Oldest first, in constant memory."""
    chosen = movements().where(Movement.action.in_(actions)) if actions else movements()
    return iter(db.session.scalars(chosen.order_by(Movement.id).execution_options(yield_per=BATCH)))


def block_with(project_id: int, serial: int) -> Block | None:
    below = select(Block).where(Block.project_id == project_id, Block.first <= serial)
    block = db.session.scalar(below.order_by(Block.first.desc()).limit(1))
    return block if block and serial <= block.last else None


def look_up(typed: str) -> tuple[Issuance, int]:
    """The credit that a typed serial names. Of a pasted range, it is the first."""
    match = _SERIAL.fullmatch(re.sub(r"[‐-―−]", "-", fold(typed)).replace(",", ""))
    if not match:
        raise InputError("Enter a serial number like GCR-00012-2024-000007.", field="serial")
    project_id, vintage, serial = (int(match[part]) for part in ("project", "vintage", "serial"))
    issuance = db.session.get(Issuance, project_id)
    if issuance is None:
        raise InputError(f"No credits have been issued for {reference(project_id)}.", field="serial")
    if vintage != issuance.vintage or not 1 <= serial <= issuance.whole:
        raise InputError(
            f"There is no such credit. Those of {reference(project_id)} are of vintage {issuance.vintage}, "
            f"and run from 1 to {number(issuance.whole)}.",
            field="serial",
        )
    return issuance, serial


def history(block: Block) -> list[Entry]:
    """Every entry that moved this block's serials, oldest first."""
    line = select(Entry.id, Entry.previous_id).where(Entry.id == block.entry_id).cte(recursive=True)
    line = line.union(select(Entry.id, Entry.previous_id).join(line, Entry.id == line.c.previous_id))
    found = select(Entry).where(Entry.id.in_(select(line.c.id))).options(joinedload(Entry.movement))
    return list(db.session.scalars(found.order_by(Entry.id)))


def _given(**filters: object) -> dict[str, object]:
    return {name: value for name, value in filters.items() if value is not None}
