"""Certificates of issuance, holding and retirement, and what has become of their credits since."""

import re
from collections import Counter
from collections.abc import Iterable

from sqlalchemy import func, select
from sqlalchemy.orm import aliased

from portal import clock
from portal.carbon.documents import holding_certificate
from portal.carbon.documents.issuance_certificate import serial_figures
from portal.carbon.serials import Run, first_runs, joined, total
from portal.errors import Refused
from portal.formats import counted, day, listed, number
from portal.models.base import db
from portal.models.credits import Action, Block, CreditStatus, Entry, Issuance, Movement
from portal.models.documents import Document
from portal.models.users import User
from portal.registry.buildings.claims import submitted_claim
from portal.registry.credits import balances, claims, ledger, records
from portal.registry.documents import DocumentType, Draft, Standing, State
from portal.registry.transactions import fingerprint

# All but Latin, Greek, Cyrillic, Armenian, Hebrew, Arabic, punctuation and common signs.
_BEYOND_DEJAVU = re.compile(r"[^\x00-\u06ff\u1e00-\u22ff]")

TRANSFERRED = "transferred"
_FATES = {
    CreditStatus.HELD: "still with this holder",
    CreditStatus.PENDING: "with this holder but awaiting transfer",
    TRANSFERRED: "held by others",
    CreditStatus.RETIRED: "retired",
    CreditStatus.CANCELLED: "cancelled for conversion to another program",
}
# The first that is true of any of its credits is a certificate's state.
_STATES = {
    TRANSFERRED: State.TRANSFERRED,
    CreditStatus.CANCELLED: State.CANCELLED,
    CreditStatus.RETIRED: State.RETIRED,
}


def _issuance_standing(document: Document) -> Standing:
    issuance = db.session.get_one(Issuance, document.project_id)
    owned, _ = first_runs(issuance.issued, issuance.buffer)
    return _standing(issuance.project_id, _issuing(issuance).recipient_id, [owned])


def _holding_standing(document: Document) -> Standing:
    holder_id, movement_id = map(int, document.key.split("-")[:2])
    return _standing(document.project_id, holder_id, _held_after(document.project_id, holder_id, movement_id))


def _retirement_standing(document: Document) -> Standing:
    movement = db.session.get_one(Movement, int(document.key))
    credits = counted(movement.quantity, "credit")
    detail = f"{credits} retired for good on {day(movement.day)}, for {movement.beneficiary}."
    return Standing(State.RETIRED, detail + _reversals(movement.project_id))


ISSUANCE = DocumentType(
    "issuance_certificate", "Certificate of issuance", "credits/pdf/issuance.html", _issuance_standing
)
HOLDING = DocumentType(
    "holding_certificate", "Certificate of holding", "credits/pdf/holding.html", _holding_standing
)
RETIREMENT = DocumentType(
    "retirement_certificate", "Certificate of retirement", "credits/pdf/retirement.html", _retirement_standing
)


def words_that_may_not_print(*texts: str) -> list[str]:
    """A certificate is drawn once, with the server's fonts, and only DejaVu is sure to be among them."""
    return [word for text in texts for word in text.split() if _BEYOND_DEJAVU.search(word)]


def of_issuance(issuance: Issuance) -> Document:
    def draft() -> Draft:
        movement = _issuing(issuance)
        owned, withheld = (entry.run for entry in movement.entries)
        bill, figures = claims.evidence(issuance.revision)
        facts = {"Issued to": movement.recipient_name, "Issued on": day(movement.day)}
        context = {"movement": movement, "withheld": withheld}
        return _draft(
            issuance, [owned], Draft(bill, {**figures, **serial_figures(owned, withheld)}, facts, context)
        )

    return ISSUANCE.obtain(issuance.project_id, issuance.project, draft)


def of_holding(holder: User, issuance: Issuance) -> Document:
    """Each change in a holding, or in its holder's name, gives a new certificate."""
    name, movement_id = ledger.account_name(holder), _last_change(holder, issuance)
    runs = _held_after(issuance.project_id, holder.id, movement_id)
    if not runs:
        raise Refused("You have no credits of this project to certify. Those awaiting transfer do not count.")

    def draft() -> Draft:
        facts = {"Holder": name, "Held on": day(clock.today())}
        return _counted(issuance, runs, total(runs), facts, {"holder": name, "held_on": clock.today()})

    return HOLDING.obtain(f"{holder.id}-{movement_id}-{fingerprint(name)[:12]}", issuance.project, draft)


def of_retirement(movement: Movement) -> Document:
    def draft() -> Draft:
        facts = {
            "Beneficiary": movement.beneficiary,
            "Purpose": movement.reason,
            "Retired by": movement.holder_name,
            "Retired on": day(movement.day),
        }
        return _counted(movement.issuance, movement.runs, movement.quantity, facts, {"movement": movement})

    return RETIREMENT.obtain(movement.id, movement.issuance.project, draft)


def _counted(
    issuance: Issuance, runs: list[Run], quantity: int, facts: dict[str, str], context: dict[str, object]
) -> Draft:
    inputs = holding_certificate.Inputs(issuance.issued, tuple(runs))
    return _draft(
        issuance, runs, Draft(inputs, holding_certificate.figures_of(quantity, runs), facts, context)
    )


def _draft(issuance: Issuance, runs: list[Run], own: Draft) -> Draft:
    """Add what all three certificates say."""
    serials = [issuance.serials(run) for run in runs]
    facts = {**own.facts, "Vintage": str(issuance.vintage), "Serial numbers": "; ".join(serials)}
    shared = {"issuance": issuance, "claim": submitted_claim(issuance.revision), "serials": serials}
    return Draft(own.inputs, own.results, facts, {**own.context, **shared, "credits": total(runs)})


def _issuing(issuance: Issuance) -> Movement:
    """It is always a project's first movement."""
    return db.session.scalars(records.movements(issuance.project_id).order_by(Movement.id).limit(1)).one()


def _last_change(holder: User, issuance: Issuance) -> int:
    """A proposal made to them changes nothing until they accept it."""
    received = (Movement.recipient_id == holder.id) & Movement.action.in_((Action.ISSUANCE, Action.TRANSFER))
    newest = select(func.max(Movement.id)).where(Movement.project_id == issuance.project_id)
    return db.session.scalar(newest.where((Movement.holder_id == holder.id) | received)) or 0


def _held_after(project_id: int, holder_id: int, movement_id: int) -> list[Run]:
    """What a holder was free to use just after a movement: what has not moved since, and what has."""
    source = aliased(Entry)
    theirs = (
        source.holder_id == holder_id,
        source.status == CreditStatus.HELD,
        source.movement_id <= movement_id,
    )
    unmoved = select(Block.first, Block.last).filter_by(
        holder_id=holder_id, status=CreditStatus.HELD, project_id=project_id
    )
    moved = select(Entry.first, Entry.last).join(Entry.movement)
    moved = moved.where(
        Movement.project_id == project_id, Movement.holder_id == holder_id, Movement.id > movement_id
    )
    both = (
        unmoved.join(source, source.id == Block.entry_id)
        .where(*theirs)
        .union_all(moved.join(source, source.id == Entry.previous_id).where(*theirs))
    )
    return joined(Run(*row) for row in db.session.execute(both))


def _standing(project_id: int, holder_id: int | None, runs: Iterable[Run]) -> Standing:
    fates: Counter[str] = Counter()
    for run in runs:
        sums = select(Block.status, Block.holder_id, balances.QUANTITY).group_by(
            Block.status, Block.holder_id
        )
        within = sums.where(Block.project_id == project_id, Block.first.between(run.first, run.last))
        for status, owner_id, quantity in db.session.execute(within):
            elsewhere = owner_id != holder_id and status in (CreditStatus.HELD, CreditStatus.PENDING)
            fates[TRANSFERRED if elsewhere else status] += int(quantity)
    parts = [f"{number(fates[fate])} {words}" for fate, words in _FATES.items() if fates[fate]]
    detail = f"Its {counted(fates.total(), 'credit')} today: {listed(parts)}.{_reversals(project_id)}"
    return Standing(next((state for fate, state in _STATES.items() if fates[fate]), State.VALID), detail)


def _reversals(project_id: int) -> str:
    if not (lost := balances.reversed_credits(project_id)):
        return ""
    shortfall = balances.buffer_pool().shortfall
    cover = f"is short by {counted(shortfall, 'credit')}" if shortfall else "covers it"
    return f" The building has lost {number(lost)} tCO2e, and the buffer pool {cover}."
