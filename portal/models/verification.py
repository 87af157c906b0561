"""Third-party verification, as buildings and forest entities share it."""

from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum
from typing import TypeVar

import msgspec
from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal import clock
from portal.models.base import Base, Scaled, Snapshot, Word
from portal.models.projects import Kind, Project
from portal.models.users import User

T = TypeVar("T")

# A building is verified once, so its revisions belong to no report year.
ONCE = 0
ESTIMATE_PLACES = 3
PROGRAMMES = {Kind.BUILDING: "buildings", Kind.ENTITY: "forest entities"}


class Verifier(Base):
    """A user's place in a body. Nobody verifies for two."""

    __tablename__ = "verifiers"

    user_id: Mapped[int] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"), primary_key=True)
    body_id: Mapped[int] = mapped_column(ForeignKey("verifier_bodies.id"), index=True)

    user: Mapped[User] = relationship(lazy="joined")


class Body(Base):
    """A validation and verification body."""

    __tablename__ = "verifier_bodies"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str] = mapped_column(unique=True)
    qualification: Mapped[str]
    website: Mapped[str] = mapped_column(default="")
    programmes: Mapped[tuple[Kind, ...]] = mapped_column(Snapshot(tuple[Kind, ...]))
    listed_on: Mapped[date] = mapped_column(default=clock.today)
    delisted_on: Mapped[date | None]

    seats: Mapped[list[Verifier]] = relationship(cascade="all, delete-orphan", order_by=Verifier.user_id)

    @property
    def subjects(self) -> list[str]:
        return [PROGRAMMES[kind] for kind in self.programmes]

    @property
    def verifiers(self) -> list[User]:
        return [seat.user for seat in self.seats]


@dataclass(frozen=True)
class Check:
    key: str
    title: str
    question: str

    @property
    def topic(self) -> str:
        """The title, within a sentence."""
        return self.title[0].lower() + self.title[1:]


@dataclass(frozen=True)
class Scope:
    """What the verifier is asked to judge. With an `estimate` label, they also give a figure of their own."""

    title: str
    standard: str
    assertion: str
    checklist: tuple[Check, ...]
    estimate: str = ""

    @property
    def verdicts(self) -> dict[str, str]:
        """What each opinion says. A review measures nothing, and so gives less assurance."""
        if self.title == "Review":
            return {
                "positive": "The report was reviewed, not verified. Nothing was found that contradicts the assertion.",
                "negative": "The review found that the report does not support the assertion.",
            }
        return {
            "positive": "With reasonable assurance, the assertion is fairly stated and meets the protocol.",
            "negative": "The assertion is not verified: it is not fairly stated, or does not meet the protocol.",
        }


@dataclass(frozen=True)
class Item:
    """An answer or line of a revision, in words. Its key is the same in every revision; its label is public."""

    key: str
    label: str
    text: str


@dataclass(frozen=True)
class Answer:
    key: str
    met: bool
    note: str = ""


@dataclass(frozen=True)
class SignedFinding:
    """A finding as it stood when an opinion was signed. Replies stay private."""

    number: int
    revision: int
    subject: str
    text: str
    closed: bool


class State(StrEnum):
    IN_REVIEW = "with the verifier"
    RETURNED = "returned for changes"
    POSITIVE = "positive opinion"
    NEGATIVE = "negative opinion"
    ACCEPTED = "accepted"


class Opinion(Base):
    """Never changed once signed."""

    __tablename__ = "opinions"

    revision_id: Mapped[int] = mapped_column(ForeignKey("revisions.id"), primary_key=True)
    digest: Mapped[str]
    positive: Mapped[bool]
    statement: Mapped[str]
    answers: Mapped[tuple[Answer, ...]] = mapped_column(Snapshot(tuple[Answer, ...]))
    estimate: Mapped[Decimal | None] = mapped_column(Scaled(ESTIMATE_PLACES))
    findings: Mapped[tuple[SignedFinding, ...]] = mapped_column(Snapshot(tuple[SignedFinding, ...]))
    signer_id: Mapped[int] = mapped_column(ForeignKey("users.id"), index=True)
    signer_name: Mapped[str]
    body_name: Mapped[str]
    signed_at: Mapped[datetime] = mapped_column(default=clock.now)

    @property
    def verdict(self) -> str:
        return "positive" if self.positive else "negative"


class Revision(Base):
    """A claim or yearly report, frozen as submitted. Only its state and the verifier's working change."""

    __tablename__ = "revisions"
    __table_args__ = (UniqueConstraint("project_id", "period", "number"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"))
    period: Mapped[int]
    number: Mapped[int]
    body_id: Mapped[int] = mapped_column(ForeignKey("verifier_bodies.id"), index=True)
    scope: Mapped[Scope] = mapped_column(Snapshot(Scope))
    # The SHA-256 of `content`, which an opinion signs.
    digest: Mapped[str]
    submitted_by_id: Mapped[int] = mapped_column(ForeignKey("users.id"), index=True)
    submitted_at: Mapped[datetime] = mapped_column(default=clock.now)

    state: Mapped[State] = mapped_column(Word(State), default=State.IN_REVIEW, index=True)
    answers: Mapped[tuple[Answer, ...]] = mapped_column(Snapshot(tuple[Answer, ...]), default=())
    estimate: Mapped[Decimal | None] = mapped_column(Scaled(ESTIMATE_PLACES))
    # Who returned it, and why.
    remark: Mapped[str] = mapped_column(default="")

    content: Mapped[str] = mapped_column(deferred=True)
    items: Mapped[tuple[Item, ...]] = mapped_column(Snapshot(tuple[Item, ...]), deferred=True)

    project: Mapped[Project] = relationship()
    body: Mapped[Body] = relationship(lazy="joined")
    opinion: Mapped[Opinion | None] = relationship(lazy="joined")

    @property
    def label(self) -> str:
        return f"revision {self.number}" + (f" of the {self.period} report" if self.period else "")

    @property
    def locks_editing(self) -> bool:
        return self.state not in (State.RETURNED, State.NEGATIVE)

    def read(self, shape: type[T]) -> T:
        return msgspec.json.decode(self.content, type=shape)


class FindingState(StrEnum):
    OPEN = "open"
    ANSWERED = "answered"
    CLOSED = "closed"


class Reply(Base):
    __tablename__ = "finding_replies"

    id: Mapped[int] = mapped_column(primary_key=True)
    finding_id: Mapped[int] = mapped_column(ForeignKey("findings.id"), index=True)
    author_id: Mapped[int] = mapped_column(ForeignKey("users.id"), index=True)
    author_name: Mapped[str]
    text: Mapped[str]
    at: Mapped[datetime] = mapped_column(default=clock.now)


class Finding(Base):
    """It stays with the claim from revision to revision, until the verifier closes it."""

    __tablename__ = "findings"

    id: Mapped[int] = mapped_column(primary_key=True)
    revision_id: Mapped[int] = mapped_column(ForeignKey("revisions.id"), index=True)
    number: Mapped[int]
    # Empty for a finding on the whole revision.
    item_key: Mapped[str]
    subject: Mapped[str]
    text: Mapped[str]
    state: Mapped[FindingState] = mapped_column(Word(FindingState), default=FindingState.OPEN)
    raised_by_id: Mapped[int] = mapped_column(ForeignKey("users.id"), index=True)
    raised_at: Mapped[datetime] = mapped_column(default=clock.now)

    revision: Mapped[Revision] = relationship()
    replies: Mapped[list[Reply]] = relationship(order_by=Reply.id)
