from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal.carbon.forests.cruise import Cruise
from portal.carbon.forests.projection import Projection
from portal.models.base import Base, Snapshot
from portal.models.uploads import StoredFile


class ParcelImport(Base):
    """A cruise or a growth projection as it was read and confirmed, beside its original file."""

    __tablename__ = "parcel_imports"

    id: Mapped[int] = mapped_column(primary_key=True)
    parcel_id: Mapped[int] = mapped_column(ForeignKey("parcels.id"), index=True)
    file_id: Mapped[int] = mapped_column(ForeignKey("stored_files.id"))
    cruise: Mapped[Cruise | None] = mapped_column(Snapshot(Cruise))
    projection: Mapped[Projection | None] = mapped_column(Snapshot(Projection))
    remarks: Mapped[tuple[str, ...]] = mapped_column(Snapshot(tuple[str, ...]))

    file: Mapped[StoredFile] = relationship(lazy="joined")
