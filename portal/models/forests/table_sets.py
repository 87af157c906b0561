"""Default tables that administrators imported. The shipped set is computed, and has no row here."""

from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from portal import clock
from portal.carbon.forests.tables import Table
from portal.models.base import Base, Snapshot


class ImportedSet(Base):
    __tablename__ = "table_sets"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str] = mapped_column(unique=True)
    source: Mapped[str]
    table_count: Mapped[int]
    in_use: Mapped[bool] = mapped_column(default=False)
    file_id: Mapped[int] = mapped_column(ForeignKey("stored_files.id"))
    imported_at: Mapped[datetime] = mapped_column(default=clock.now)


class ImportedFamily(Base):
    """One stand's tables, thinned and not, so that the calculator reads a single row."""

    __tablename__ = "table_families"

    set_id: Mapped[int] = mapped_column(ForeignKey("table_sets.id"), primary_key=True)
    family: Mapped[str] = mapped_column(primary_key=True)
    tables: Mapped[tuple[Table, ...]] = mapped_column(Snapshot(tuple[Table, ...]))
