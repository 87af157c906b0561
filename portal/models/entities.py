"""A forest entity's working papers, and its accepted reports."""

from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal import clock
from portal.carbon.entities.baseline import Baseline
from portal.carbon.entities.inventory import Inventory
from portal.carbon.entities.report import BroughtForward, Draft, ReportResults
from portal.carbon.entities.summary import Summary
from portal.models.base import Base, Snapshot
from portal.models.projects import Project
from portal.models.verification import Revision


class Entity(Base):
    """What the entity is working on. It reports one year at a time, and nothing here is public."""

    __tablename__ = "entities"

    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"), primary_key=True)
    year: Mapped[int]
    # Counts the changes, so that a form from an older page is refused.
    edition: Mapped[int] = mapped_column(default=0)
    summary: Mapped[Summary] = mapped_column(Snapshot(Summary))
    draft: Mapped[Draft] = mapped_column(Snapshot(Draft), default=Draft())
    baseline: Mapped[Baseline | None] = mapped_column(Snapshot(Baseline))
    brought_forward: Mapped[BroughtForward | None] = mapped_column(Snapshot(BroughtForward))
    inventory: Mapped[Inventory] = mapped_column(Snapshot(Inventory), default=Inventory(), deferred=True)

    project: Mapped[Project] = relationship()


class EntityReport(Base):
    """A year that staff accepted. Never changed. The plots stay in its revision, so that this is light."""

    __tablename__ = "entity_reports"

    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"), primary_key=True)
    year: Mapped[int] = mapped_column(primary_key=True)
    revision_id: Mapped[int] = mapped_column(ForeignKey("revisions.id"), unique=True)
    summary: Mapped[Summary] = mapped_column(Snapshot(Summary))
    baseline: Mapped[Baseline | None] = mapped_column(Snapshot(Baseline))
    results: Mapped[ReportResults] = mapped_column(Snapshot(ReportResults))
    accepted_at: Mapped[datetime] = mapped_column(default=clock.now)

    project: Mapped[Project] = relationship()
    revision: Mapped[Revision] = relationship(lazy="joined")
