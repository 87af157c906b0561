"""Changes to a bill of materials."""

from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from dataclasses import replace

from sqlalchemy import func, select

from portal.carbon.buildings.bill import Line, System
from portal.carbon.buildings.claim import Evidence
from portal.carbon.buildings.library import Material, with_material
from portal.errors import Refused, Stale
from portal.files.buildings.bills import too_many_lines
from portal.formats import counted
from portal.models.base import db
from portal.models.buildings import MaterialLine
from portal.models.projects import Project
from portal.models.users import User
from portal.registry import audit
from portal.registry.buildings.attachments import attach
from portal.registry.buildings.claims import lines_of, open_for_editing
from portal.registry.context import settings
from portal.registry.transactions import fingerprint, operation, refuse_if_changed
from portal.registry.uploads import Upload


def find_line(project: Project, line_id: int) -> Line | None:
    row = db.session.get(MaterialLine, line_id)
    return replace(row.content, id=row.id) if row and row.project_id == project.id else None


def state_of_bill(project: Project) -> str:
    return fingerprint(lines_of(project))


@operation
def add_line(actor: User, project: Project, line: Line) -> int:
    open_for_editing(actor, project)
    row = MaterialLine(project_id=project.id, content=line)
    db.session.add(row)
    _keep_within_limit(project)
    audit.record(actor, project, "bill.changed", f"Added {line.label}.")
    return row.id


@operation
def edit_line(actor: User, project: Project, line: Line, seen: str) -> None:
    """`seen` is the fingerprint of the line as its page showed it."""
    _row(actor, project, line.id, seen).content = line
    audit.record(actor, project, "bill.changed", f"Changed {line.label}.")


@operation
def remove_line(actor: User, project: Project, line_id: int, seen: str) -> None:
    row = _row(actor, project, line_id, seen)
    db.session.delete(row)
    audit.record(actor, project, "bill.changed", f"Removed {row.content.label}.")


@operation
def import_lines(
    actor: User, project: Project, lines: Sequence[Line], original: Upload, *, add: bool
) -> None:
    """Unless `add`, the file replaces the lines of each building that it covers.

    A line keeps the id of the one that it replaces, so that findings and comparisons follow it.
    """
    open_for_editing(actor, project)
    covered = set() if add else {line.building for line in lines}
    replaced: dict[str, deque[MaterialLine]] = defaultdict(deque)
    for row in _rows(project):
        if row.content.building in covered:
            replaced[row.content.label].append(row)
    for line in lines:
        if same := replaced[line.label]:
            same.popleft().content = line
        else:
            db.session.add(MaterialLine(project_id=project.id, content=line))
    for row in (row for rows in replaced.values() for row in rows):
        db.session.delete(row)
    _keep_within_limit(project)
    attach(actor, project, Evidence.BILL, original)
    audit.record(
        actor, project, "bill.imported", f"Imported {counted(len(lines), 'line')} from {original.name}."
    )


def needs_factors(line: Line) -> bool:
    return line.factors.a1_a3 is None and line.system is not System.OTHER


@operation
def match_lines(actor: User, project: Project, chosen: Mapping[int, Material], seen: str) -> None:
    """Gives each line, by id, the factors of the material that was confirmed for it."""
    open_for_editing(actor, project)
    refuse_if_changed(seen, state_of_bill(project))
    if not chosen:
        raise Refused("Choose a match, or enter factors, for at least one material.")
    for row in _rows(project):
        if row.id in chosen:
            row.content = with_material(row.content, chosen[row.id])
    audit.record(actor, project, "bill.changed", f"Gave factors to {counted(len(chosen), 'line')}.")


def _rows(project: Project) -> list[MaterialLine]:
    rows = select(MaterialLine).where(MaterialLine.project_id == project.id)
    return list(db.session.scalars(rows.order_by(MaterialLine.id)))


def _row(actor: User, project: Project, line_id: int, seen: str) -> MaterialLine:
    open_for_editing(actor, project)
    if not (line := find_line(project, line_id)):
        raise Stale("That line was removed after you opened the page.")
    refuse_if_changed(seen, fingerprint(line))
    return db.session.get_one(MaterialLine, line_id)


def _keep_within_limit(project: Project) -> None:
    limit = settings().limits.material_lines
    if (db.session.scalar(select(func.count()).where(MaterialLine.project_id == project.id)) or 0) > limit:
        raise too_many_lines(limit)
