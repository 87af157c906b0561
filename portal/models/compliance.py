"""Reminders that were sent, and field audits of projects of any kind."""

from datetime import date, datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal import clock
from portal.carbon.forests.stands import Choice
from portal.models.base import Base, Snapshot, Word
from portal.models.projects import Kind, Project


class Reminder(Base):
    __tablename__ = "reminders"

    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"), primary_key=True)
    due_on: Mapped[date] = mapped_column(primary_key=True)
    days_before: Mapped[int] = mapped_column(primary_key=True)
    sent_at: Mapped[datetime] = mapped_column(default=clock.now)


class Outcome(Choice):
    CONFORMS = "conforms", "Agrees with the record"
    MINOR = "minor", "Minor differences"
    MATERIAL = "material", "Material differences"


class AuditDraw(Base):
    """One random sample. Its seed and population are kept so that the draw can be repeated."""

    __tablename__ = "audit_draws"

    id: Mapped[int] = mapped_column(primary_key=True)
    kind: Mapped[Kind] = mapped_column(Word(Kind))
    seed: Mapped[str]
    population: Mapped[tuple[int, ...]] = mapped_column(Snapshot(tuple[int, ...]), deferred=True)
    population_size: Mapped[int]
    drawn_at: Mapped[datetime] = mapped_column(default=clock.now)


class FieldAudit(Base):
    __tablename__ = "field_audits"

    id: Mapped[int] = mapped_column(primary_key=True)
    draw_id: Mapped[int] = mapped_column(ForeignKey("audit_draws.id"))
    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"), index=True)
    # None until the findings are recorded.
    outcome: Mapped[Outcome | None] = mapped_column(Word(Outcome))
    visited_on: Mapped[date | None]
    recorded_at: Mapped[datetime | None]
    auditor: Mapped[str] = mapped_column(default="")
    findings: Mapped[str] = mapped_column(default="")

    draw: Mapped[AuditDraw] = relationship()
    project: Mapped[Project] = relationship()
