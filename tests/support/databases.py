"""Saves a whole test database and puts it back, so that one app can serve every test."""

import os
import sqlite3
from contextlib import closing, contextmanager

import psycopg
from sqlalchemy import make_url

from portal.models.base import db
from portal.registry.database import disconnect

# scripts/test sets this to a server of its own, to run the suite on PostgreSQL.
POSTGRESQL = os.environ.get("TEST_POSTGRESQL_URL")


@contextmanager
def _server():
    with psycopg.connect(POSTGRESQL, autocommit=True) as connection:
        yield connection


def new_database_url(name):
    """An empty database; on SQLite, the default file in the data folder."""
    if not POSTGRESQL:
        return ""
    name = f"test_{os.getpid()}_{name}"
    _recreate(name, "template0")
    return make_url(POSTGRESQL).set(database=name).render_as_string(hide_password=False)


def save(label):
    _copy(db.engine.url.database, f"{db.engine.url.database}_{label}")


def put_back(label):
    _copy(f"{db.engine.url.database}_{label}", db.engine.url.database)


def _copy(source, target):
    disconnect()
    if POSTGRESQL:
        _recreate(target, source)
        return
    with closing(sqlite3.connect(source)) as original, closing(sqlite3.connect(target)) as copy:
        original.backup(copy)


def _recreate(name, template):
    with _server() as server:
        server.execute(f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")
        server.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
