"""The ledger. Issuances, movements and entries are only ever added; blocks are where the entries have led."""

from datetime import date, datetime, timedelta
from enum import StrEnum

from sqlalchemy import BigInteger, CheckConstraint, ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal import clock
from portal.carbon.serials import Run, joined
from portal.models.base import Base, Word
from portal.models.projects import Project, reference
from portal.models.verification import Revision

REPORT_WITHIN = timedelta(days=10)


class CreditStatus(StrEnum):
    HELD = "held"
    PENDING = "pending"
    BUFFER = "buffer"
    RETIRED = "retired"
    CANCELLED = "cancelled"


class Action(StrEnum):
    ISSUANCE = "issuance"
    PROPOSAL = "proposal"
    TRANSFER = "transfer"
    REJECTION = "rejection"
    WITHDRAWAL = "withdrawal"
    RETIREMENT = "retirement"
    CANCELLATION = "cancellation"
    REVERSAL = "reversal"

    @property
    def label(self) -> str:
        steps = {
            "proposal": "Transfer proposed",
            "rejection": "Transfer rejected",
            "withdrawal": "Transfer withdrawn",
        }
        return steps.get(self, self.capitalize())

    @property
    def event(self) -> str:
        """Its name in the audit trail and the public log."""
        return {
            "issuance": "credits.issued",
            "proposal": "transfer.proposed",
            "transfer": "credits.transferred",
            "rejection": "transfer.rejected",
            "withdrawal": "transfer.withdrawn",
            "retirement": "credits.retired",
            "cancellation": "credits.cancelled",
            "reversal": "reversal.recorded",
        }[self]


class Issuance(Base):
    """One for each building, ever. `issued` is the owner's share."""

    __tablename__ = "credit_issuances"

    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"), primary_key=True)
    revision_id: Mapped[int] = mapped_column(ForeignKey("revisions.id"), unique=True)
    vintage: Mapped[int]
    issued: Mapped[int] = mapped_column(BigInteger)
    buffer: Mapped[int] = mapped_column(BigInteger)

    project: Mapped[Project] = relationship()
    revision: Mapped[Revision] = relationship()

    @property
    def whole(self) -> int:
        return self.issued + self.buffer

    def serials(self, run: "Run | Entry | Block") -> str:
        start = f"{reference(self.project_id)}-{self.vintage}-{run.first:06}"
        return start if run.first == run.last else f"{start} to {run.last:06}"


class Approval(Base):
    """The first administrator's word, where issuance takes two."""

    __tablename__ = "issuance_approvals"

    revision_id: Mapped[int] = mapped_column(ForeignKey("revisions.id"), primary_key=True)
    administrator_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    administrator_name: Mapped[str]
    at: Mapped[datetime] = mapped_column(default=clock.now)


class Movement(Base):
    """One transaction, in one project's credits. Names are kept as they were that day."""

    __tablename__ = "credit_movements"
    __table_args__ = (
        CheckConstraint("quantity > 0", name="some_credits"),
        Index(None, "project_id", "id"),
        Index(None, "action", "id"),
        Index(None, "holder_id", "action", "id"),
        Index(None, "recipient_id", "action", "id"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    project_id: Mapped[int] = mapped_column(ForeignKey("credit_issuances.project_id"))
    action: Mapped[Action] = mapped_column(Word(Action))
    quantity: Mapped[int] = mapped_column(BigInteger)
    at: Mapped[datetime] = mapped_column(default=clock.now)
    holder_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))
    holder_name: Mapped[str] = mapped_column(default="")
    recipient_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))
    recipient_name: Mapped[str] = mapped_column(default="")
    # The proposal that this settles. Each is settled once.
    proposal_id: Mapped[int | None] = mapped_column(ForeignKey("credit_movements.id"), unique=True)
    # The day of the sale, or of the loss that a reversal records.
    happened_on: Mapped[date | None]
    late: Mapped[bool] = mapped_column(default=False)
    beneficiary: Mapped[str] = mapped_column(default="")
    # A retirement's purpose, a cancellation's other programme, or a reversal's cause.
    reason: Mapped[str] = mapped_column(default="")

    issuance: Mapped[Issuance] = relationship()
    entries: Mapped[list["Entry"]] = relationship(back_populates="movement", order_by="Entry.first")

    @property
    def day(self) -> date:
        return self.at.astimezone(clock.GEORGIA).date()

    @property
    def runs(self) -> list[Run]:
        return joined(entry.run for entry in self.entries)

    @property
    def public_recipient(self) -> str:
        """Nobody is named in public for a transfer that they have not accepted."""
        return self.recipient_name if self.action in (Action.ISSUANCE, Action.TRANSFER) else ""


class _Serials:
    """A run of serials, with their status and holder. The buffer pool's have no holder."""

    first: Mapped[int] = mapped_column(BigInteger)
    last: Mapped[int] = mapped_column(BigInteger)
    status: Mapped[CreditStatus] = mapped_column(Word(CreditStatus))
    holder_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))

    @property
    def run(self) -> Run:
        return Run(self.first, self.last)

    @property
    def quantity(self) -> int:
        return self.run.quantity


class Entry(_Serials, Base):
    """What one movement made of one run. `previous_id` is the entry that last moved those serials."""

    __tablename__ = "credit_entries"

    id: Mapped[int] = mapped_column(primary_key=True)
    movement_id: Mapped[int] = mapped_column(ForeignKey("credit_movements.id"), index=True)
    previous_id: Mapped[int | None] = mapped_column(ForeignKey("credit_entries.id"))

    movement: Mapped[Movement] = relationship(back_populates="entries")

    @property
    def holder_name(self) -> str:
        if self.status is CreditStatus.BUFFER:
            return "The buffer pool"
        return self.movement.public_recipient or self.movement.holder_name


class Block(_Serials, Base):
    """Serials that share one history. Blocks split and never merge; `portal check` rebuilds them."""

    __tablename__ = "credit_blocks"
    __table_args__ = (
        Index(None, "holder_id", "status", "project_id", "first", "last"),
        Index(None, "status", "project_id", "first", "last"),
    )

    project_id: Mapped[int] = mapped_column(
        ForeignKey("credit_issuances.project_id"), primary_key=True, sort_order=-1
    )
    first: Mapped[int] = mapped_column(BigInteger, primary_key=True, autoincrement=False)
    entry_id: Mapped[int] = mapped_column(ForeignKey("credit_entries.id"))

    issuance: Mapped[Issuance] = relationship()
    entry: Mapped[Entry] = relationship()
