"""What the three programmes have in common. One row holds all that a search result shows."""

from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal import clock
from portal.models.base import Base, Scaled, Snapshot, Word
from portal.models.users import User


class Kind(StrEnum):
    FOREST = "forest"
    BUILDING = "building"
    ENTITY = "entity"


class Status(StrEnum):
    PENDING = "pending"
    CLASSIFIED = "classified"
    REGISTERED = "registered"
    WITHDRAWN = "withdrawn"


class ProjectType(StrEnum):
    AFFORESTATION = "afforestation"
    FOREST_MANAGEMENT = "forest-management"
    BUILDING = "building"
    ENTITY = "entity"

    @property
    def label(self) -> str:
        names = {"building": "Mass-timber building", "entity": "California forest entity"}
        return names.get(self, self.replace("-", " ").capitalize())


class Method(StrEnum):
    TABLES = "default-tables"
    INVENTORY = "inventory"

    @property
    def label(self) -> str:
        return "Default tables" if self is Method.TABLES else "Forest inventory"


class Part(StrEnum):
    """What a user is to one project."""

    PARTICIPANT = "participant"
    LANDOWNER = "landowner"
    FORESTER = "forester"
    CONSULTANT = "consultant"
    VERIFIER = "verifier"


def reference(project_id: int) -> str:
    return f"GCR-{project_id:05}"


class Member(Base):
    __tablename__ = "members"

    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"), primary_key=True)
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"), primary_key=True, index=True)
    part: Mapped[Part] = mapped_column(Word(Part), primary_key=True)

    user: Mapped[User] = relationship()


class ProjectCounty(Base):
    """Serves the county filter."""

    __tablename__ = "project_counties"

    county: Mapped[str] = mapped_column(primary_key=True)
    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"), primary_key=True, index=True)


class Project(Base):
    __tablename__ = "projects"
    __table_args__ = (Index("ix_projects_listing", "status", "id", "flagged", "due_on", "kind"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    kind: Mapped[Kind] = mapped_column(Word(Kind))
    type: Mapped[ProjectType] = mapped_column(Word(ProjectType))
    status: Mapped[Status] = mapped_column(Word(Status), default=Status.PENDING)
    # Flagged by staff as out of compliance. Lateness is not stored: it follows from `due_on`.
    flagged: Mapped[bool] = mapped_column(default=False)
    # The last day for the next yearly report, where being late hides the project.
    due_on: Mapped[date | None] = mapped_column(index=True)
    method: Mapped[Method | None] = mapped_column(Word(Method))
    restricted: Mapped[bool | None]
    available: Mapped[bool] = mapped_column(default=False)

    # Today's headline figures, kept by the operations that change them.
    acres: Mapped[Decimal | None] = mapped_column(Scaled(2))
    stock_tco2e: Mapped[Decimal | None] = mapped_column(Scaled(6))
    stock_year: Mapped[int | None]
    credits_issued: Mapped[int | None]

    # The names as they stand on the record. Editing an account does not change them.
    name: Mapped[str]
    participant_name: Mapped[str]
    landowner_name: Mapped[str]
    search_text: Mapped[str]
    counties: Mapped[tuple[str, ...]] = mapped_column(Snapshot(tuple[str, ...]), default=())
    purposes: Mapped[tuple[str, ...]] = mapped_column(Snapshot(tuple[str, ...]), default=())
    certifications: Mapped[tuple[str, ...]] = mapped_column(Snapshot(tuple[str, ...]), default=())

    fee_due: Mapped[Decimal | None] = mapped_column(Scaled(2))
    fee_paid: Mapped[Decimal | None] = mapped_column(Scaled(2))
    fee_received_on: Mapped[date | None]
    maps_received_on: Mapped[date | None]
    # Why it was flagged or withdrawn.
    reason: Mapped[str] = mapped_column(default="")
    created_at: Mapped[datetime] = mapped_column(default=clock.now)
    registered_at: Mapped[datetime | None]
    withdrawn_at: Mapped[datetime | None]

    members: Mapped[list[Member]] = relationship(cascade="all, delete-orphan", order_by=Member.user_id)
    county_rows: Mapped[list[ProjectCounty]] = relationship(cascade="all, delete-orphan")

    @property
    def reference(self) -> str:
        return reference(self.id)

    @property
    def is_public(self) -> bool:
        return self.status is Status.REGISTERED

    @property
    def is_late(self) -> bool:
        return self.is_public and self.due_on is not None and self.due_on < clock.today()

    def parts_of(self, user: User | None) -> set[Part]:
        return {member.part for member in self.members if member.user_id == user.id} if user else set()

    def people(self, *parts: Part) -> list[User]:
        return list({member.user_id: member.user for member in self.members if member.part in parts}.values())

    def set_counties(self, names: list[str]) -> None:
        self.counties = tuple(sorted(set(names)))
        kept = {row.county: row for row in self.county_rows}
        self.county_rows = [kept.get(name) or ProjectCounty(county=name) for name in self.counties]


class Favorite(Base):
    __tablename__ = "favorites"

    user_id: Mapped[int] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"), primary_key=True)
    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"), primary_key=True)
