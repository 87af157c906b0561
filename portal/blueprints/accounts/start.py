"""Each user's start page: what is waiting for them, and their projects."""

from flask import Blueprint, Response, request, url_for

from portal.blueprints import compliance
from portal.blueprints.admin import desk
from portal.blueprints.common.access import logged_in, me
from portal.blueprints.common.paging import paged
from portal.blueprints.common.programme import Action
from portal.blueprints.common.responses import page
from portal.blueprints.credits.tasks import tasks as credit_tasks
from portal.blueprints.entities.tasks import tasks as entity_tasks
from portal.blueprints.forests import classify_steps
from portal.blueprints.programmes import offered
from portal.blueprints.verification.tasks import tasks as verification_tasks
from portal.models.applications import Application
from portal.models.projects import Project
from portal.models.users import User
from portal.registry import applications, projects, search

blueprint = Blueprint("start", __name__)

QUEUES = (desk.tasks, classify_steps.tasks, compliance.tasks, credit_tasks, verification_tasks, entity_tasks)


def tasks_of(user: User) -> list[Action]:
    tasks = list(map(_application_task, applications.unfinished_by(user)))
    tasks += [task for queue in QUEUES for task in queue(user)]
    return sorted(tasks, key=lambda task: not task.due)


def _application_task(application: Application) -> Action:
    label = "Continue your application" if application.is_open else "Your application is with the registry"
    name = "".join(application.typed.get("project", {}).get("name", []))
    return Action(label, url_for("apply.resume", token=application.token), name, due=application.is_open)


@blueprint.get("/start")
@logged_in
def start() -> Response:
    user, programmes = me(), offered()
    named = search.named(request.args.get("q", ""))
    mine = paged(projects.projects_of(user).where(Project.kind.in_(programmes), *named))
    actions: dict[int, list[Action]] = {}
    for kind, programme in programmes.items():
        if of_kind := [project for project in mine.rows if project.kind is kind]:
            actions |= programme.actions(user, of_kind)
    rows = sorted(
        mine.rows, key=lambda project: not any(action.due for action in actions.get(project.id, []))
    )
    return page(
        "accounts/start.html", tasks=tasks_of(user), projects=rows, paging=mine.paging, actions=actions
    )
