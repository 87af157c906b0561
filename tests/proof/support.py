from decimal import Decimal
from pathlib import Path

from click.testing import CliRunner
from sqlalchemy import text

from portal.cli import main
from portal.models.base import db
from portal.models.projects import Kind, ProjectType
from portal.registry import projects
from portal.registry.checks.guards import guards_of
from portal.registry.context import settings
from portal.registry.documents import DocumentType, Draft, Standing, State
from portal.registry.transactions import on_sqlite, transaction

HERE = Path(__file__).parent
TALLY = DocumentType(
    "tally", "Tally sheet", "tally.html", lambda document: Standing(State(document.key), "So it is.")
)


def tally(stock="1359.25"):
    return Draft(
        {"acres": "75", "tons_per_acre": "18.12"}, {"Stock, tons": Decimal(stock)}, {"Forester": "Test Fern"}
    )


def sound_tally():
    return tally("1359.00")


def registered_project(admin, name="Pine Hill"):
    with transaction():
        project = projects.new_project(Kind.BUILDING, ProjectType.BUILDING, name, "Hill LLC", "Ann Hill")
        projects.mark_registered(admin, project, {})
    return project


def portal(*arguments, typed=None, **environment):
    """Run a command on the test's registry, unless `environment` names another."""
    db.session.rollback()
    ours = {"PORTAL_HOME": settings().home, "DATABASE_URL": settings().database_url}
    return CliRunner().invoke(main, list(map(str, arguments)), input=typed, env=ours | environment)


def tamper(table, *statements, **values):
    """Do what only the database's owner can: drop a table's guards, and change it."""
    with transaction():
        for guard in guards_of(table):
            db.session.execute(
                text(f"DROP TRIGGER IF EXISTS {guard}" + ("" if on_sqlite() else f" ON {table}"))
            )
        for statement in statements:
            db.session.execute(text(statement), values)
