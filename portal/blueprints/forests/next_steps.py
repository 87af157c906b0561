"""What a registered forest project offers its people on the start page."""

from collections.abc import Sequence

from sqlalchemy import select

from portal import clock
from portal.blueprints.common.programme import Action
from portal.carbon.forests.deadlines import opens, standing
from portal.formats import day
from portal.models.base import db
from portal.models.projects import Member, Part, Project, Status
from portal.models.users import User
from portal.registry.forests import years


def actions(user: User, projects: Sequence[Project]) -> dict[int, list[Action]]:
    theirs = select(Member.project_id).where(Member.user_id == user.id, Member.part == Part.PARTICIPANT)
    files_for = set(db.session.scalars(theirs))
    return {project.id: _actions(project, project.id in files_for) for project in projects}


def _actions(project: Project, files: bool) -> list[Action]:
    if project.status is Status.PENDING:
        return []
    activity = Action("Activity", f"/projects/{project.id}/activity")
    if not (project.is_public and files):
        return [activity]
    url, year = f"/projects/{project.id}/update", years.report_year(project)
    if year is None:
        return [Action("Update", url, "No land or products are left to report on."), activity]
    state = standing(year, clock.today())
    detail = {
        "current": f"Up to date. The update for {year} opens on {day(opens(year))}.",
        "due": f"The update for {year} is due by {day(project.due_on)}.",
        "late": f"The update for {year} is late. It was due by {day(project.due_on)}.",
    }
    return [Action("Update", url, detail[state], due=state != "current"), activity]
