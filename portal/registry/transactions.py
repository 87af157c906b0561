"""One writer at a time, on either database.

Every write takes the same lock before it reads, so what an operation checks still holds when it commits.
A registry writes seldom, and its hash chain needs a single order anyway.
"""

import secrets
import threading
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from functools import lru_cache, wraps
from hashlib import sha256
from typing import Any, ParamSpec, TypeVar, cast

import msgspec
from flask import g, has_request_context
from sqlalchemy import delete, select, text, update

from portal import clock
from portal.errors import AlreadySent, Stale
from portal.models.base import db
from portal.models.housekeeping import RegistryValue, Submission
from portal.registry.context import settings
from portal.settings import Settings

P = ParamSpec("P")
T = TypeVar("T")

SUBMISSIONS_KEPT = timedelta(days=30)
_ADVISORY_LOCK = 356

# Threads queue here, since SQLite's own wait polls and can starve one.
_writer = threading.Lock()


def on_sqlite() -> bool:
    return db.engine.dialect.name == "sqlite"


@contextmanager
def transaction() -> Iterator[None]:
    """Lock, and commit or roll back. Loaded rows are read afresh. Inside another transaction, join it."""
    if g.get("writing"):
        yield
        return
    db.session.rollback()
    with _writer:
        g.writing = True
        try:
            lock = "BEGIN IMMEDIATE" if on_sqlite() else f"SELECT pg_advisory_xact_lock({_ADVISORY_LOCK})"
            db.session.execute(text(lock))
            yield
            db.session.commit()
        except BaseException:
            db.session.rollback()
            raise
        finally:
            g.writing = False
            g.pop("edition", None)


@contextmanager
def one_view() -> Iterator[None]:
    """Read the database as it stood at one instant, without holding up writers."""
    db.session.rollback()
    db.session.execute(text("BEGIN" if on_sqlite() else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"))
    try:
        yield
    finally:
        db.session.rollback()


def operation(change: Callable[P, T]) -> Callable[P, T]:
    """Run `change` in one transaction, and only once for the form that asked for it."""

    @wraps(change)
    def run(*args: P.args, **kwargs: P.kwargs) -> T:
        if g.get("writing"):
            return change(*args, **kwargs)
        with transaction():
            if submission := g.get("submission"):
                refuse_if_sent(submission)
                db.session.execute(delete(Submission).where(Submission.at < clock.now() - SUBMISSIONS_KEPT))
                db.session.add(Submission(fingerprint=submission))
            result = change(*args, **kwargs)
            mark_changed()
        g.submission = None
        return result

    return run


def refuse_if_sent(submission: str) -> None:
    if db.session.get(Submission, submission):
        raise AlreadySent("That form was already sent, so nothing was changed a second time.")


def fingerprint(*values: object) -> str:
    """A digest of dataclasses and plain values, to put in a form and compare when it comes back."""
    return sha256(msgspec.json.encode(values, order="sorted")).hexdigest()


def refuse_if_changed(seen: str, current: str) -> None:
    if seen != current:
        raise Stale(
            "This record changed after you opened the page, so nothing was saved. Check it and try again."
        )


def mark_changed() -> None:
    edition = update(RegistryValue).where(RegistryValue.name == "edition")
    db.session.execute(
        edition.values(value=secrets.token_hex(8)), execution_options={"synchronize_session": False}
    )


_EDITION = select(RegistryValue.value).where(RegistryValue.name == "edition")


def edition() -> str | None:
    """Read once in a request, and before its rows, so that old rows are never remembered as a newer edition."""
    if not (has_request_context() and "edition" in g):
        g.edition = db.session.connection().scalar(_EDITION)
    return g.edition


def until_next_change(read: Callable[P, T]) -> Callable[P, T]:
    """Remember a costly reading until any server commits an operation or the day ends.

    For totals over the whole registry. Arguments must be hashable, and the result plain values, not rows.
    """

    @lru_cache(maxsize=256)
    def remembered(when: tuple[str | None, date, Settings], *args: Hashable, **kwargs: Hashable) -> T:
        return cast(Any, read)(*args, **kwargs)

    @wraps(read)
    def run(*args: P.args, **kwargs: P.kwargs) -> T:
        if g.get("writing"):
            return read(*args, **kwargs)
        return cast(Any, remembered)((edition(), clock.today(), settings()), *args, **kwargs)

    return run
