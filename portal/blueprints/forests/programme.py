from collections.abc import Sequence

from flask import render_template

from portal.blueprints.common.programme import Action, Programme
from portal.blueprints.forests import application, classify_steps, documents, next_steps, record
from portal.models.projects import Part, Project
from portal.models.users import User
from portal.registry.forests import applications, registration


def _actions(user: User, projects: Sequence[Project]) -> dict[int, list[Action]]:
    before, after = classify_steps.actions(user, projects), next_steps.actions(user, projects)
    return {project.id: before.get(project.id, []) + after.get(project.id, []) for project in projects}


def _staff_panel(project: Project) -> str:
    return render_template(
        "admin/_forest.html",
        project=project,
        blockers=[] if project.registered_at else registration.blockers(project),
        signatures=classify_steps.staff_lines(project),
    )


PROGRAMME = Programme(
    title="A forest in Georgia",
    summary="Planted or natural, of any size. It gets a yearly public record of its carbon, and a certificate.",
    steps=application.steps,
    fee=applications.fee,
    parts=(Part.PARTICIPANT, Part.LANDOWNER, Part.FORESTER),
    create=applications.create_project,
    page=record.show,
    certificate=documents.certificate,
    staff_panel=_staff_panel,
    actions=_actions,
    compare=record.compare,
)
