"""Runs the migrations for `portal serve` and for `flask db`."""

from alembic import context

from portal.models import all_tables
from portal.models.base import db
from portal.models.migrating import COMPARISON


def run(connection):
    context.configure(connection=connection, target_metadata=all_tables(), render_as_batch=True, **COMPARISON)
    with context.begin_transaction():
        context.run_migrations()


if "connection" in context.config.attributes:
    run(context.config.attributes["connection"])
else:
    with db.engine.begin() as connection:
        run(connection)
