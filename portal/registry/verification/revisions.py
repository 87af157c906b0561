"""Freezing a claim or report for its verifier, and handing it back."""

from collections.abc import Iterable
from dataclasses import dataclass
from hashlib import sha256

import msgspec
from sqlalchemy import func, select
from sqlalchemy.orm import joinedload

from portal.errors import NotAllowed, Refused
from portal.formats import listed
from portal.models.base import db
from portal.models.projects import Kind, Project, Status
from portal.models.users import User
from portal.models.verification import ONCE, Body, Finding, FindingState, Item, Revision, Scope, State
from portal.registry import audit, mail, projects
from portal.registry.access import require_administrator, require_part, require_status
from portal.registry.context import link, settings
from portal.registry.transactions import operation
from portal.registry.verification import bodies
from portal.registry.verification.bodies import TEAM


@dataclass(frozen=True)
class Change:
    """`before` is None for what was added, and `after` for what was removed."""

    label: str
    before: str | None
    after: str | None


def revisions_of(project: Project, period: int = ONCE) -> list[Revision]:
    """Oldest first."""
    case = select(Revision).where(Revision.project_id == project.id, Revision.period == period)
    return list(db.session.scalars(case.order_by(Revision.number)))


def latest(project: Project, period: int = ONCE) -> Revision | None:
    return next(reversed(revisions_of(project, period)), None)


def newest_of(several: Iterable[Project]) -> list[Revision]:
    """The latest revision of each claim and report year of these projects."""
    ids = select(func.max(Revision.id)).where(Revision.project_id.in_([project.id for project in several]))
    newest = select(Revision).where(Revision.id.in_(ids.group_by(Revision.project_id, Revision.period)))
    return list(db.session.scalars(newest.order_by(Revision.project_id, Revision.period)))


def findings_of(project: Project, period: int = ONCE) -> list[Finding]:
    case = select(Finding).join(Revision).where(Revision.project_id == project.id, Revision.period == period)
    return list(
        db.session.scalars(case.options(joinedload(Finding.replies)).order_by(Finding.number)).unique()
    )


def unanswered_findings(project: Project, period: int = ONCE) -> list[Finding]:
    return [one for one in findings_of(project, period) if one.state is FindingState.OPEN]


def in_state(state: State, body: Body | None = None) -> list[Revision]:
    """The queue of a body, or of the whole registry, oldest first."""
    waiting = (
        select(Revision).join(Project).where(Revision.state == state, Project.status != Status.WITHDRAWN)
    )
    waiting = waiting.where(Revision.body_id == body.id) if body else waiting
    waiting = waiting if settings().entities else waiting.where(Project.kind != Kind.ENTITY)
    return list(db.session.scalars(waiting.options(joinedload(Revision.project)).order_by(Revision.id)))


def changes(before: Revision, after: Revision) -> list[Change]:
    old, new = ({item.key: item for item in revision.items} for revision in (before, after))
    found = [
        Change(item.label, old[key].text if key in old else None, item.text)
        for key, item in new.items()
        if old.get(key) != item
    ]
    return found + [Change(item.label, item.text, None) for key, item in old.items() if key not in new]


def digest_of(content: str) -> str:
    return sha256(content.encode()).hexdigest()


def path_of(revision: Revision) -> str:
    return f"/verification/{revision.id}"


@operation
def submit(
    actor: User,
    project: Project,
    body: Body,
    content: object,
    items: Iterable[Item],
    scope: Scope,
    period: int = ONCE,
) -> Revision:
    """Freeze `content`, a dataclass, as the next revision, and engage `body` to verify it."""
    require_part(actor, project, *TEAM)
    require_status(project, *projects.LIVE)
    previous = latest(project, period)
    if previous and previous.locks_editing:
        raise Refused(f"{previous.label.capitalize()} was already submitted. Its status: {previous.state}.")
    if unanswered := [str(one.number) for one in unanswered_findings(project, period)]:
        raise Refused(f"Answer the verifier before you submit again: finding {listed(unanswered)}.")
    if reason := bodies.objection(body, project):
        raise Refused(reason, field="body")
    if not bodies.working_verifiers(body):
        raise Refused(f"{body.name} has no verifier with an active account.", field="body")
    frozen = msgspec.json.encode(content).decode()
    revision = Revision(
        project=project,
        period=period,
        number=previous.number + 1 if previous else 1,
        body=body,
        scope=scope,
        content=frozen,
        digest=digest_of(frozen),
        items=tuple(items),
        submitted_by_id=actor.id,
    )
    db.session.add(revision)
    bodies.seat_verifiers(project)
    audit.record(actor, project, "revision.submitted", f"Submitted {revision.label} to {body.name}.")
    tell_verifiers(revision, "ready to verify", f"{actor.name} submitted {revision.label}.")
    return revision


@operation
def send_back(actor: User, revision: Revision, remark: str) -> None:
    """The verifier returns it for changes."""
    require_verifier(actor, revision)
    require_state(revision, State.IN_REVIEW)
    _reopen(actor, revision, remark)
    tell_team(revision, "returned for changes", f"{actor.name} returned {revision.label}.\n\n{remark}")


@operation
def recall(actor: User, revision: Revision, remark: str) -> None:
    """The team takes it back, or staff decline it. An opinion stays on record but no longer leads anywhere."""
    if not actor.is_administrator:
        require_part(actor, revision.project, *TEAM)
    require_state(revision, State.IN_REVIEW, State.POSITIVE)
    _reopen(actor, revision, remark)
    for tell in (tell_team, tell_verifiers):
        tell(revision, "reopened for changes", f"{actor.name} reopened {revision.label}.\n\n{remark}")


def obstacle_to_accepting(revision: Revision) -> str:
    if revision.state is not State.POSITIVE or revision.opinion is None:
        return f"{revision.label.capitalize()} has no positive opinion waiting. Its status: {revision.state}."
    if revision.opinion.digest != digest_of(revision.content):
        return "The stored revision is not the one that the verifier signed."
    return bodies.objection(revision.body, revision.project)


def require_acceptable(actor: User, revision: Revision) -> None:
    require_administrator(actor)
    require_status(revision.project, *projects.LIVE)
    if revision.project.parts_of(actor):
        raise Refused("You take part in this project, so another administrator must decide on it.")
    if reason := obstacle_to_accepting(revision):
        raise Refused(reason)


def accept(actor: User, revision: Revision) -> None:
    """Staff accept a verified revision, inside the programme's operation that acts on it."""
    require_acceptable(actor, revision)
    revision.state = State.ACCEPTED


def require_verifier(user: User, revision: Revision) -> None:
    if user not in bodies.working_verifiers(revision.body):
        raise NotAllowed(f"Only a verifier of {revision.body.name} may do this.")
    if reason := bodies.objection(revision.body, revision.project):
        raise Refused(reason)


def require_state(revision: Revision, *states: State) -> None:
    require_status(revision.project, *projects.LIVE)
    if revision.state not in states:
        raise Refused(f"That cannot be done now. The status of {revision.label} is: {revision.state}.")


def tell_team(revision: Revision, subject: str, body: str) -> None:
    _tell(revision.project.people(*TEAM), revision, subject, body)


def tell_verifiers(revision: Revision, subject: str, body: str) -> None:
    _tell(bodies.working_verifiers(revision.body), revision, subject, body)


def _tell(people: list[User], revision: Revision, subject: str, body: str) -> None:
    mail.send(people, f"{revision.project.name}: {subject}", f"{body.strip()}\n\n{link(path_of(revision))}")


def _reopen(actor: User, revision: Revision, remark: str) -> None:
    revision.state, revision.remark = State.RETURNED, f"{actor.name}: {remark}" if remark else ""
    summary = f"Returned {revision.label} for changes. {remark}".strip()
    audit.record(actor, revision.project, "revision.returned", summary)
