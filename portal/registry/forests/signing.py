"""A forester's sign-off, of a classification or an update: who may sign, and what the signature binds."""

from collections.abc import Iterable
from hashlib import sha256

import msgspec
from sqlalchemy import Select, func, select
from sqlalchemy.orm import joinedload

from portal import clock
from portal.errors import InputError, Refused, Stale
from portal.models.base import db
from portal.models.forests.signatures import Signature, SignatureRequest
from portal.models.parcels import Parcel
from portal.models.projects import Member, Part, Project
from portal.models.users import User
from portal.registry import audit, mail
from portal.registry.access import require_part, require_status
from portal.registry.context import link
from portal.registry.projects import LIVE
from portal.registry.transactions import fingerprint, operation

SIGNED = "parcel.signed"
PREPARERS = (Part.PARTICIPANT, Part.FORESTER)


def objection_to(user: User, project: Project) -> str:
    """Why this user may not sign for this project, or "" if they may."""
    if user.is_administrator:
        return "Registry staff never sign for a project."
    if project.parts_of(user) & {Part.PARTICIPANT, Part.LANDOWNER}:
        return "Nobody signs for a project in which they are the participant or the landowner."
    if not user.is_approved_forester:
        return f"{user.name} is not an active, approved forester."
    return ""


def seal(parcel: Parcel, figures: object) -> str:
    """What a page carries back with a signature: the figures it showed, and the state they were shown in."""
    latest = db.session.scalar(select(func.max(Signature.id)).where(Signature.parcel_id == parcel.id))
    request = request_for(parcel)
    return fingerprint(parcel.id, figures, latest, request and request.sent_at)


def refuse_if_stale(seen: str, current: str) -> None:
    if seen != current:
        raise Stale(
            "The figures changed after they were shown, so nothing was signed. Check them and sign again."
        )


def sign(actor: User, forester: User, parcel: Parcel, subject: str, figures: object, seen: str) -> Signature:
    """Inside the operation that applies `figures`. `forester` is `actor`, or has just given their password."""
    require_part(actor, parcel.project, *PREPARERS)
    if objection := objection_to(forester, parcel.project):
        raise Refused(objection, field="username")
    refuse_if_stale(seen, seal(parcel, figures))
    signed = msgspec.json.encode(figures, order="sorted")
    signature = Signature(
        parcel=parcel,
        subject=subject,
        figures=signed.decode(),
        digest=sha256(signed).hexdigest(),
        forester_id=forester.id,
        forester_name=forester.name,
        forester_number=forester.forester_number,
    )
    db.session.add(signature)
    if request := request_for(parcel):
        if request.sender != actor:
            _tell_sender(request, "signed", f"{forester.name} signed the {subject} of {parcel.label}.")
        db.session.delete(request)
    facts = {
        "parcel": parcel.number,
        "subject": subject,
        "forester": forester.name,
        "digest": signature.digest,
    }
    summary = f"Signed the {subject} of {parcel.label}."
    audit.record(forester, parcel.project, SIGNED, summary, public=facts)
    return signature


def signatures_of(project: Project) -> Select[Signature]:
    return select(Signature).join(Parcel).where(Parcel.project_id == project.id).order_by(Signature.id)


def request_for(parcel: Parcel) -> SignatureRequest | None:
    return db.session.get(SignatureRequest, parcel.id)


def requests_of(project: Project) -> dict[int, SignatureRequest]:
    """By parcel id."""
    requests = select(SignatureRequest).join(Parcel).where(Parcel.project_id == project.id)
    return {request.parcel_id: request for request in db.session.scalars(requests.order_by(Parcel.id))}


def queue(forester: User) -> list[SignatureRequest]:
    """Oldest first."""
    theirs = select(Member.project_id).where(Member.user_id == forester.id, Member.part == Part.FORESTER)
    waiting = (
        select(SignatureRequest)
        .join(Parcel)
        .join(Project)
        .where(Project.id.in_(theirs), Project.status.in_(LIVE), SignatureRequest.objection == "")
        .options(
            joinedload(SignatureRequest.parcel).joinedload(Parcel.project),
            joinedload(SignatureRequest.sender),
        )
    )
    return list(db.session.scalars(waiting.order_by(SignatureRequest.sent_at, Parcel.id)))


@operation
def send_to_forester(
    actor: User, parcel: Parcel, subject: str, path: str, answers: Iterable[tuple[str, str]]
) -> None:
    """Queue a filled-in form, in place of any that was sent for this parcel before."""
    project = parcel.project
    require_part(actor, project, Part.PARTICIPANT)
    require_status(project, *LIVE)
    foresters = [user for user in project.people(Part.FORESTER) if not objection_to(user, project)]
    if not foresters:
        raise Refused("This project has no approved forester just now. Ask the registry to assign one.")
    request = request_for(parcel) or SignatureRequest(parcel=parcel)
    request.subject, request.path, request.answers = subject, path, tuple(answers)
    request.sender_id, request.sent_at, request.objection = actor.id, clock.now(), ""
    db.session.add(request)
    audit.record(
        actor, project, "parcel.sent", f"Sent the {subject} of {parcel.label} to {foresters[0].name}."
    )
    mail.send(
        foresters,
        f"{project.name}: a {subject} to sign",
        f"{actor.name} asks you to check and sign the {subject} of {parcel.label}:\n\n{link(path)}",
    )


@operation
def send_back(forester: User, parcel: Parcel, objection: str) -> None:
    require_part(forester, parcel.project, Part.FORESTER)
    request = request_for(parcel)
    if request is None or request.objection:
        raise Stale("Nothing for this parcel is waiting for your signature.")
    if not objection:
        raise InputError("Say what needs to change.", field="objection")
    request.objection = objection
    summary = f"Sent back the {request.subject} of {parcel.label}: {objection}"
    audit.record(forester, parcel.project, "parcel.sent-back", summary)
    body = f"{forester.name} did not sign the {request.subject} of {parcel.label}:\n\n{objection}"
    _tell_sender(request, "sent back by the forester", body, request.path)


def withdraw_request(parcel: Parcel) -> None:
    """Inside an operation that makes the waiting figures pointless, such as closing their year."""
    if request := request_for(parcel):
        db.session.delete(request)


def _tell_sender(request: SignatureRequest, subject: str, body: str, path: str = "") -> None:
    project = request.parcel.project
    mail.send(
        [request.sender], f"{project.name}: {subject}", f"{body}\n\n{link(path or f'/projects/{project.id}')}"
    )
