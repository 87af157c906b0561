"""Where parcels lie, and what staff decided about land that seems to be claimed twice."""

from datetime import datetime
from decimal import Decimal

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal import clock
from portal.drawing.parcels import Shape
from portal.models.base import Base, Scaled, Snapshot
from portal.models.users import User


class Boundary(Base):
    __tablename__ = "boundaries"

    parcel_id: Mapped[int] = mapped_column(ForeignKey("parcels.id"), primary_key=True)
    file_id: Mapped[int] = mapped_column(ForeignKey("stored_files.id"))
    acres: Mapped[Decimal] = mapped_column(Scaled(2))
    counties: Mapped[dict[str, Decimal]] = mapped_column(Snapshot(dict[str, Decimal]))
    notes: Mapped[tuple[str, ...]] = mapped_column(Snapshot(tuple[str, ...]))
    # Whether the point that the application gives for the parcel lies on this land, or close by.
    holds_point: Mapped[bool]
    sketch: Mapped[Shape] = mapped_column(Snapshot(Shape), deferred=True)
    # A GeoJSON geometry with every vertex, so that exports need no geometry library.
    geometry: Mapped[str] = mapped_column(deferred=True)


class BoundaryCell(Base):
    """A square of a fixed grid that a boundary reaches into: a spatial index that works on any database."""

    __tablename__ = "boundary_cells"

    cell: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    parcel_id: Mapped[int] = mapped_column(ForeignKey("parcels.id"), primary_key=True, index=True)


class Overlap(Base):
    """Kept once from each side."""

    __tablename__ = "boundary_overlaps"

    parcel_id: Mapped[int] = mapped_column(ForeignKey("parcels.id"), primary_key=True)
    other_id: Mapped[int] = mapped_column(ForeignKey("parcels.id"), primary_key=True, index=True)
    acres: Mapped[Decimal] = mapped_column(Scaled(2))


class Resolution(Base):
    """Staff's reason to accept a conflict. Its key names the exact facts, so a new map needs a new decision."""

    __tablename__ = "conflict_resolutions"

    key: Mapped[str] = mapped_column(primary_key=True)
    reason: Mapped[str]
    resolved_by_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    resolved_at: Mapped[datetime] = mapped_column(default=clock.now)

    resolved_by: Mapped[User] = relationship(lazy="joined")
