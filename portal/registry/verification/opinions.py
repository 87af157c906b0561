"""The verifier's checklist, and the opinion that ends a review."""

from collections.abc import Iterable
from decimal import Decimal

from portal.carbon.units import rounded
from portal.errors import InputError, Refused
from portal.formats import exact, listed
from portal.models.users import User
from portal.models.verification import (
    ESTIMATE_PLACES,
    Answer,
    FindingState,
    Opinion,
    Revision,
    SignedFinding,
    State,
)
from portal.registry import audit, projects
from portal.registry.transactions import fingerprint, operation, refuse_if_changed
from portal.registry.verification import revisions
from portal.registry.verification.programmes import rules_for


def state_of(revision: Revision) -> str:
    """All that a verifier sees when they sign: the checklist, then the revision and its findings."""
    checklist = fingerprint(revision.answers, exact(revision.estimate))
    return f"{checklist} {fingerprint(revision.digest, _findings(revision))}"


def obstacles(revision: Revision) -> list[str]:
    """Why the opinion cannot be positive yet."""
    met = {answer.key: answer.met for answer in revision.answers}
    reasons = []
    if blank := [check.topic for check in revision.scope.checklist if check.key not in met]:
        reasons.append(f"The checklist has no answer for {listed(blank)}.")
    if failed := [check.topic for check in revision.scope.checklist if met.get(check.key) is False]:
        reasons.append(f"The checklist is not met for {listed(failed)}.")
    reasons += [f"Finding {one.number} is not closed." for one in _findings(revision) if not one.closed]
    if revision.scope.estimate and revision.estimate is None:
        reasons.append("The verifier's own estimate is missing.")
    return reasons + rules_for(revision).obstacles(revision)


@operation
def save_checklist(
    actor: User, revision: Revision, answers: Iterable[Answer], seen: str, estimate: Decimal | None = None
) -> None:
    revisions.require_verifier(actor, revision)
    revisions.require_state(revision, State.IN_REVIEW)
    # A finding raised meanwhile, perhaps in another tab, is no reason to refuse the checklist.
    refuse_if_changed(seen.partition(" ")[0], state_of(revision).partition(" ")[0])
    given = {answer.key: answer for answer in answers}
    revision.answers = tuple(given[check.key] for check in revision.scope.checklist if check.key in given)
    revision.estimate = (
        None if estimate is None or not revision.scope.estimate else rounded(estimate, ESTIMATE_PLACES)
    )
    audit.record(actor, revision.project, "revision.checked", f"Saved the checklist of {revision.label}.")


def check_signable(actor: User, revision: Revision, statement: str, seen: str, *, positive: bool) -> None:
    revisions.require_verifier(actor, revision)
    revisions.require_state(revision, State.IN_REVIEW)
    refuse_if_changed(seen, state_of(revision))
    if positive and (reasons := obstacles(revision)):
        raise Refused(f"The opinion cannot be positive. {' '.join(reasons)}", field="verdict")
    if not (positive or statement):
        raise InputError("Give your reasons for a negative opinion.", field="statement")


@operation
def sign(actor: User, revision: Revision, statement: str, seen: str, *, positive: bool) -> Opinion:
    check_signable(actor, revision, statement, seen, positive=positive)
    opinion = revision.opinion = Opinion(
        digest=revision.digest,
        positive=positive,
        statement=statement,
        answers=revision.answers,
        estimate=revision.estimate,
        findings=_findings(revision),
        signer_id=actor.id,
        signer_name=actor.name,
        body_name=revision.body.name,
    )
    revision.state = State.POSITIVE if positive else State.NEGATIVE
    news = f"a {revision.state} on {revision.label}"
    facts = public_facts(revision, opinion)
    audit.record(actor, revision.project, "opinion.signed", f"Signed {news}.", public=facts)
    revisions.tell_team(revision, revision.state, f"{actor.name} signed {news}.\n\n{statement}")
    if positive:
        projects.tell_staff(revision.project, "verified", f"{opinion.body_name} signed {news}.")
    return opinion


def public_facts(revision: Revision, opinion: Opinion) -> dict[str, object]:
    """What the public log says of an opinion. `opinion_sha256` covers the words that it does not repeat."""
    return {
        "revision": revision.number,
        "report_year": revision.period or None,
        "revision_sha256": opinion.digest,
        "opinion": opinion.verdict,
        "opinion_sha256": fingerprint(
            opinion.statement, opinion.answers, exact(opinion.estimate), opinion.findings
        ),
        "verifier": opinion.signer_name,
        "body": opinion.body_name,
    }


def _findings(revision: Revision) -> tuple[SignedFinding, ...]:
    return tuple(
        SignedFinding(
            one.number, one.revision.number, one.subject, one.text, one.state is FindingState.CLOSED
        )
        for one in revisions.findings_of(revision.project, revision.period)
    )
