"""The verification report: one signed PDF for each opinion."""

from portal.formats import day
from portal.models.base import db
from portal.models.documents import Document
from portal.models.projects import Kind
from portal.models.verification import Opinion, Revision, State
from portal.registry import documents
from portal.registry.documents import DocumentType, Draft, Standing
from portal.registry.verification import revisions
from portal.registry.verification.programmes import rules_for


def _standing(document: Document) -> Standing:
    revision = db.session.get_one(Revision, int(document.key))
    newest = revisions.latest(revision.project, revision.period)
    if newest and newest is not revision:
        return Standing(
            documents.State.CORRECTED, f"It was replaced by {newest.label} on {day(newest.submitted_at)}."
        )
    if revision.state is State.RETURNED:
        return Standing(
            documents.State.WITHDRAWN, "The revision was reopened for changes after this opinion."
        )
    outcomes = {
        State.POSITIVE: "The opinion is positive. The registry has not yet accepted it.",
        State.NEGATIVE: "The opinion is negative: the figures were not verified.",
        State.ACCEPTED: "The opinion is positive, and the registry accepted it.",
    }
    return Standing(documents.State.VALID, outcomes[revision.state])


REPORTS = {
    kind: DocumentType(
        f"{kind}_verification", "Verification report", "verification/pdf/report.html", _standing
    )
    for kind in (Kind.BUILDING, Kind.ENTITY)
}


def report_on(revision: Revision, opinion: Opinion) -> Document:
    def draft() -> Draft:
        rules = rules_for(revision)
        facts = {
            "Opinion": opinion.verdict.capitalize(),
            "Subject": revision.label.capitalize(),
            "Verifier": f"{opinion.signer_name}, {opinion.body_name}",
            "Opinion signed": day(opinion.signed_at),
            "SHA-256 of the revision": opinion.digest,
        }
        context = {"revision": revision, "opinion": opinion, "figures_template": rules.FIGURES_TEMPLATE}
        return Draft(*rules.evidence(revision), facts, {**rules.figures(revision), **context})

    return REPORTS[revision.project.kind].obtain(revision.id, revision.project, draft)
