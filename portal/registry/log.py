"""The public log, in which each entry's hash covers the one before."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any

import msgspec
from sqlalchemy import select

from portal import clock
from portal.files.proof.chain import EMPTY, Entry, Head, Link, link_after, read_entry, to_line
from portal.models.base import db
from portal.models.housekeeping import RegistryValue
from portal.models.log import LogEntry

BATCH = 1000
_HEAD = "log_head"


def head() -> Head:
    """Kept apart from the entries, so that the loss of the newest ones shows and is never written over."""
    kept = db.session.scalar(select(RegistryValue.value).where(RegistryValue.name == _HEAD))
    return msgspec.json.decode(kept, type=Head) if kept else EMPTY


def passes_through(earlier: Head) -> bool:
    return db.session.scalar(select(LogEntry.hash).where(LogEntry.number == earlier.number)) == earlier.hash


def append(action: str, project_id: int | None, facts: Mapping[str, object]) -> LogEntry:
    last = head()
    link = link_after(last, clock.now(), action, project_id, facts)
    entry = LogEntry(
        number=last.number + 1, project_id=project_id, action=action, body=link.body, hash=link.hash
    )
    db.session.add(entry)
    set_head(Head(entry.number, entry.hash))
    return entry


def set_head(newest: Head) -> None:
    db.session.merge(RegistryValue(name=_HEAD, value=msgspec.json.encode(newest).decode()))


def entries(*actions: str, project_id: int | None = None) -> Iterator[Entry]:
    """Oldest first, in constant memory. An unreadable entry is left for the check of the chain to name."""
    bodies = select(LogEntry.body).where(LogEntry.action.in_(actions)).order_by(LogEntry.number)
    if project_id is not None:
        bodies = bodies.where(LogEntry.project_id == project_id)
    return filter(None, map(read_entry, db.session.scalars(bodies.execution_options(yield_per=BATCH))))


def rows() -> Iterable[Any]:
    """Every entry's columns, oldest first, in constant memory."""
    columns = select(LogEntry.number, LogEntry.action, LogEntry.project_id, LogEntry.body, LogEntry.hash)
    return db.session.execute(columns.order_by(LogEntry.number).execution_options(yield_per=BATCH))


def as_file() -> Iterator[bytes]:
    lines = (to_line(Link(row.body, row.hash)) for row in rows())
    while chunk := "".join(islice(lines, BATCH)):
        yield chunk.encode()
