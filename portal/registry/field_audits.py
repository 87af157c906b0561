"""Drawing projects at random for a field audit, and recording what was found."""

import secrets
from collections.abc import Sequence
from datetime import date
from hashlib import sha256

from sqlalchemy import Select, bindparam, func, select
from sqlalchemy.orm import joinedload

from portal import clock
from portal.errors import InputError, Refused
from portal.formats import counted, day
from portal.models.base import db
from portal.models.compliance import AuditDraw, FieldAudit, Outcome
from portal.models.projects import Kind, Project, Status
from portal.models.users import User
from portal.registry import audit, projects
from portal.registry.access import require_administrator
from portal.registry.transactions import operation


def sample(seed: str, population: Sequence[int], size: int) -> list[int]:
    """The ids whose SHA-256 of "seed:id" is lowest, which anyone can repeat in any language."""
    return sorted(population, key=lambda each: sha256(f"{seed}:{each}".encode()).digest())[:size]


def listing() -> Select[FieldAudit]:
    """Open audits first, then the newest."""
    audits = select(FieldAudit).options(joinedload(FieldAudit.project), joinedload(FieldAudit.draw))
    return audits.order_by(FieldAudit.outcome.is_not(None), FieldAudit.id.desc())


def open_count() -> int:
    return db.session.scalar(select(func.count()).where(FieldAudit.outcome.is_(None))) or 0


_COMPLETED = (
    select(FieldAudit)
    .where(FieldAudit.project_id == bindparam("id"), FieldAudit.outcome.is_not(None))
    .order_by(FieldAudit.id)
)


def completed(project: Project) -> list[FieldAudit]:
    return list(db.session.scalars(_COMPLETED, {"id": project.id}))


@operation
def draw(actor: User, kind: Kind, size: int) -> list[FieldAudit]:
    """Every registered project of the kind has the same chance, unless an audit of it is still open."""
    require_administrator(actor)
    under_audit = select(FieldAudit.project_id).where(FieldAudit.outcome.is_(None))
    eligible = select(Project.id).filter_by(kind=kind, status=Status.REGISTERED).order_by(Project.id)
    population = tuple(db.session.scalars(eligible.where(Project.id.not_in(under_audit))))
    if not population:
        raise Refused(f"There is no registered {kind} project without an open audit.", field="kind")
    if not 1 <= size <= len(population):
        raise InputError(
            f"Enter a number from 1 to {len(population):,}, the projects that can be drawn.", field="size"
        )
    drawn = AuditDraw(
        kind=kind, seed=secrets.token_hex(8), population=population, population_size=len(population)
    )
    audits = []
    for project_id in sample(drawn.seed, population, size):
        project = db.session.get_one(Project, project_id)
        audits.append(FieldAudit(draw=drawn, project=project))
        db.session.add(audits[-1])
        summary = f"Drawn at random for a field audit: {size} of {counted(len(population), 'project')}."
        audit.record(actor, project, "audit.drawn", summary)
        projects.tell_people(
            project,
            "chosen for a field audit",
            "The project was drawn at random for a field audit. The registry will contact you to arrange "
            "a visit. Please have its supporting documents at hand.",
        )
    return audits


@operation
def record_findings(
    actor: User, field_audit: FieldAudit, visited_on: date, auditor: str, outcome: Outcome, findings: str
) -> None:
    """The date and outcome are public. The findings are for staff and the project's people."""
    require_administrator(actor)
    if field_audit.outcome:
        raise Refused("The findings of this audit are already recorded.")
    drawn_on = field_audit.draw.drawn_at.astimezone(clock.GEORGIA).date()
    if not drawn_on <= visited_on <= clock.today():
        raise InputError(
            f"The visit must be from {day(drawn_on)}, the day of the draw, to today.", field="visited_on"
        )
    field_audit.visited_on, field_audit.auditor = visited_on, auditor
    field_audit.outcome, field_audit.findings, field_audit.recorded_at = outcome, findings, clock.now()
    summary = f"Field audit of {day(visited_on)}: {outcome.label.lower()}."
    facts = {"visited_on": visited_on, "outcome": outcome}
    audit.record(actor, field_audit.project, "audit.recorded", f"{summary} {findings}", public=facts)
    projects.tell_people(field_audit.project, "field audit findings", f"{summary}\n\n{findings}")
