"""What several servers on one database must share."""

from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from portal import clock
from portal.models.base import Base


class RegistryValue(Base):
    __tablename__ = "registry_values"

    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[str]


class Submission(Base):
    """The fingerprint of an accepted form, so that sending it again changes nothing."""

    __tablename__ = "submissions"

    fingerprint: Mapped[str] = mapped_column(primary_key=True)
    at: Mapped[datetime] = mapped_column(default=clock.now, index=True)


class RateCount(Base):
    __tablename__ = "rate_counts"

    key: Mapped[str] = mapped_column(primary_key=True)
    since: Mapped[datetime] = mapped_column(index=True)
    count: Mapped[int]


class Mail(Base):
    __tablename__ = "outbox"

    id: Mapped[int] = mapped_column(primary_key=True)
    recipient: Mapped[str]
    reply_to: Mapped[str] = mapped_column(default="")
    subject: Mapped[str]
    body: Mapped[str]
    attachment_name: Mapped[str] = mapped_column(default="")
    attachment: Mapped[bytes | None] = mapped_column(deferred=True)
    queued_at: Mapped[datetime] = mapped_column(default=clock.now)
    # None once it is sent.
    next_try_at: Mapped[datetime | None] = mapped_column(default=clock.now, index=True)
    tries: Mapped[int] = mapped_column(default=0)
    last_error: Mapped[str] = mapped_column(default="")
    sent_at: Mapped[datetime | None]
