"""Who is due and who is late. Both follow from the date and the filings; only reminders need a schedule."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta

from sqlalchemy import Select, func, select

from portal import clock
from portal.carbon.forests.deadlines import REMINDER_DAYS, reminder_stage
from portal.formats import counted, day
from portal.models.base import db
from portal.models.compliance import Reminder
from portal.models.projects import Kind, Part, Project, Status
from portal.registry import audit, mail
from portal.registry.context import link
from portal.registry.transactions import operation

_REGISTERED = select(Project).where(Project.status == Status.REGISTERED).order_by(Project.due_on, Project.id)
_FORESTS = _REGISTERED.where(Project.kind == Kind.FOREST)


def late() -> Select[Project]:
    return _FORESTS.where(Project.due_on < clock.today())


def due() -> Select[Project]:
    """The year has ended and its deadline has not passed."""
    today = clock.today()
    return _FORESTS.where(Project.due_on.between(today, date(today.year, 12, 31)))


def flagged() -> Select[Project]:
    return _REGISTERED.where(Project.flagged)


LISTS = {"late": late, "due": due, "flagged": flagged}


def counts() -> dict[str, int]:
    return {
        name: db.session.scalar(listed().order_by(None).with_only_columns(func.count(Project.id))) or 0
        for name, listed in LISTS.items()
    }


def last_reminded(projects: Sequence[Project]) -> dict[int, datetime]:
    """By project id, of the deadline that each now faces."""
    sent = (
        select(Reminder)
        .join(Project)
        .where(Project.id.in_([project.id for project in projects]), Reminder.due_on == Project.due_on)
        .order_by(Reminder.sent_at)
    )
    return {reminder.project_id: reminder.sent_at for reminder in db.session.scalars(sent)}


@operation
def send_reminders() -> list[Project]:
    """Queue each reminder whose day has come and that was not sent before."""
    today, reminded = clock.today(), []
    near = due().where(Project.due_on <= today + timedelta(max(REMINDER_DAYS)))
    for project in db.session.scalars(near).all():
        due_on = project.due_on or today
        days_left = (due_on - today).days
        stage = reminder_stage(days_left)
        if db.session.get(Reminder, (project.id, due_on, stage)):
            continue
        db.session.add(Reminder(project_id=project.id, due_on=due_on, days_before=stage))
        when = f"in {counted(days_left, 'day')}" if days_left else "today"
        mail.send(
            project.people(Part.PARTICIPANT),
            f"{project.name}: the {due_on.year - 1} update is due {when}",
            f"The update for {due_on.year - 1} is due by the end of {day(due_on)}. If nothing changed on the "
            "land, it takes a minute and needs no forester:\n\n"
            f"{link(f'/projects/{project.id}/update')}\n\n"
            "After that day the project is marked as late, and left out of search and totals until you file.",
        )
        audit.record(None, project, "project.reminded", f"Reminded the participant of {day(due_on)}.")
        reminded.append(project)
    return reminded
