"""Opening the database, and bringing its tables up to date."""

import secrets
import sqlite3
from pathlib import Path
from typing import Any

from flask import Flask
from sqlalchemy import URL, Table, event, func, inspect, make_url, select, text
from sqlalchemy.exc import ArgumentError, DatabaseError

from portal.errors import InputError, Unavailable
from portal.models import all_tables
from portal.models.base import db
from portal.models.housekeeping import RegistryValue
from portal.paths import MIGRATIONS
from portal.registry.transactions import on_sqlite, transaction
from portal.settings import Settings

BUSY_SECONDS = 60


def database_url(settings: Settings) -> URL:
    if not settings.database_url:
        return URL.create("sqlite", database=str(settings.folder / "registry.sqlite3"))
    try:
        url = make_url(settings.database_url)
    except ArgumentError:
        raise InputError("DATABASE_URL must look like postgresql://user:password@host/database.") from None
    return url.set(drivername="postgresql+psycopg") if url.drivername in ("postgres", "postgresql") else url


def connect(app: Flask, settings: Settings, *, create: bool = False) -> None:
    if create:
        settings.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    url = database_url(settings)
    sqlite = url.get_backend_name() == "sqlite"
    app.config["SQLALCHEMY_DATABASE_URI"] = url
    app.config["SQLALCHEMY_ENGINE_OPTIONS"] = {
        # Errors reach the log, where what users typed does not belong.
        "hide_parameters": True,
        "pool_pre_ping": not sqlite,
        "max_overflow": 30,
        "connect_args": {"timeout": BUSY_SECONDS} if sqlite else {"connect_timeout": 5},
    }
    if sqlite and create and url.database and not Path(url.database).exists():
        # It will hold the signing key. SQLite gives its journal the same mode.
        Path(url.database).touch(mode=0o600)
    all_tables()
    db.init_app(app)
    if sqlite:
        with app.app_context():
            event.listen(db.engine, "connect", _prepare_sqlite)


def disconnect() -> None:
    """So that a server can fork without its workers sharing a connection."""
    db.session.remove()
    db.engine.dispose()


def _prepare_sqlite(connection: sqlite3.Connection, _record: Any) -> None:
    for pragma in ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON"):
        connection.execute(f"PRAGMA {pragma}")


def migrate() -> None:
    """Safe when several servers start at once: it holds the write lock."""
    try:
        with transaction():
            if not _is_up_to_date():
                apply_migrations("head")
            for name in ("secret_key", "edition"):
                if not db.session.get(RegistryValue, name):
                    db.session.add(RegistryValue(name=name, value=secrets.token_hex(32)))
    except DatabaseError as error:
        raise Unavailable(f"The database at {db.engine.url} cannot be opened: {error.orig}") from error


def _is_up_to_date() -> bool:
    """Asked without Alembic, which would cost every server process 12 MB. A migration's file begins with its id."""
    newest = max(path.name for path in (MIGRATIONS / "versions").glob("*.py")).partition("_")[0]
    started = inspect(db.session.connection()).has_table("alembic_version")
    return started and db.session.scalar(text("SELECT version_num FROM alembic_version")) == newest


def apply_migrations(revision: str) -> None:
    """Inside the caller's transaction."""
    from alembic import command
    from alembic.config import Config
    from alembic.util import CommandError

    config = Config(attributes={"connection": db.session.connection()})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    try:
        command.upgrade(config, revision)
    except CommandError as error:
        raise Unavailable(f"This database comes from a newer release of the portal. ({error})") from error


def offer_migration_commands(app: Flask) -> None:
    """`flask db`, with which a developer writes the next migration."""
    from flask_migrate import Migrate

    Migrate(app, db, directory=str(MIGRATIONS))


def resume_numbering(table: Table) -> None:
    """After rows were loaded with their own ids, which PostgreSQL's sequences do not notice."""
    if not on_sqlite() and (column := table.autoincrement_column) is not None:
        sequence = func.pg_get_serial_sequence(table.name, column.name)
        db.session.execute(select(func.setval(sequence, func.coalesce(func.max(column), 0) + 1, False)))


def registry_values() -> dict[str, str]:
    return {row.name: row.value for row in db.session.scalars(select(RegistryValue))}
