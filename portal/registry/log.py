"""The public log, in which each entry's hash covers the one before."""

from collections.abc import Mapping
from hashlib import sha256

import msgspec
from sqlalchemy import select

from portal import clock
from portal.models.base import db
from portal.models.log import LogEntry


def append(action: str, project_id: int | None, facts: Mapping[str, object]) -> LogEntry:
    last = db.session.scalar(select(LogEntry).order_by(LogEntry.number.desc()).limit(1))
    number, previous = (last.number + 1, last.hash) if last else (1, "0" * 64)
    fields = {"number": number, "previous": previous, "at": clock.now(), "action": action}
    body = msgspec.json.encode({**fields, "project_id": project_id, "facts": facts}, order="sorted")
    entry = LogEntry(
        number=number, project_id=project_id, action=action, body=body.decode(), hash=sha256(body).hexdigest()
    )
    db.session.add(entry)
    return entry
