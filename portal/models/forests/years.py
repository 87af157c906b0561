"""A parcel's figures for each year. Carbon is in short tons for the whole parcel."""

from datetime import datetime
from decimal import Decimal

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal import clock
from portal.carbon.forests.basis import Basis
from portal.carbon.forests.classification import Classification
from portal.carbon.forests.history import PLACES, QUANTITIES, YearRow
from portal.models.base import Base, Scaled, Snapshot, Word
from portal.models.parcels import Parcel
from portal.models.projects import Method


class ParcelRecord(Base):
    """Where a classified parcel's history stands. `basis` gains each change as it is signed."""

    __tablename__ = "parcel_records"

    parcel_id: Mapped[int] = mapped_column(ForeignKey("parcels.id"), primary_key=True)
    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"), index=True)
    method: Mapped[Method] = mapped_column(Word(Method))
    description: Mapped[str]
    reconstructed: Mapped[bool]
    start_year: Mapped[int]
    # The oldest year that is not registered, and the last that is projected.
    next_year: Mapped[int]
    last_year: Mapped[int]
    acres: Mapped[Decimal] = mapped_column(Scaled(2))
    # No land and no products are left, so there is nothing more to report.
    ended: Mapped[bool] = mapped_column(default=False)
    classification: Mapped[Classification] = mapped_column(Snapshot(Classification), deferred=True)
    basis: Mapped[Basis] = mapped_column(Snapshot(Basis), deferred=True)

    parcel: Mapped[Parcel] = relationship()


class Pools:
    acres: Mapped[Decimal] = mapped_column(Scaled(2))
    above_ground: Mapped[Decimal] = mapped_column(Scaled(PLACES))
    below_ground: Mapped[Decimal] = mapped_column(Scaled(PLACES))
    soil: Mapped[Decimal] = mapped_column(Scaled(PLACES))
    products: Mapped[Decimal] = mapped_column(Scaled(PLACES))

    @property
    def stock(self) -> Decimal:
        return self.above_ground + self.below_ground + self.soil + self.products


class ParcelYear(Pools, Base):
    """A projection is replaced whenever the basis changes. A registered year is never touched again."""

    __tablename__ = "parcel_years"
    __table_args__ = (Index("ix_parcel_years_project", "project_id", "year"),)

    parcel_id: Mapped[int] = mapped_column(ForeignKey("parcels.id"), primary_key=True)
    year: Mapped[int] = mapped_column(primary_key=True)
    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"))
    registered: Mapped[bool]
    added: Mapped[Decimal] = mapped_column(Scaled(PLACES))
    reductions: Mapped[Decimal] = mapped_column(Scaled(PLACES))
    emissions: Mapped[Decimal] = mapped_column(Scaled(PLACES))
    transferred_out: Mapped[Decimal] = mapped_column(Scaled(PLACES))

    @property
    def row(self) -> YearRow:
        return YearRow(self.year, *(getattr(self, name) for name in QUANTITIES))


class Correction(Pools, Base):
    """An administrator's restatement of one registered year, which stands beside the old figures."""

    __tablename__ = "corrections"

    id: Mapped[int] = mapped_column(primary_key=True)
    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"), index=True)
    parcel_id: Mapped[int] = mapped_column(ForeignKey("parcels.id"))
    year: Mapped[int]
    registered_stock: Mapped[Decimal] = mapped_column(Scaled(PLACES))
    reason: Mapped[str]
    signer_id: Mapped[int] = mapped_column(ForeignKey("users.id"), index=True)
    signer_name: Mapped[str]
    at: Mapped[datetime] = mapped_column(default=clock.now)
