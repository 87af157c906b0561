"""Holds an upload while its sender previews it, and reads it in the background.

Progress and outcome go to the database, so that any server can show them.
"""

import logging
import secrets
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from datetime import timedelta

import msgspec
from flask import Flask, current_app
from sqlalchemy import delete, select, update

from portal import clock
from portal.errors import Problem
from portal.files.tables import Source
from portal.files.tables.preview import Preview, try_reading
from portal.models.base import db
from portal.models.imports import PendingImport
from portal.models.users import User
from portal.registry.context import settings
from portal.registry.transactions import transaction
from portal.registry.uploads import Upload

Reader = Callable[[Source], object]

logger = logging.getLogger(__name__)

KEPT = timedelta(hours=4)
# A reading that has been silent this long went down with its server.
STALLED = timedelta(minutes=3)
# A reading that ends within this time needs no progress page.
PATIENCE_SECONDS = 3.0
_PROGRESS_SECONDS = 0.5

# However many files arrive at once, this bounds the memory that reading them takes.
_readers = ThreadPoolExecutor(max_workers=2, thread_name_prefix="import")


def hold(user: User | None, place: str, upload: Upload, choices: dict[str, str]) -> PendingImport:
    discard_expired()
    with transaction():
        pending = PendingImport(
            token=secrets.token_urlsafe(18),
            place=place,
            user_id=user.id if user else None,
            name=upload.name,
            content=upload.content,
            choices=choices,
        )
        db.session.add(pending)
    return pending


def find(user: User | None, place: str, token: str) -> PendingImport | None:
    pending = db.session.get(PendingImport, token) if token.isprintable() else None
    if pending and pending.place == place and pending.user_id in (None, user and user.id):
        return pending if pending.touched_at >= clock.now() - KEPT else None
    return None


def discard(token: str) -> None:
    with transaction():
        db.session.execute(delete(PendingImport).where(PendingImport.token == token))


def discard_expired() -> None:
    expired = PendingImport.touched_at < clock.now() - KEPT
    if db.session.scalar(select(PendingImport.token).where(expired).limit(1)):
        with transaction():
            db.session.execute(delete(PendingImport).where(expired))


def has_stalled(pending: PendingImport) -> bool:
    return pending.preview is None and pending.touched_at < clock.now() - STALLED


def start_reading(pending: PendingImport, read: Reader, choices: dict[str, str]) -> None:
    with transaction():
        pending.choices, pending.reading, pending.touched_at = choices, pending.reading + 1, clock.now()
        pending.preview, pending.result, pending.rows_done, pending.rows = None, None, 0, 0
        token, reading = pending.token, pending.reading
    app = current_app._get_current_object()  # type: ignore[attr-defined]
    wait([_readers.submit(_read, app, token, reading, read)], PATIENCE_SECONDS)


def _read(app: Flask, token: str, reading: int, read: Reader) -> None:
    this_reading = PendingImport.token == token, PendingImport.reading == reading
    reported = time.monotonic()

    def record(**values: object) -> None:
        with transaction():
            db.session.execute(
                update(PendingImport).where(*this_reading).values(touched_at=clock.now(), **values)
            )

    def report(done: int, rows: int) -> None:
        nonlocal reported
        if time.monotonic() - reported > _PROGRESS_SECONDS or done == rows:
            reported = time.monotonic()
            record(rows_done=done, rows=rows)

    with app.app_context():
        try:
            if pending := db.session.scalar(select(PendingImport).where(*this_reading)):
                source = Source(pending.name, pending.content, pending.choices, settings().limits, report)
                db.session.rollback()
                preview, result = try_reading(source, read)
                record(
                    preview=msgspec.json.encode(preview),
                    result=None if result is None else msgspec.json.encode(result),
                )
        except Exception:
            logger.exception("an upload could not be read")
            problem = Problem("The file could not be read. The fault is ours and it has been logged.")
            record(preview=msgspec.json.encode(Preview((problem,))))
