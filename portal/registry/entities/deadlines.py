"""Which entities are behind. It follows from the date and their revisions, with no scheduled job."""

from dataclasses import dataclass
from datetime import date

from sqlalchemy import select
from sqlalchemy.orm import contains_eager

from portal import clock
from portal.carbon.entities import cycle
from portal.models.base import db
from portal.models.entities import Entity
from portal.models.projects import Project
from portal.models.verification import State
from portal.registry.context import settings
from portal.registry.projects import LIVE
from portal.registry.verification import revisions


@dataclass(frozen=True)
class Overdue:
    project: Project
    year: int
    owed: str
    due: date


def overdue() -> list[Overdue]:
    """Oldest year first. Once a report has been sent, the verifier's later deadline is the one that counts."""
    if not settings().entities:
        return []
    today = clock.today()
    behind = select(Entity).join(Project).where(Project.status.in_(LIVE), Entity.year < today.year)
    entities = db.session.scalars(
        behind.options(contains_eager(Entity.project)).order_by(Entity.year, Project.id)
    ).all()
    sent = revisions.newest_of(entity.project for entity in entities)
    states = {(revision.project_id, revision.period): revision.state for revision in sent}
    found = []
    for entity in entities:
        state, year = states.get((entity.project_id, entity.year)), entity.year
        if state is None:
            found.append(Overdue(entity.project, year, "The report", cycle.report_due(year)))
        elif state is not State.POSITIVE:
            found.append(Overdue(entity.project, year, "A positive opinion", cycle.verification_due(year)))
    return [each for each in found if each.due < today]
