"""Which default tables new classifications use. A signed parcel keeps its own copy, whatever happens here."""

from hashlib import sha256

import msgspec
from sqlalchemy import and_, bindparam, select

from portal.carbon.forests.stands import PARAMETERS, Stand
from portal.carbon.forests.tables import SHIPPED, Table, TableSet
from portal.errors import InputError, Refused
from portal.formats import counted
from portal.models.base import db
from portal.models.forests.table_sets import ImportedFamily, ImportedSet
from portal.models.users import User
from portal.parsing import fold
from portal.registry import audit, uploads
from portal.registry.access import require_administrator
from portal.registry.transactions import operation
from portal.registry.uploads import Upload

_FAMILY_IN_USE = (
    select(ImportedSet.name, ImportedFamily.tables)
    .outerjoin(
        ImportedFamily,
        and_(ImportedFamily.set_id == ImportedSet.id, ImportedFamily.family == bindparam("family")),
    )
    .where(ImportedSet.in_use)
)


def imported_sets() -> list[ImportedSet]:
    return list(db.session.scalars(select(ImportedSet).order_by(ImportedSet.id.desc())))


def set_in_use() -> ImportedSet | None:
    """None while the shipped set is in use."""
    return db.session.scalar(select(ImportedSet).where(ImportedSet.in_use))


def tables_for(stand: Stand) -> TableSet:
    """As much of the set in use as this stand can read."""
    found = db.session.connection().execute(_FAMILY_IN_USE, {"family": _family(stand)}).first()
    return TableSet(found.name, found.tables or ()) if found else SHIPPED


def whole_set(imported: ImportedSet | None) -> TableSet:
    if imported is None:
        return SHIPPED
    families = select(ImportedFamily.tables).where(ImportedFamily.set_id == imported.id)
    rows = db.session.scalars(families.order_by(ImportedFamily.family))
    return TableSet(imported.name, tuple(table for tables in rows for table in tables))


@operation
def import_set(
    actor: User, name: str, source: str, tables: tuple[Table, ...], original: Upload
) -> ImportedSet:
    """`tables` replace the reconstruction's, for classifications signed from now on."""
    require_administrator(actor)
    if fold(name) in {fold(SHIPPED.name), *(fold(other.name) for other in imported_sets())}:
        raise InputError(f"A table set named “{name}” exists. Give this one a name of its own.", field="name")
    if not tables:
        raise Refused(
            "Every table in this file is the same as the shipped one, so there is nothing to import."
        )
    stored = uploads.store(actor, original, "table set")
    imported = ImportedSet(name=name, source=source, table_count=len(tables), file_id=stored.id)
    db.session.add(imported)
    db.session.flush()
    db.session.add_all(
        ImportedFamily(set_id=imported.id, family=_family(stand), tables=family.imported)
        for stand, family in TableSet(name, tables).by_family().items()
        if family.imported
    )
    facts = {"name": name, "source": source, "digest": sha256(msgspec.json.encode(tables)).hexdigest()}
    summary = f"Imported the table set “{name}”, with {counted(len(tables), 'table')} of its own."
    audit.record(actor, None, "tables.imported", summary, public=facts)
    use_set(actor, imported)
    return imported


@operation
def use_set(actor: User, chosen: ImportedSet | None) -> None:
    require_administrator(actor)
    name = chosen.name if chosen else SHIPPED.name
    if set_in_use() == chosen:
        raise Refused(f"“{name}” is already in use.")
    for imported in imported_sets():
        imported.in_use = imported == chosen
    audit.record(actor, None, "tables.chosen", f"Put the table set “{name}” in use.", public={"name": name})


def _family(stand: Stand) -> str:
    return "/".join(getattr(stand, name) for name in PARAMETERS)
