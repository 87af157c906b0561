"""The credit ledger adds up, and agrees with the log.

Each project's entries are replayed from nothing, and must lead to exactly the blocks on record.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

import msgspec
from sqlalchemy import Row, select

from portal.carbon.buildings.assessment import buffer_for
from portal.carbon.serials import Run, first_runs
from portal.models.base import db
from portal.models.credits import Action, Block, CreditStatus, Entry, Issuance, Movement
from portal.models.projects import Project, reference
from portal.registry import log
from portal.registry.credits import records
from portal.registry.credits.ledger import public_facts

AnyRow = Row[*tuple[Any, ...]]
HELD, PENDING, BUFFER, RETIRED, CANCELLED = CreditStatus

# The status that each action takes credits from, and gives them.
STEPS = {
    Action.PROPOSAL: (HELD, PENDING),
    Action.TRANSFER: (PENDING, HELD),
    Action.REJECTION: (PENDING, HELD),
    Action.WITHDRAWAL: (PENDING, HELD),
    Action.RETIREMENT: (HELD, RETIRED),
    Action.CANCELLATION: (HELD, CANCELLED),
}


def problems() -> Iterator[str]:
    try:
        for issuance in db.session.scalars(select(Issuance).order_by(Issuance.project_id)).all():
            yield from (f"{reference(issuance.project_id)}: {fault}" for fault in _project_faults(issuance))
        unissued = select(Project.id).where(
            Project.credits_issued > 0, Project.id.not_in(select(Issuance.project_id))
        )
        for project_id in db.session.scalars(unissued.order_by(Project.id)):
            yield f"{reference(project_id)}: it shows credits, but has no issuance."
        yield from _against_log()
    except ValueError as error:
        yield f"The ledger holds a value that cannot be read: {error}."


def _project_faults(issuance: Issuance) -> Iterator[str]:
    blocks = db.session.execute(
        select(Block.first, Block.last, Block.status, Block.holder_id, Block.entry_id)
        .where(Block.project_id == issuance.project_id)
        .order_by(Block.first)
    ).all()
    if issuance.buffer != buffer_for(issuance.whole):
        yield f"the buffer is {issuance.buffer}, which is not 5% of {issuance.whole}, rounded up."
    if issuance.project.credits_issued != issuance.issued:
        yield f"it shows {issuance.project.credits_issued} credits, but {issuance.issued} were issued."
    yield from _coverage(issuance, blocks)
    yield from _replay(issuance, blocks)


def _coverage(issuance: Issuance, blocks: Sequence[AnyRow]) -> Iterator[str]:
    counts: Counter[str] = Counter()
    expected = 1
    for block in blocks:
        if block.first > expected:
            yield f"serials {expected} to {block.first - 1} are in no block."
        elif block.first < expected:
            yield f"serials {block.first} to {min(block.last, expected - 1)} are in two blocks."
        expected = max(expected, block.last + 1)
        counts[block.status] += block.last - block.first + 1
    if expected <= issuance.whole:
        yield f"serials {expected} to {issuance.whole} are in no block."
    if counts.total() != issuance.whole:
        parts = " + ".join(f"{counts[status]} {status}" for status in CreditStatus)
        yield f"{issuance.whole} were issued, but {parts} = {counts.total()}."


def _replay(issuance: Issuance, blocks: Sequence[AnyRow]) -> Iterator[str]:
    """An entry always takes the low end of a block, so a block is found by its first serial."""
    state: dict[int, tuple[int, int, CreditStatus, int | None, int]] = {}
    for _, group in groupby(_entries(issuance), lambda row: row.movement_id):
        entries = list(group)
        if fault := _movement_fault(issuance, entries, first_one=not state):
            yield f"transaction {entries[0].movement_id} {fault}."
        for entry in entries:
            if entry.action is not Action.ISSUANCE:
                source = state.get(entry.first)
                if source is None or entry.last > source[1] or not _follows(entry, *source[2:]):
                    yield f"transaction {entry.movement_id} cannot have moved serials {entry.first} to {entry.last}."
                    return
                if entry.last < source[1]:
                    state[entry.last + 1] = (entry.last + 1, *source[1:])
            state[entry.first] = (entry.first, entry.last, entry.status, entry.holder_id, entry.id)
    differing: dict[int, set[int]] = defaultdict(set)
    for first, last, *_ in set(state.values()) ^ {tuple(block) for block in blocks}:
        differing[first].add(last)
    for first, lasts in sorted(differing.items()):
        yield f"the block of serials {first} to {max(lasts)} is not what the entries give."


def _entries(issuance: Issuance) -> Sequence[AnyRow]:
    columns = (
        Movement.action,
        Movement.quantity,
        Movement.holder_id.label("giver_id"),
        Movement.recipient_id,
    )
    rows = select(*Entry.__table__.columns, *columns).join(Movement, Movement.id == Entry.movement_id)
    rows = rows.where(Movement.project_id == issuance.project_id).order_by(Movement.id, Entry.first)
    return db.session.execute(rows).all()


def _movement_fault(issuance: Issuance, entries: Sequence[AnyRow], *, first_one: bool) -> str:
    movement = entries[0]
    if (moved := sum(entry.last - entry.first + 1 for entry in entries)) != movement.quantity:
        return f"is for {movement.quantity} credits, but its entries move {moved}"
    if movement.action is Action.ISSUANCE:
        owned, withheld = first_runs(issuance.issued, issuance.buffer)
        made = [(Run(entry.first, entry.last), entry.status, entry.holder_id) for entry in entries]
        if not first_one or made != [(owned, HELD, movement.recipient_id), (withheld, BUFFER, None)]:
            return "does not issue what the issuance records"
    return ""


def _follows(entry: AnyRow, status: CreditStatus, holder_id: int | None, entry_id: int) -> bool:
    receiver = entry.recipient_id if entry.action is Action.TRANSFER else entry.giver_id
    return (
        STEPS.get(entry.action) == (status, entry.status)
        and (holder_id, entry.holder_id) == (entry.giver_id, receiver)
        and entry.previous_id == entry_id
    )


def _against_log() -> Iterator[str]:
    """Both are in the order in which they were written, so they are read side by side."""
    logged = log.entries(*(action.event for action in Action))
    entry = next(logged, None)
    for movement in records.every_movement():
        while entry and _transaction(entry.facts) < movement.id:
            yield f"Log entry {entry.number} records a transaction that the ledger does not have."
            entry = next(logged, None)
        place = f"{reference(movement.project_id)}: transaction {movement.id}"
        if entry is None or _transaction(entry.facts) != movement.id:
            yield f"{place} is not in the public log."
            continue
        facts = msgspec.to_builtins(public_facts(movement))
        if (entry.action, entry.project_id, entry.facts) != (
            movement.action.event,
            movement.project_id,
            facts,
        ):
            yield f"{place} differs from log entry {entry.number}."
        entry = next(logged, None)
    while entry:
        yield f"Log entry {entry.number} records a transaction that the ledger does not have."
        entry = next(logged, None)


def _transaction(facts: dict[str, Any]) -> int:
    return int(facts.get("transaction", 0))
