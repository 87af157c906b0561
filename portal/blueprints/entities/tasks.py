"""The reports that wait for staff, for their start page."""

from portal.blueprints.common.programme import Action
from portal.models.projects import Kind
from portal.models.users import User
from portal.models.verification import State
from portal.registry.context import settings
from portal.registry.entities.verifying import accept_path
from portal.registry.verification import revisions


def tasks(user: User) -> list[Action]:
    if not (user.is_administrator and settings().entities):
        return []
    return [
        Action(f"Accept the {revision.period} report", accept_path(revision), revision.project.name, due=True)
        for revision in revisions.in_state(State.POSITIVE)
        if revision.project.kind is Kind.ENTITY
    ]
