"""Registrations, flags and withdrawals agree with the log."""

from collections.abc import Iterator
from itertools import groupby

from sqlalchemy import select

from portal.files.proof.chain import read_entry
from portal.models.base import db
from portal.models.log import LogEntry
from portal.models.projects import Project, Status, reference
from portal.registry.log import BATCH

_CHANGES: dict[str, dict[str, object]] = {
    "project.registered": {"status": Status.REGISTERED},
    "project.withdrawn": {"status": Status.WITHDRAWN},
    "project.flagged": {"flagged": True},
    "project.cleared": {"flagged": False},
}
_NAMES = ("kind", "name", "participant", "landowner")


def problems() -> Iterator[str]:
    rows = (
        select(Project.id, Project.status, Project.flagged, Project.kind, Project.name, LogEntry.body)
        .add_columns(Project.participant_name.label("participant"), Project.landowner_name.label("landowner"))
        .outerjoin(LogEntry, (LogEntry.project_id == Project.id) & LogEntry.action.in_(_CHANGES))
        .order_by(Project.id, LogEntry.number)
    )
    for project_id, group in groupby(
        db.session.execute(rows.execution_options(yield_per=BATCH)), lambda row: row.id
    ):
        history = list(group)
        recorded, logged = history[0]._asdict(), _logged([row.body for row in history if row.body])
        if "name" not in logged:
            if recorded["status"] is Status.REGISTERED:
                yield f"{reference(project_id)} is registered, but the log has no entry for its registration."
            continue
        for subject, value in logged.items():
            if recorded[subject] != value:
                yield f"{reference(project_id)}: {subject} is “{recorded[subject]}”, but the log has “{value}”."


def _logged(bodies: list[str]) -> dict[str, object]:
    state: dict[str, object] = {"flagged": False}
    for entry in filter(None, map(read_entry, bodies)):
        state |= _CHANGES.get(entry.action, {})
        if entry.action == "project.registered":
            state |= {name: entry.facts.get(name) for name in _NAMES}
    return state
