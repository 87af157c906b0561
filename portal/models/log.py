from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from portal.models.base import Base


class LogEntry(Base):
    """One link of the public hash chain."""

    __tablename__ = "log_entries"

    number: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    project_id: Mapped[int | None] = mapped_column(ForeignKey("projects.id"), index=True)
    action: Mapped[str]
    # The JSON that was hashed, exactly.
    body: Mapped[str]
    hash: Mapped[str]
