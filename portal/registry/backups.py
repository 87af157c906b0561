"""Backing up and restoring everything, in a form that either database can take.

Tables are read from the database and not from the models, so that any release's schema can be saved and loaded.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import ZipFile

from sqlalchemy import LargeBinary, MetaData, Table, func, insert, inspect, select, text

from portal import clock
from portal.errors import InputError, Refused
from portal.files import backups
from portal.files.backups import Manifest, SavedTable
from portal.models.base import db
from portal.models.migrating import BY_HAND
from portal.registry.database import apply_migrations, resume_numbering
from portal.registry.transactions import on_sqlite, one_view, transaction

ROWS_AT_ONCE = 200
_VERSIONS = "alembic_version"
_FOREIGN_KEYS = """
SELECT CAST(CAST(conrelid AS regclass) AS text), quote_ident(conname), pg_get_constraintdef(oid)
FROM pg_constraint WHERE contype = 'f' AND pg_table_is_visible(conrelid) ORDER BY oid
"""


def schema_revision() -> str | None:
    if not inspect(db.session.connection()).has_table(_VERSIONS):
        return None
    return db.session.scalar(text(f"SELECT version_num FROM {_VERSIONS}"))


def back_up(path: Path) -> Manifest:
    """The registry as it stood at one instant. It stays open for business meanwhile."""
    with one_view(), backups.writing(path) as archive:
        revision, taken_at = schema_revision() or "", clock.now()
        manifest = Manifest(
            revision, taken_at, {str(table.name): _save(table, archive) for table in _tables()}
        )
        backups.write_manifest(archive, manifest)
    return manifest


def restore(path: Path) -> Manifest:
    """Into an empty database: build the backup's own schema, load it and migrate it, all or nothing."""
    with backups.reading(path) as archive, transaction():
        manifest = backups.read_manifest(archive)
        if inspect(db.session.connection()).get_table_names():
            raise Refused(
                f"The database at {db.engine.url} is not empty, and a restore never overwrites. "
                "Point PORTAL_HOME at a new folder, or DATABASE_URL at a new database."
            )
        apply_migrations(manifest.revision)
        tables = _tables()
        if odd := sorted({table.name for table in tables} ^ set(manifest.tables)):
            raise _mismatch(odd[0])
        with _references_checked_last():
            for table in tables:
                _load(table, manifest.tables[table.name], archive)
        apply_migrations("head")
    return manifest


def _tables() -> list[Table]:
    """Search indexes are left out, since they fill themselves."""
    found = MetaData()
    found.reflect(db.session.connection(), only=lambda name, _: not name.startswith((*BY_HAND, _VERSIONS)))
    return found.sorted_tables


def _save(table: Table, archive: ZipFile) -> SavedTable:
    holds_files = any(isinstance(column.type, LargeBinary) for column in table.columns)
    query = select(table).order_by(*table.primary_key)
    with db.session.execute(query.execution_options(yield_per=1 if holds_files else ROWS_AT_ONCE)) as rows:
        return SavedTable(list(map(str, rows.keys())), backups.write_rows(archive, table.name, rows))


def _load(table: Table, saved: SavedTable, archive: ZipFile) -> None:
    if set(saved.columns) != set(table.columns.keys()):
        raise _mismatch(table.name)
    types = [table.columns[name].type.python_type for name in saved.columns]
    for batch in backups.read_rows(archive, table.name, types):
        db.session.execute(insert(table), [dict(zip(saved.columns, row, strict=True)) for row in batch])
    if db.session.scalar(select(func.count()).select_from(table)) != saved.rows:
        raise _mismatch(table.name)
    resume_numbering(table)


def _mismatch(table: str) -> InputError:
    return InputError(f"The backup is not whole, in the table {table}. Nothing was restored.")


@contextmanager
def _references_checked_last() -> Iterator[None]:
    """A row may refer to one that is loaded after it."""
    connection = db.session.connection()
    if on_sqlite():
        connection.exec_driver_sql("PRAGMA defer_foreign_keys = ON")
        yield
        return
    constraints = connection.execute(text(_FOREIGN_KEYS)).all()
    for table, name, _ in constraints:
        connection.exec_driver_sql(f"ALTER TABLE {table} DROP CONSTRAINT {name}")
    yield
    for table, name, definition in constraints:
        connection.exec_driver_sql(f"ALTER TABLE {table} ADD CONSTRAINT {name} {definition}")
