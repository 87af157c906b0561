"""Issuing a verified building's credits, and recording the loss of its carbon."""

from dataclasses import dataclass
from datetime import date

from portal import clock
from portal.carbon.serials import first_runs
from portal.errors import InputError, Refused
from portal.formats import counted, day, number
from portal.models.base import db
from portal.models.credits import Action, Approval, Issuance, Movement
from portal.models.projects import Kind, Part, Project
from portal.models.users import User
from portal.models.verification import Revision, State
from portal.registry import audit, mail, projects
from portal.registry.access import require_administrator
from portal.registry.buildings.claims import has_occupancy_certificate, submitted_claim
from portal.registry.context import link, settings
from portal.registry.credits import balances, ledger
from portal.registry.transactions import operation
from portal.registry.verification import revisions


@dataclass(frozen=True)
class Condition:
    """`lacking` is empty once it is met."""

    title: str
    lacking: str


def issuance_of(project: Project) -> Issuance | None:
    return db.session.get(Issuance, project.id)


def waiting() -> list[Revision]:
    return [one for one in revisions.in_state(State.POSITIVE) if one.project.kind is Kind.BUILDING]


def owner_of(project: Project) -> User | None:
    return next((user for user in project.people(Part.PARTICIPANT) if user.active), None)


def first_approval(revision: Revision) -> Approval | None:
    return db.session.get(Approval, revision.id)


def conditions(revision: Revision) -> list[Condition]:
    project = revision.project
    return [
        Condition(
            f"Positive opinion on {revision.label}, from a listed, independent body",
            revisions.obstacle_to_accepting(revision),
        ),
        Condition(
            "Certificate of occupancy",
            ""
            if has_occupancy_certificate(project)
            else "The certificate of occupancy has not been uploaded.",
        ),
        Condition("Fee received", "" if project.fee_received_on else "The fee has not been recorded."),
        Condition("Owner’s account", "" if owner_of(project) else "The owner has no active account."),
    ]


@operation
def approve(actor: User, revision: Revision) -> Movement | None:
    """Issue the credits. Where that takes two administrators, the first one's approval gives None."""
    require_administrator(actor)
    project = revision.project
    if project.kind is not Kind.BUILDING:
        raise Refused("Only buildings earn credits.")
    if issuance_of(project):
        raise Refused("Credits were already issued for this building.")
    revisions.require_acceptable(actor, revision)
    if lacking := [condition.lacking for condition in conditions(revision) if condition.lacking]:
        raise Refused(" ".join(lacking))
    if settings().second_administrator:
        approval = first_approval(revision)
        if approval is None:
            _ask_for_second(actor, revision)
            return None
        if approval.administrator_id == actor.id:
            raise Refused("You gave the first approval. A different administrator must give the second.")
    return _issue(actor, revision)


@operation
def record_reversal(actor: User, issuance: Issuance, quantity: int, lost_on: date, cause: str) -> Movement:
    """Set a loss against the buffer pool. Holders keep their credits, even when the pool falls short."""
    require_administrator(actor)
    standing = issuance.whole - balances.reversed_credits(issuance.project_id)
    if quantity > standing:
        raise Refused(
            f"This building has {counted(standing, 'credit')} that can still be reversed.", field="quantity"
        )
    _require_plausible(lost_on, issuance)
    movement = ledger.new_movement(issuance, Action.REVERSAL, quantity, happened_on=lost_on, reason=cause)
    ledger.publish(actor, movement)
    news = f"A loss of {number(quantity)} tCO2e on {day(lost_on)} was set against the buffer pool: {cause}"
    projects.tell_people(issuance.project, "reversal recorded", news)
    if shortfall := balances.buffer_pool().shortfall:
        warning = f"{news}\n\nThe pool is now short by {counted(shortfall, 'credit')}."
        projects.tell_staff(issuance.project, "the buffer pool is short", warning)
    return movement


def _require_plausible(lost_on: date, issuance: Issuance) -> None:
    completed_on = submitted_claim(issuance.revision).site.completed_on
    assert completed_on
    if not completed_on <= lost_on <= clock.today():
        raise InputError(
            f"The date of the loss must be between the building’s completion, {day(completed_on)}, and today.",
            field="lost_on",
        )


def _ask_for_second(actor: User, revision: Revision) -> None:
    db.session.add(
        Approval(revision_id=revision.id, administrator_id=actor.id, administrator_name=actor.name)
    )
    audit.record(
        actor, revision.project, "issuance.approved", "Gave the first of two approvals to issue credits."
    )
    mail.send(
        [user for user in mail.administrators() if user != actor],
        f"{revision.project.name}: second approval needed",
        f"{actor.name} approved issuing its credits.\n\n{link(f'/admin/issuance/{revision.id}')}",
    )


def _issue(actor: User, revision: Revision) -> Movement:
    project, claim = revision.project, submitted_claim(revision)
    result, owner = claim.assessment, owner_of(project)
    assert owner and claim.site.completed_on
    revisions.accept(actor, revision)
    issuance = Issuance(
        project=project,
        revision=revision,
        vintage=claim.site.completed_on.year,
        issued=result.issued,
        buffer=result.buffer,
    )
    movement = ledger.new_movement(
        issuance,
        Action.ISSUANCE,
        issuance.whole,
        recipient_id=owner.id,
        recipient_name=project.participant_name,
    )
    ledger.create(movement)
    project.credits_issued = issuance.issued
    facts = {"revision_sha256": revision.digest, "net_tco2e": result.net}
    projects.mark_registered(actor, project, facts | {"issued": result.issued, "buffer": result.buffer})
    ledger.publish(actor, movement)
    mail.send(
        [owner],
        f"{project.name}: {counted(issuance.issued, 'credit')} issued",
        f"Your account now holds {issuance.serials(first_runs(issuance.issued, issuance.buffer)[0])}. "
        f"The buffer pool received {counted(issuance.buffer, 'credit')}.\n\n{link('/holdings')}",
    )
    return movement
