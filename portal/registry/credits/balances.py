"""How many credits there are, and in what status."""

from collections import defaultdict
from dataclasses import dataclass

from sqlalchemy import ColumnElement, func, select

from portal.models.base import db
from portal.models.credits import Action, Block, CreditStatus, Issuance, Movement
from portal.models.users import User
from portal.registry.credits import records
from portal.registry.transactions import until_next_change

QUANTITY = func.sum(Block.last - Block.first + 1)


@dataclass(frozen=True)
class Balance:
    """A field for each CreditStatus."""

    held: int = 0
    pending: int = 0
    buffer: int = 0
    retired: int = 0
    cancelled: int = 0

    @property
    def total(self) -> int:
        return self.held + self.pending + self.buffer + self.retired + self.cancelled

    def of(self, status: CreditStatus) -> int:
        return getattr(self, status)


@dataclass(frozen=True)
class Pool:
    """The buffer pool. Its credits never move: reversals are set against their number."""

    deposited: int
    reversed: int

    @property
    def available(self) -> int:
        return max(self.deposited - self.reversed, 0)

    @property
    def shortfall(self) -> int:
        return max(self.reversed - self.deposited, 0)


@dataclass(frozen=True)
class Holding:
    issuance: Issuance
    balance: Balance


@until_next_change
def registry_balance() -> Balance:
    return _balance()


@until_next_change
def project_balance(project_id: int) -> Balance:
    # Naming every status lets the sum be read from an index alone.
    return _balance(Block.status.in_(CreditStatus), Block.project_id == project_id)


def balance_of(holder: User, issuance: Issuance) -> Balance:
    return _balance(
        Block.holder_id == holder.id, Block.status.in_(CreditStatus), Block.project_id == issuance.project_id
    )


@until_next_change
def buffer_pool() -> Pool:
    return Pool(int(db.session.scalar(select(func.sum(Issuance.buffer))) or 0), reversed_credits())


def reversed_credits(project_id: int | None = None) -> int:
    lost = select(func.sum(Movement.quantity)).where(Movement.action == Action.REVERSAL)
    return int(db.session.scalar(lost.where(Movement.project_id == project_id) if project_id else lost) or 0)


def holdings_of(holder: User) -> list[Holding]:
    """Every project in which they hold, have retired or have cancelled credits."""
    own = select(Block.project_id, Block.status, QUANTITY).where(Block.holder_id == holder.id)
    counts: dict[int, dict[str, int]] = defaultdict(dict)
    for project_id, status, quantity in db.session.execute(own.group_by(Block.status, Block.project_id)):
        counts[project_id][status.value] = int(quantity)
    issuances = records.issuances().where(Issuance.project_id.in_(counts))
    return [
        Holding(issuance, Balance(**counts[issuance.project_id]))
        for issuance in db.session.scalars(issuances)
    ]


def _balance(*conditions: ColumnElement[bool]) -> Balance:
    sums = select(Block.status, QUANTITY).where(*conditions).group_by(Block.status)
    return Balance(**{status.value: int(quantity) for status, quantity in db.session.execute(sums)})
