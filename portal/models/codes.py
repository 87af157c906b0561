from datetime import datetime

from sqlalchemy import BigInteger, ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from portal import clock
from portal.models.base import Base, Snapshot


class Authenticator(Base):
    """A user's app for one-time codes."""

    __tablename__ = "authenticators"

    user_id: Mapped[int] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"), primary_key=True)
    secret: Mapped[str]
    # The 30-second step of the last code accepted, so that no code works twice.
    last_step: Mapped[int] = mapped_column(BigInteger)
    # Counted apart from wrong passwords, since a right password clears those.
    failures: Mapped[int] = mapped_column(default=0)
    recovery_hashes: Mapped[tuple[str, ...]] = mapped_column(Snapshot(tuple[str, ...]))
    added_at: Mapped[datetime] = mapped_column(default=clock.now)
