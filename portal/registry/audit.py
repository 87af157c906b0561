from collections.abc import Mapping

from sqlalchemy import Select, select

from portal.models.audit import AuditEvent
from portal.models.base import db
from portal.models.projects import Project
from portal.models.users import User
from portal.registry import log


def record(
    actor: User | None,
    project: Project | None,
    action: str,
    summary: str,
    *,
    public: Mapping[str, object] | None = None,
) -> None:
    """Add to the audit trail. `public` facts also join the public log, so they must hold no private detail."""
    db.session.flush()
    project_id = project.id if project else None
    db.session.add(
        AuditEvent(
            project_id=project_id,
            actor_id=actor.id if actor else None,
            actor_name=actor.name if actor else "The registry",
            action=action,
            summary=summary,
        )
    )
    if public is not None:
        log.append(action, project_id, public)


def trail(project: Project | None = None) -> Select[AuditEvent]:
    """Newest first, for one project or the whole registry."""
    events = select(AuditEvent).order_by(AuditEvent.id.desc())
    return events.where(AuditEvent.project_id == project.id) if project else events
