"""Each user's start page: what is waiting for them, and their projects."""

from importlib import import_module

from flask import Blueprint, Response, request, url_for

from portal.blueprints.common.access import logged_in, me
from portal.blueprints.common.paging import paged
from portal.blueprints.common.programme import Action
from portal.blueprints.common.responses import page
from portal.blueprints.programmes import offered
from portal.models.applications import Application
from portal.models.projects import Project
from portal.models.users import User
from portal.registry import applications, projects, search

blueprint = Blueprint("start", __name__)

QUEUES = (
    "admin.desk",
    "forests.classify_steps",
    "compliance",
    "credits.tasks",
    "verification.tasks",
    "entities.tasks",
)


def tasks_of(user: User) -> list[Action]:
    tasks = list(map(_application_task, applications.unfinished_by(user)))
    for name in QUEUES:
        try:
            tasks += import_module(f"portal.blueprints.{name}").tasks(user)
        except ModuleNotFoundError:
            continue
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
    actions = {}
    for kind, programme in programmes.items():
        if of_kind := [project for project in mine.rows if project.kind is kind]:
            actions |= programme.actions(user, of_kind)
    rows = sorted(
        mine.rows, key=lambda project: not any(action.due for action in actions.get(project.id, []))
    )
    return page(
        "accounts/start.html", tasks=tasks_of(user), projects=rows, paging=mine.paging, actions=actions
    )
