"""The public list of verification bodies, and their independence of a project."""

from collections.abc import Collection
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import selectinload

from portal import clock
from portal.carbon.buildings.claim import Team
from portal.errors import InputError, Refused
from portal.models.base import db
from portal.models.buildings import Building
from portal.models.projects import Kind, Part, Project
from portal.models.users import Role, User
from portal.models.verification import PROGRAMMES, Body, Revision, Verifier
from portal.parsing import fold
from portal.registry import audit, projects, users
from portal.registry.access import require_administrator
from portal.registry.transactions import fingerprint, operation, refuse_if_changed

TEAM = (Part.PARTICIPANT, Part.LANDOWNER, Part.CONSULTANT)


@dataclass(frozen=True)
class Listing:
    name: str
    qualification: str
    programmes: Collection[Kind]
    website: str = ""


def every_body() -> list[Body]:
    return list(db.session.scalars(select(Body).options(selectinload(Body.seats)).order_by(Body.name)))


def body_of(user: User) -> Body | None:
    return db.session.scalar(select(Body).join(Verifier).where(Verifier.user_id == user.id))


def choices_for(project: Project) -> list[Body]:
    """The bodies that this project may engage."""
    return [body for body in every_body() if not objection(body, project) and working_verifiers(body)]


def working_verifiers(body: Body) -> list[User]:
    return [
        user
        for user in body.verifiers
        if user.active and Role.VERIFIER in user.roles and not user.is_administrator
    ]


def objection(body: Body, project: Project) -> str:
    """Why this body may not verify this project, or nothing if it may."""
    if body.delisted_on or project.kind not in body.programmes:
        return f"{body.name} is not listed to verify {PROGRAMMES[project.kind]}."
    team = project.people(*TEAM, Part.FORESTER)
    stated = _stated_team(project)
    emails = {fold(party.email) for party in (stated.owner, stated.consultant)} - {""}
    if insiders := [user for user in body.verifiers if user in team or fold(user.email) in emails]:
        return f"{body.name} is not independent: {insiders[0].name} takes part in the project."
    names = {
        project.participant_name,
        project.landowner_name,
        *(user.organization for user in team),
        *stated.firms,
    }
    if fold(body.name) in map(fold, names):
        return f"{body.name} is not independent: it takes part in the project."
    return ""


def _stated_team(project: Project) -> Team:
    """A building's claim names firms and people that need have no account."""
    building = db.session.get(Building, project.id) if project.kind is Kind.BUILDING else None
    return building.team if building else Team()


def state_of(body: Body) -> str:
    return fingerprint(body.name, body.qualification, body.programmes, body.website)


@operation
def add_body(actor: User, listing: Listing) -> Body:
    require_administrator(actor)
    body = Body()
    _describe(body, listing)
    db.session.add(body)
    _record(actor, body, "verifier.listed", f"Listed {body.name} as a verification body.")
    return body


@operation
def edit_body(actor: User, body: Body, listing: Listing, seen: str) -> None:
    require_administrator(actor)
    refuse_if_changed(seen, state_of(body))
    _describe(body, listing)
    _record(actor, body, "verifier.edited", f"Edited the listing of {body.name}.")


@operation
def set_listed(actor: User, body: Body, *, listed: bool) -> None:
    require_administrator(actor)
    if listed == (body.delisted_on is None):
        raise Refused(f"{body.name} is already {'on' if listed else 'off'} the list.")
    body.delisted_on = None if listed else clock.today()
    word = "listed" if listed else "delisted"
    _record(actor, body, f"verifier.{word}", f"{word.capitalize()} {body.name}.")


@operation
def add_verifier(actor: User, body: Body, user: User) -> None:
    require_administrator(actor)
    if user.is_administrator:
        raise Refused("Registry staff cannot be verifiers: it is a conflict of interest.")
    if current := body_of(user):
        raise Refused(f"{user.name} already verifies for {current.name}.")
    users.grant(user, Role.VERIFIER)
    body.seats.append(Verifier(user=user))
    _reseat_clients(body)
    audit.record(actor, None, "verifier.added", f"Made {user.name} a verifier of {body.name}.")


@operation
def invite_verifier(actor: User, body: Body, name: str, email: str) -> None:
    require_administrator(actor)
    add_verifier(actor, body, users.invite(actor, users.Person(name, email, body.name), Role.VERIFIER))


@operation
def remove_verifier(actor: User, body: Body, user: User) -> None:
    require_administrator(actor)
    if user not in body.verifiers:
        raise Refused(f"{user.name} is not a verifier of {body.name}.")
    body.seats = [seat for seat in body.seats if seat.user != user]
    _reseat_clients(body)
    audit.record(
        actor, None, "verifier.removed", f"Removed {user.name} from {body.name}. Past opinions stand."
    )


def seat_verifiers(project: Project) -> None:
    """Open the project's private pages to the verifiers of the bodies now engaged, and to no others."""
    submitted = select(Revision).where(Revision.project_id == project.id).order_by(Revision.id)
    engaged = {revision.period: revision.body for revision in db.session.scalars(submitted)}
    team = project.people(*TEAM, Part.FORESTER)
    seated = [user for body in engaged.values() for user in working_verifiers(body) if user not in team]
    project.members = [one for one in project.members if one.part is not Part.VERIFIER or one.user in seated]
    for user in seated:
        projects.join(project, user, Part.VERIFIER)


def _reseat_clients(body: Body) -> None:
    clients = select(Revision.project_id).where(Revision.body_id == body.id)
    for project in db.session.scalars(
        select(Project).where(Project.id.in_(clients)).order_by(Project.id)
    ).all():
        seat_verifiers(project)


def _describe(body: Body, listing: Listing) -> None:
    if any(other is not body and fold(other.name) == fold(listing.name) for other in every_body()):
        raise InputError(f"There is already a body named {listing.name}.", field="name")
    body.name, body.qualification, body.website = listing.name, listing.qualification, listing.website
    body.programmes = tuple(kind for kind in PROGRAMMES if kind in listing.programmes)
    if not body.programmes:
        raise InputError("Choose what this body may verify.", field="programmes")


def _record(actor: User, body: Body, action: str, summary: str) -> None:
    audit.record(actor, None, action, summary, public={"body": body.name, "programmes": body.programmes})
