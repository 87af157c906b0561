"""An application, from its first saved answer to the project that staff make of it."""

import uuid
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields
from decimal import Decimal
from typing import Any

import msgspec
from sqlalchemy import Select, select

from portal import clock
from portal.errors import Refused
from portal.files.application_xml import application_xml
from portal.formats import dollars
from portal.models.applications import Answers, Application, ApplicationStatus, Section, Typed
from portal.models.base import db
from portal.models.projects import Kind, Part, Project
from portal.models.users import Contact, User
from portal.registry import audit, boundaries, mail, projects, uploads, users
from portal.registry.access import require_administrator
from portal.registry.context import link
from portal.registry.transactions import fingerprint, operation, refuse_if_changed, transaction

# Not a step: the stand that the applicant described to the estimator, kept for the forester.
ESTIMATE = "estimate"
# Kept with each step's answers.
TIMES_SENT = "times sent"


@dataclass(frozen=True)
class Invitation:
    person: users.Person
    username: str = ""
    forester_number: str = ""


def by_token(token: str) -> Application | None:
    return (
        db.session.scalar(select(Application).where(Application.token == token))
        if token.isprintable()
        else None
    )


def by_guid(typed: str) -> Application | None:
    try:
        guid = uuid.UUID("".join(typed.split()))
    except ValueError:
        return None
    return db.session.scalar(select(Application).where(Application.guid == str(guid)))


def of_project(project: Project) -> Application | None:
    return db.session.scalar(select(Application).where(Application.project_id == project.id))


def with_status(status: ApplicationStatus) -> Select[Application]:
    """The queue is oldest first, and the rest newest first."""
    order = (
        Application.submitted_at if status is ApplicationStatus.SUBMITTED else Application.submitted_at.desc()
    )
    return select(Application).where(Application.status == status).order_by(order, Application.id)


def unfinished_by(user: User) -> list[Application]:
    mine = select(Application).where(Application.applicant_id == user.id, Application.project_id.is_(None))
    return list(db.session.scalars(mine.order_by(Application.id.desc())))


def estimate_of(project: Project) -> dict[str, str]:
    application = of_project(project)
    return (
        {name: typed[0] for name, typed in application.typed.get(ESTIMATE, {}).items()} if application else {}
    )


def person_in(answers: Mapping[str, Any]) -> users.Person:
    contact = Contact(**{field.name: answers.get(field.name) or "" for field in fields(Contact)})
    return users.Person(answers["name"], answers.get("email") or "", contact=contact)


def resume_link(application: Application) -> str:
    return link(f"/apply/{application.token}/resume")


@operation
def start(kind: Kind, applicant: User | None = None, typed: Typed | None = None) -> Application:
    application = Application(kind=kind, applicant_id=applicant.id if applicant else None, typed=typed or {})
    db.session.add(application)
    db.session.flush()
    return application


def save_draft(application: Application, typed: Typed, map_file: uploads.Upload | None = None) -> None:
    """Keep these steps as they were typed, right or wrong."""
    with transaction():
        _require_open(application)
        application.typed = {**application.typed, **typed}
        if map_file:
            uploads.store(None, map_file, uploads.MAP, application=application)


def times_sent(application: Application, step: str) -> int:
    return int(application.typed.get(step, {}).get(TIMES_SENT, ["0"])[0])


def save_step(
    application: Application, step: str, typed: dict[str, list[str]], *, while_typing_after: int | None = None
) -> None:
    """A save made while typing can arrive late, so it is dropped if the step has been sent since its page was drawn."""
    with transaction():
        sent = times_sent(application, step)
        if while_typing_after in (None, sent):
            sent += while_typing_after is None
            save_draft(application, {step: {**typed, TIMES_SENT: [str(sent)]}})


@operation
def mail_link(application: Application, address: str) -> None:
    body = f"This private link opens your application where you left it:\n\n{resume_link(application)}"
    mail.send([address], "Your saved application", body)


@operation
def submit(
    application: Application,
    answers: Answers,
    sections: Sequence[Section],
    fee: Decimal | None,
    seen: str | None = None,
) -> None:
    """`seen` is the fingerprint of the draft that was reviewed."""
    _require_open(application)
    if seen is not None:
        refuse_if_changed(seen, fingerprint(application.typed))
    now = clock.now()
    application.status, application.submitted_at, application.return_reason = (
        ApplicationStatus.SUBMITTED,
        now,
        "",
    )
    application.answers = msgspec.json.decode(msgspec.json.encode(answers))
    application.sections, application.fee = tuple(sections), fee
    heading = {
        "guid": application.guid,
        "kind": application.kind.value,
        "submitted": now.isoformat("T", "seconds"),
    }
    application.xml = application_xml(heading | ({"fee": str(fee)} if fee else {}), application.answers)
    audit.record(None, None, "application.submitted", f"Application {application.guid} was submitted.")
    _mail_submission(application, application.xml)


@operation
def send_back(actor: User, application: Application, reason: str) -> None:
    require_administrator(actor)
    _require_waiting(application)
    application.status, application.return_reason = ApplicationStatus.RETURNED, reason
    audit.record(actor, None, "application.returned", f"Returned application {application.guid}: {reason}")
    mail.send(
        [application.participant["email"]],
        f"{application.project_name}: your application needs a change",
        f"The registry has returned your application:\n\n{reason}\n\n"
        f"Your answers are kept. Change them and submit again with this private link:\n\n{resume_link(application)}",
    )


@operation
def accept(
    actor: User,
    application: Application,
    people: Mapping[Part, User | Invitation],
    create: Callable[[Application], Project],
    seen: str | None = None,
) -> Project:
    """One invitation given for two parts makes one account. `seen` is the fingerprint of the answers read."""
    require_administrator(actor)
    _require_waiting(application)
    if seen is not None:
        refuse_if_changed(seen, fingerprint(application.answers))
    project = create(application)
    project.fee_due = application.fee
    application.status, application.project = ApplicationStatus.ACCEPTED, project
    invited: dict[Invitation, User] = {}
    for part, who in people.items():
        if isinstance(who, Invitation) and who not in invited:
            invited[who] = _invite(actor, who, part)
        projects.join(project, invited[who] if isinstance(who, Invitation) else who, part)
    audit.record(
        actor, project, "project.created", f"Created the project from application {application.guid}."
    )
    boundaries.adopt_application_maps(actor, project, application)
    body = f"The registry has accepted the application. Log in to see what comes next: {link('/start')}"
    projects.tell_people(project, "application accepted", body, *people)
    return project


def _invite(actor: User, invitation: Invitation, part: Part) -> User:
    user = users.invite(actor, invitation.person, projects.ROLE_FOR_PART[part], invitation.username)
    if part is Part.FORESTER:
        users.approve_forester(actor, user, invitation.forester_number)
    return user


def _mail_submission(application: Application, xml: bytes) -> None:
    name, guid = application.project_name, application.guid
    mail.send(
        mail.administrators(),
        f"New application: {name}",
        f"{application.participant['name']} has applied. The GUID is {guid}.\n\n"
        + link(f"/admin/applications/{guid}"),
        attachment=(f"application-{guid}.xml", xml),
    )
    fee = f"The fee is {dollars(application.fee)}, due before registration. " if application.fee else ""
    mail.send(
        [application.participant["email"]],
        f"We have your application for {name}",
        f"Thank you. Your application's GUID is {guid}. {fee}We will write when staff have reviewed it.\n\n"
        f"Its status: {link(f'/applications/{guid}')}\n"
        f"Your answers (keep this link private): {resume_link(application)}",
    )


def _require_open(application: Application) -> None:
    if not application.is_open:
        raise Refused("This application was already submitted, so nothing was changed.")


def _require_waiting(application: Application) -> None:
    if application.status is not ApplicationStatus.SUBMITTED:
        raise Refused(
            f"This application is not waiting for a decision: its status is “{application.status}”."
        )
