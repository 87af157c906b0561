"""Foresters' signatures, and the figures that wait for one."""

from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal import clock
from portal.models.base import Base, Snapshot
from portal.models.parcels import Parcel
from portal.models.users import User


class Signature(Base):
    """Never edited. The forester is named as they were on the day."""

    __tablename__ = "signatures"

    id: Mapped[int] = mapped_column(primary_key=True)
    parcel_id: Mapped[int] = mapped_column(ForeignKey("parcels.id"), index=True)
    # In words: "classification", "2025 update".
    subject: Mapped[str]
    # The JSON that was signed, exactly, and its SHA-256.
    figures: Mapped[str] = mapped_column(deferred=True)
    digest: Mapped[str]
    forester_id: Mapped[int] = mapped_column(ForeignKey("users.id"), index=True)
    forester_name: Mapped[str]
    forester_number: Mapped[str]
    signed_at: Mapped[datetime] = mapped_column(default=clock.now)

    parcel: Mapped[Parcel] = relationship()


class SignatureRequest(Base):
    """A filled-in form in a forester's queue. It is a draft, and no part of the record."""

    __tablename__ = "signature_requests"

    parcel_id: Mapped[int] = mapped_column(ForeignKey("parcels.id"), primary_key=True)
    subject: Mapped[str]
    # The page with the form, and what was entered in it.
    path: Mapped[str]
    answers: Mapped[tuple[tuple[str, str], ...]] = mapped_column(Snapshot(tuple[tuple[str, str], ...]))
    sender_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    sent_at: Mapped[datetime] = mapped_column(default=clock.now)
    # Why the forester sent it back. Empty while it waits for them.
    objection: Mapped[str] = mapped_column(default="")

    parcel: Mapped[Parcel] = relationship()
    sender: Mapped[User] = relationship()
