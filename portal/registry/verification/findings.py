"""What a verifier finds wrong, and the team's answers."""

from portal.errors import InputError, Refused
from portal.models.base import db
from portal.models.users import User
from portal.models.verification import Finding, FindingState, Reply, Revision, State
from portal.registry import audit
from portal.registry.access import require_part
from portal.registry.transactions import operation
from portal.registry.verification import revisions
from portal.registry.verification.bodies import TEAM

WHOLE_REVISION = "The submission as a whole"


def current_revision(finding: Finding) -> Revision:
    return revisions.revisions_of(finding.revision.project, finding.revision.period)[-1]


@operation
def raise_finding(actor: User, revision: Revision, item_key: str, text: str) -> Finding:
    """An empty `item_key` puts the finding on the whole revision."""
    revisions.require_verifier(actor, revision)
    revisions.require_state(revision, State.IN_REVIEW)
    subjects = {"": WHOLE_REVISION} | {item.key: item.label for item in revision.items}
    if item_key not in subjects:
        raise InputError("That line is not part of this revision.")
    finding = Finding(
        revision_id=revision.id,
        number=len(revisions.findings_of(revision.project, revision.period)) + 1,
        item_key=item_key,
        subject=subjects[item_key],
        text=text,
        raised_by_id=actor.id,
    )
    db.session.add(finding)
    summary = f"Raised finding {finding.number} on {revision.label}: {finding.subject}."
    audit.record(actor, revision.project, "finding.raised", summary)
    revisions.tell_team(revision, f"finding {finding.number}", f"{finding.subject}\n\n{text}")
    return finding


@operation
def answer(actor: User, finding: Finding, text: str) -> None:
    revision = current_revision(finding)
    require_part(actor, revision.project, *TEAM)
    revisions.require_state(revision, State.IN_REVIEW, State.RETURNED, State.NEGATIVE)
    _reply(actor, finding, text, FindingState.ANSWERED)
    revisions.tell_verifiers(revision, f"finding {finding.number} answered", text)


@operation
def judge(actor: User, finding: Finding, text: str, *, resolved: bool) -> None:
    """The verifier closes a finding, or says why it stays open."""
    revision = current_revision(finding)
    revisions.require_verifier(actor, revision)
    revisions.require_state(revision, State.IN_REVIEW)
    if not (resolved or text):
        raise InputError("Say what is still needed.", field="text")
    _reply(actor, finding, text or "Resolved.", FindingState.CLOSED if resolved else FindingState.OPEN)
    if not resolved:
        revisions.tell_team(revision, f"finding {finding.number} is still open", text)


def _reply(actor: User, finding: Finding, text: str, state: FindingState) -> None:
    if finding.state is FindingState.CLOSED:
        raise Refused(f"Finding {finding.number} is already closed.")
    finding.state = state
    finding.replies.append(Reply(author_id=actor.id, author_name=actor.name, text=text))
    summary = f"Replied to finding {finding.number}, which is now {state}."
    audit.record(actor, finding.revision.project, "finding.replied", summary)
