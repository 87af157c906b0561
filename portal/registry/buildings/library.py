"""What staff add for every building: library materials, and DOE prototype values."""

from collections.abc import Sequence
from dataclasses import replace

from sqlalchemy import delete, select

from portal.carbon.buildings.library import Material, shipped_materials
from portal.carbon.buildings.notices import NETTED_STORAGE
from portal.carbon.buildings.prototypes import PrototypeValue
from portal.errors import InputError, Refused
from portal.formats import counted
from portal.models.base import db
from portal.models.buildings import LibraryMaterial, PrototypeRow
from portal.models.users import User
from portal.parsing import fold
from portal.registry import audit
from portal.registry.access import require_administrator
from portal.registry.transactions import operation
from portal.registry.uploads import Upload, store


def added_materials() -> dict[int, Material]:
    rows = db.session.scalars(select(LibraryMaterial).order_by(LibraryMaterial.id))
    return {row.id: replace(row.content, key=f"added-{row.id}") for row in rows}


def materials() -> list[Material]:
    return [*shipped_materials(), *added_materials().values()]


@operation
def add_material(actor: User, material: Material) -> None:
    require_administrator(actor)
    if any(fold(other.name) == fold(material.name) for other in materials()):
        raise InputError(f"The library already has “{material.name}”.", field="material")
    if not material.factors.source:
        raise InputError("Say where the factors come from.", field="source")
    if (material.factors.a1_a3 or 0) < 0:
        raise InputError(NETTED_STORAGE, field="a1_a3")
    db.session.add(LibraryMaterial(content=material))
    audit.record(actor, None, "library.added", f"Added “{material.name}” to the material library.")


@operation
def remove_material(actor: User, material_id: int) -> None:
    """Lines hold their own copy of the factors, so no claim changes."""
    require_administrator(actor)
    if not (row := db.session.get(LibraryMaterial, material_id)):
        raise Refused("That material was already removed.")
    db.session.delete(row)
    audit.record(actor, None, "library.removed", f"Removed “{row.content.name}” from the material library.")


def prototype_values() -> list[PrototypeValue]:
    return list(db.session.scalars(select(PrototypeRow.content).order_by(PrototypeRow.id)))


@operation
def load_prototypes(actor: User, values: Sequence[PrototypeValue], original: Upload) -> None:
    """Replaces every value. A submitted revision keeps those that it was submitted with."""
    require_administrator(actor)
    db.session.execute(delete(PrototypeRow))
    db.session.add_all(PrototypeRow(content=value) for value in values)
    store(actor, original, "DOE prototype values")
    summary = f"Loaded {counted(len(values), 'DOE prototype value')} from {original.name}."
    audit.record(actor, None, "prototypes.loaded", summary)
