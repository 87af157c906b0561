"""What verification and credits add to the pages that every programme shares."""

from collections.abc import Sequence

from flask import abort, render_template
from flask.typing import ResponseReturnValue

from portal.blueprints.common.programme import Action
from portal.blueprints.proof.sending import send_document
from portal.blueprints.verification.actions import for_revision
from portal.models.projects import Project
from portal.models.users import User
from portal.registry.credits import certificates, issuance
from portal.registry.verification import revisions


def certificate(project: Project) -> ResponseReturnValue:
    return send_document(certificates.of_issuance(issuance.issuance_of(project) or abort(404)))


def staff_panel(project: Project) -> str:
    revision = revisions.latest(project)
    conditions = issuance.conditions(revision) if revision and not project.credits_issued else []
    return render_template(
        "credits/_staff_panel.html", project=project, revision=revision, conditions=conditions
    )


def actions(user: User, projects: Sequence[Project]) -> dict[int, list[Action]]:
    found: dict[int, list[Action]] = {project.id: [] for project in projects}
    for revision in revisions.newest_of(projects):
        found[revision.project_id] += for_revision(user, revision)
    for project in projects:
        if project.credits_issued:
            found[project.id].append(
                Action("Certificate of issuance (PDF)", f"/projects/{project.id}/certificate.pdf")
            )
    return found
