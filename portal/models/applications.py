import secrets
import uuid
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from typing import Any

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal import clock
from portal.models.base import Base, Scaled, Snapshot, Word
from portal.models.projects import Kind, Project

# Step → field → what was typed, valid or not.
Typed = dict[str, dict[str, list[str]]]
# Step → field → its value, with decimals and dates as text.
Answers = dict[str, dict[str, Any]]


class ApplicationStatus(StrEnum):
    DRAFT = "draft"
    SUBMITTED = "submitted"
    RETURNED = "returned"
    ACCEPTED = "accepted"


@dataclass(frozen=True)
class Section:
    """One step's questions and answers, in the words that the applicant reviewed."""

    step: str
    title: str
    rows: tuple[tuple[str, str], ...]


class Application(Base):
    __tablename__ = "applications"

    id: Mapped[int] = mapped_column(primary_key=True)
    # The GUID shows the status alone. Only the token opens the answers.
    guid: Mapped[str] = mapped_column(unique=True, default=lambda: str(uuid.uuid4()))
    token: Mapped[str] = mapped_column(unique=True, default=lambda: secrets.token_urlsafe(18))
    kind: Mapped[Kind] = mapped_column(Word(Kind))
    status: Mapped[ApplicationStatus] = mapped_column(
        Word(ApplicationStatus), default=ApplicationStatus.DRAFT, index=True
    )
    applicant_id: Mapped[int | None] = mapped_column(ForeignKey("users.id", ondelete="SET NULL"), index=True)
    typed: Mapped[Typed] = mapped_column(Snapshot(Typed), default=dict)
    started_at: Mapped[datetime] = mapped_column(default=clock.now)

    answers: Mapped[Answers] = mapped_column(Snapshot(Answers), default=dict)
    sections: Mapped[tuple[Section, ...]] = mapped_column(Snapshot(tuple[Section, ...]), default=())
    fee: Mapped[Decimal | None] = mapped_column(Scaled(2))
    xml: Mapped[bytes | None] = mapped_column(deferred=True)
    submitted_at: Mapped[datetime | None]
    return_reason: Mapped[str] = mapped_column(default="")
    project_id: Mapped[int | None] = mapped_column(ForeignKey("projects.id"), unique=True)

    project: Mapped[Project | None] = relationship()

    @property
    def is_open(self) -> bool:
        return self.status in (ApplicationStatus.DRAFT, ApplicationStatus.RETURNED)

    @property
    def project_name(self) -> str:
        return self.answers.get("project", {}).get("name", "")

    @property
    def participant(self) -> dict[str, Any]:
        return self.answers.get("participant", {})
