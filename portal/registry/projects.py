"""What staff do to a project of any programme."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from sqlalchemy import Select, select
from sqlalchemy.orm import selectinload

from portal import clock
from portal.errors import InputError, Refused
from portal.formats import day, dollars
from portal.models.base import db
from portal.models.projects import Kind, Member, Part, Project, ProjectType, Status
from portal.models.users import Role, User
from portal.parsing import fold
from portal.registry import audit, mail, users
from portal.registry.access import require_administrator, require_status
from portal.registry.context import link
from portal.registry.transactions import operation

LIVE = (Status.PENDING, Status.CLASSIFIED, Status.REGISTERED)

ROLE_FOR_PART = {
    Part.PARTICIPANT: Role.PARTICIPANT,
    Part.LANDOWNER: Role.LANDOWNER,
    Part.FORESTER: Role.FORESTER,
    Part.CONSULTANT: Role.PARTICIPANT,
    Part.VERIFIER: Role.VERIFIER,
}


def search_text(*names: str) -> str:
    return fold(" ".join(dict.fromkeys(names)))


def new_project(kind: Kind, type: ProjectType, name: str, participant: str, landowner: str) -> Project:
    project = Project(kind=kind, type=type, name=name, participant_name=participant, landowner_name=landowner)
    project.search_text = search_text(name, participant, landowner)
    db.session.add(project)
    db.session.flush()
    return project


def projects_of(user: User) -> Select[Project]:
    mine = select(Member.project_id).where(Member.user_id == user.id)
    with_members = select(Project).where(Project.id.in_(mine)).options(selectinload(Project.members))
    return with_members.order_by(Project.id.desc())


def join(project: Project, user: User, part: Part) -> None:
    """Put a user on a project, inside an operation that has checked who may."""
    if not user.active:
        raise Refused(f"The account of {user.name} is deactivated.", field=part)
    if part is Part.FORESTER and not user.is_approved_forester:
        raise Refused(f"{user.name} is not an approved forester.", field=part)
    parts = project.parts_of(user) | {part}
    if Part.FORESTER in parts and parts & {Part.PARTICIPANT, Part.LANDOWNER}:
        raise Refused(f"{user.name} cannot be both the forester and an owner of one project.", field=part)
    if Part.VERIFIER in parts and len(parts) > 1:
        raise Refused(f"{user.name} cannot both verify a project and take part in it.", field=part)
    if part not in project.parts_of(user):
        users.grant(user, ROLE_FOR_PART[part])
        project.members.append(Member(user_id=user.id, user=user, part=part))


def tell_people(project: Project, subject: str, body: str, *parts: Part) -> None:
    """Mail those with these parts: by default, the participant, landowner and consultant."""
    people = project.people(*(parts or (Part.PARTICIPANT, Part.LANDOWNER, Part.CONSULTANT)))
    mail.send(people, f"{project.name}: {subject}", f"{body}\n\n{link(f'/projects/{project.id}')}")


def tell_staff(project: Project, subject: str, body: str) -> None:
    address = link(f"/admin/projects/{project.id}")
    mail.send(mail.administrators(), f"{project.reference} {project.name}: {subject}", f"{body}\n\n{address}")


def mark_registered(actor: User, project: Project, facts: Mapping[str, object]) -> None:
    """Make a project public, inside the programme's operation that has checked it is ready."""
    project.status, project.registered_at = Status.REGISTERED, clock.now()
    names = {
        "name": project.name,
        "participant": project.participant_name,
        "landowner": project.landowner_name,
    }
    public = {"kind": project.kind, **names, **facts}
    audit.record(actor, project, "project.registered", "Registered the project.", public=public)
    tell_people(project, "registered", f"{project.name} is now on the public record as {project.reference}.")


@operation
def assign(actor: User, project: Project, user: User, part: Part) -> None:
    """Hand a part in a project to another account."""
    require_administrator(actor)
    require_status(project, *LIVE)
    if project.people(part) == [user]:
        raise Refused(f"{user.name} is already the {part}.")
    project.members = [member for member in project.members if member.part is not part]
    join(project, user, part)
    audit.record(actor, project, "project.assigned", f"Made {user.name} the {part}.")
    tell_people(
        project, f"you are its {part}", f"The registry has made you the {part} of {project.name}.", part
    )


@operation
def record_fee(actor: User, project: Project, amount: Decimal, received_on: date) -> None:
    require_administrator(actor)
    require_status(project, *LIVE)
    if project.fee_received_on:
        raise Refused(f"The fee was already recorded, as received on {day(project.fee_received_on)}.")
    if project.fee_due and amount < project.fee_due:
        raise InputError(
            f"The fee is {dollars(project.fee_due)}. Record it once it is paid in full.", field="amount"
        )
    if received_on > clock.today():
        raise InputError("The date received cannot be in the future.", field="received_on")
    project.fee_paid, project.fee_received_on = amount, received_on
    audit.record(
        actor, project, "project.fee", f"Recorded the fee of {dollars(amount)}, received {day(received_on)}."
    )


@operation
def record_maps(actor: User, project: Project) -> None:
    require_administrator(actor)
    require_status(project, *LIVE)
    if project.maps_received_on:
        raise Refused("The maps were already recorded as received.")
    project.maps_received_on = clock.today()
    audit.record(actor, project, "project.maps", "Recorded that a map of every parcel was received.")


@operation
def flag(actor: User, project: Project, reason: str) -> None:
    require_administrator(actor)
    require_status(project, Status.REGISTERED)
    if project.flagged:
        raise Refused("This project is already flagged.")
    project.flagged, project.reason = True, reason
    audit.record(actor, project, "project.flagged", f"Flagged as out of compliance: {reason}", public={})
    tell_people(project, "flagged as out of compliance", f"The registry's reason:\n\n{reason}")


@operation
def clear_flag(actor: User, project: Project) -> None:
    require_administrator(actor)
    require_status(project, Status.REGISTERED)
    if not project.flagged:
        raise Refused("This project is not flagged.")
    project.flagged, project.reason = False, ""
    audit.record(actor, project, "project.cleared", "Cleared the out-of-compliance flag.", public={})
    tell_people(project, "flag cleared", "The registry has cleared the out-of-compliance flag.")


@operation
def withdraw(actor: User, project: Project, reason: str) -> None:
    require_administrator(actor)
    require_status(project, *LIVE)
    if project.credits_issued:
        raise Refused(
            "Credits were issued for this project, so it stays on the record. Record a reversal instead."
        )
    public: dict[str, object] | None = {} if project.is_public else None
    project.status, project.withdrawn_at, project.reason = Status.WITHDRAWN, clock.now(), reason
    audit.record(actor, project, "project.withdrawn", f"Withdrew the project: {reason}", public=public)
    tell_people(project, "withdrawn", f"The project was withdrawn from the registry:\n\n{reason}")
