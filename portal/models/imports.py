from datetime import datetime

from sqlalchemy import ForeignKey, String
from sqlalchemy.orm import Mapped, mapped_column

from portal import clock
from portal.models.base import Base, Snapshot


class PendingImport(Base):
    """An upload that is being previewed. It is part of no record, and is deleted once confirmed or abandoned."""

    __tablename__ = "pending_imports"

    token: Mapped[str] = mapped_column(String(40), primary_key=True)
    # The page that it was sent to. No other page may read it.
    place: Mapped[str]
    user_id: Mapped[int | None] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"))
    name: Mapped[str]
    content: Mapped[bytes] = mapped_column(deferred=True)
    choices: Mapped[dict[str, str]] = mapped_column(Snapshot(dict[str, str]))
    # Counts the readings, so that a slow one cannot overwrite a later one.
    reading: Mapped[int] = mapped_column(default=0)
    rows_done: Mapped[int] = mapped_column(default=0)
    rows: Mapped[int] = mapped_column(default=0)
    touched_at: Mapped[datetime] = mapped_column(default=clock.now)
    # Both are JSON. The preview is empty while the file is being read, and the result if it was refused.
    preview: Mapped[bytes | None]
    result: Mapped[bytes | None]
