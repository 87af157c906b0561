"""Opening the database as it stands. Checking or backing it up must neither create nor migrate it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from alembic.script import ScriptDirectory
from flask import Flask
from sqlalchemy.exc import DBAPIError

from portal.errors import InputError, Unavailable
from portal.models.base import db
from portal.paths import MIGRATIONS
from portal.registry import backups, database
from portal.registry.transactions import on_sqlite
from portal.settings import Settings


@contextmanager
def unmigrated_database(*, create: bool = False) -> Iterator[None]:
    settings = Settings.from_environment()
    app = Flask("portal", static_folder=None)
    app.config["SETTINGS"] = settings
    database.connect(app, settings, create=create)
    with app.app_context():
        try:
            yield
        except DBAPIError as error:
            raise Unavailable(f"The database at {db.engine.url} reported: {error.orig}") from error
        finally:
            db.session.remove()
            db.engine.dispose()


@contextmanager
def existing_registry(*, of_any_release: bool = False) -> Iterator[None]:
    with unmigrated_database():
        no_file = on_sqlite() and not Path(db.engine.url.database or "").is_file()
        revision = None if no_file else backups.schema_revision()
        if revision is None:
            raise InputError(f"There is no registry at {db.engine.url}. Check PORTAL_HOME and DATABASE_URL.")
        if not of_any_release and revision != ScriptDirectory(MIGRATIONS).get_current_head():
            raise Unavailable(
                "This database is of another release. If it is older, `portal serve` upgrades it."
            )
        yield
