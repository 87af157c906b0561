"""What a revision asks of each person, for their start page."""

from portal.blueprints.common.programme import Action
from portal.models.projects import Part, Status
from portal.models.users import User
from portal.models.verification import Revision, State
from portal.registry.verification.bodies import TEAM
from portal.registry.verification.revisions import path_of


def for_revision(user: User, revision: Revision) -> list[Action]:
    """For the newest revision of a claim or report."""
    project, path = revision.project, path_of(revision)
    parts = project.parts_of(user) if project.status is not Status.WITHDRAWN else set()
    if revision.state is State.IN_REVIEW and Part.VERIFIER in parts:
        found = [Action(f"Verify {revision.label}", path, revision.scope.assertion, due=True)]
    elif not revision.locks_editing and parts & set(TEAM):
        found = [Action(f"See what {revision.label} needs", path, revision.state.capitalize(), due=True)]
    elif revision.state is not State.ACCEPTED:
        found = [Action(f"Follow {revision.label}", path, revision.state.capitalize())]
    else:
        found = []
    return found + [Action("Verification report (PDF)", f"{path}/report.pdf")] * bool(revision.opinion)
