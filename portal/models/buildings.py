"""A building's claim while its team works on it. What they submit is frozen as a revision."""

from datetime import date

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal.carbon.buildings.bill import Line, Terms
from portal.carbon.buildings.claim import Baseline, Evidence, Methods, Product, Site, Team
from portal.carbon.buildings.library import Material
from portal.carbon.buildings.prototypes import PrototypeValue
from portal.models.base import Base, Snapshot, Word
from portal.models.uploads import StoredFile


class Building(Base):
    __tablename__ = "buildings"

    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"), primary_key=True)
    team: Mapped[Team] = mapped_column(Snapshot(Team))
    site: Mapped[Site] = mapped_column(Snapshot(Site))
    methods: Mapped[Methods] = mapped_column(Snapshot(Methods), default=Methods())
    baseline: Mapped[Baseline] = mapped_column(Snapshot(Baseline), default=Baseline())
    terms: Mapped[Terms] = mapped_column(Snapshot(Terms), default=Terms())
    products: Mapped[tuple[Product, ...]] = mapped_column(Snapshot(tuple[Product, ...]), default=())
    # A waiver holds only for the completion date that the administrator saw.
    waiver: Mapped[str] = mapped_column(default="")
    waived_date: Mapped[date | None]


class MaterialLine(Base):
    __tablename__ = "material_lines"
    # Findings name a line by its id, so a deleted line's id is never used again.
    __table_args__ = ({"sqlite_autoincrement": True},)

    id: Mapped[int] = mapped_column(primary_key=True)
    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"), index=True)
    content: Mapped[Line] = mapped_column(Snapshot(Line))


class BuildingAttachment(Base):
    __tablename__ = "building_attachments"

    file_id: Mapped[int] = mapped_column(ForeignKey("stored_files.id"), primary_key=True)
    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"), index=True)
    kind: Mapped[Evidence] = mapped_column(Word(Evidence))
    # What was read from an openEPD file.
    material: Mapped[Material | None] = mapped_column(Snapshot(Material))

    file: Mapped[StoredFile] = relationship(lazy="joined")


class LibraryMaterial(Base):
    """An entry that staff added to the shipped library."""

    __tablename__ = "library_materials"
    __table_args__ = ({"sqlite_autoincrement": True},)

    id: Mapped[int] = mapped_column(primary_key=True)
    content: Mapped[Material] = mapped_column(Snapshot(Material))


class PrototypeRow(Base):
    __tablename__ = "prototype_values"

    id: Mapped[int] = mapped_column(primary_key=True)
    content: Mapped[PrototypeValue] = mapped_column(Snapshot(PrototypeValue))
