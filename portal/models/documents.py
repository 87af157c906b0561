"""Signed documents, and the keys that signed them."""

from datetime import datetime

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal import clock
from portal.models.base import Base
from portal.models.projects import Project


class SigningKey(Base):
    """The newest signs. An earlier one keeps only its certificate, by which its documents still verify."""

    __tablename__ = "signing_keys"

    id: Mapped[int] = mapped_column(primary_key=True)
    certificate: Mapped[str]
    chain: Mapped[str]
    private_key: Mapped[str | None] = mapped_column(deferred=True)
    fingerprint: Mapped[str] = mapped_column(unique=True)
    added_at: Mapped[datetime] = mapped_column(default=clock.now)


class Document(Base):
    __tablename__ = "documents"
    __table_args__ = (UniqueConstraint("type", "key"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    type: Mapped[str]
    # Which record it is about, among those of its type.
    key: Mapped[str]
    code: Mapped[str] = mapped_column(unique=True)
    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"), index=True)
    title: Mapped[str]
    signed_at: Mapped[datetime]
    log_number: Mapped[int]
    log_hash: Mapped[str]
    sha256: Mapped[str]
    content: Mapped[bytes] = mapped_column(deferred=True)

    project: Mapped[Project] = relationship()
