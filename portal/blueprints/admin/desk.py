"""Where staff begin: what is waiting, the outbox and the whole audit trail."""

from flask import Blueprint, Response, url_for
from sqlalchemy import select

from portal.blueprints.common.access import load, staff_only
from portal.blueprints.common.paging import count_of, paged
from portal.blueprints.common.programme import Action
from portal.blueprints.common.responses import done, download, page
from portal.formats import counted
from portal.models.applications import ApplicationStatus
from portal.models.housekeeping import Mail
from portal.models.projects import Kind, Project, Status
from portal.models.users import User
from portal.registry import applications, audit, conflicts, content, mail

blueprint = Blueprint("admin", __name__, url_prefix="/admin")


def tasks(user: User) -> list[Action]:
    if not user.is_administrator:
        return []
    waiting = count_of(applications.with_status(ApplicationStatus.SUBMITTED))
    ready = count_of(select(Project).where(Project.status == Status.CLASSIFIED, Project.kind == Kind.FOREST))
    locked = count_of(select(User).where(User.locked, User.active))
    unsent = mail.failing()
    queues = [
        (waiting, "Review", "application", url_for("admin_applications.queue")),
        (ready, "Register", "classified forest", url_for("admin_projects.listing", status=Status.CLASSIFIED)),
        (len(conflicts.open_conflicts()), "Resolve", "land conflict", "/admin/overlaps"),
        (locked, "Unlock", "account", url_for("admin_users.listing", locked="yes")),
        (unsent, "Look into", "undelivered email", url_for("admin.outbox")),
    ]
    found = [
        Action(f"{verb} {counted(count, noun)}", url, due=True) for count, verb, noun, url in queues if count
    ]
    return found + [
        Action("Mend a content file", "/admin", problem, due=True) for problem in content.problems()
    ]


@blueprint.get("/", strict_slashes=False)
@staff_only
def desk() -> Response:
    return page("admin/desk.html", problems=content.problems())


@blueprint.get("/audit")
@staff_only
def trail() -> Response:
    return page("admin/audit.html", events=paged(audit.trail(), 50))


@blueprint.get("/outbox")
@staff_only
def outbox() -> Response:
    messages = paged(select(Mail).order_by(Mail.id.desc()))
    return page("admin/outbox.html", messages=messages, failing=mail.failing())


@blueprint.post("/outbox/retry")
@staff_only
def retry() -> Response:
    mail.retry_now()
    return done("The undelivered mail is being tried again.", url_for(".outbox"))


@blueprint.get("/outbox/<int:mail_id>/attachment")
@staff_only
def attachment(mail_id: int) -> Response:
    message = load(Mail, mail_id)
    return download(message.attachment or b"", message.attachment_name or "empty")
