"""A forest project's land, as it was applied for. Later sales and losses are events, and change nothing here."""

from decimal import Decimal

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal.carbon.units import ZERO
from portal.models.base import Base, Scaled
from portal.models.projects import Project


class ParcelCounty(Base):
    __tablename__ = "parcel_counties"

    parcel_id: Mapped[int] = mapped_column(ForeignKey("parcels.id"), primary_key=True)
    county: Mapped[str] = mapped_column(primary_key=True)
    acres: Mapped[Decimal] = mapped_column(Scaled(2))
    deed_book: Mapped[str]
    deed_page: Mapped[str]
    # County, book and page in one spelling, to find a deed that is claimed twice.
    deed_key: Mapped[str] = mapped_column(index=True)


class Parcel(Base):
    __tablename__ = "parcels"
    __table_args__ = (UniqueConstraint("project_id", "number"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"))
    number: Mapped[int]
    name: Mapped[str] = mapped_column(default="")
    latitude: Mapped[Decimal] = mapped_column(Scaled(6))
    longitude: Mapped[Decimal] = mapped_column(Scaled(6))

    project: Mapped[Project] = relationship()
    counties: Mapped[list[ParcelCounty]] = relationship(
        cascade="all, delete-orphan", lazy="selectin", order_by=ParcelCounty.county
    )

    @property
    def acres(self) -> Decimal:
        return sum((part.acres for part in self.counties), ZERO)

    @property
    def label(self) -> str:
        return f"Parcel {self.number}: {self.name}" if self.name else f"Parcel {self.number}"
