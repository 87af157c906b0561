"""The project team's report: the first of the two that section 11 asks for."""

from portal.carbon.buildings.notices import review
from portal.carbon.documents.building_report import figures
from portal.clock import GEORGIA
from portal.formats import day
from portal.models.base import db
from portal.models.documents import Document
from portal.models.verification import Revision
from portal.models.verification import State as RevisionState
from portal.registry.buildings.claims import submitted_claim
from portal.registry.documents import DocumentType, Draft, Standing, State
from portal.registry.verification import revisions


def _standing(document: Document) -> Standing:
    revision = db.session.get_one(Revision, int(document.key))
    if revision is not revisions.latest(revision.project):
        return Standing(State.CORRECTED, "The team has since submitted a later revision.")
    if not revision.locks_editing:
        return Standing(State.WITHDRAWN, f"No credits will be issued on this revision: {revision.state}.")
    if revision.state is RevisionState.ACCEPTED:
        return Standing(State.VALID, "This revision was verified, and credits were issued on it.")
    return Standing(
        State.VALID, f"This is the team’s claim, with no credits issued. Its status: {revision.state}."
    )


TEAM_REPORT = DocumentType("building_report", "Project team report", "buildings/report.html", _standing)


def team_report(revision: Revision) -> Document:
    def draft() -> Draft:
        claim = submitted_claim(revision)
        facts = {
            "Revision": str(revision.number),
            "Submitted": day(revision.submitted_at),
            "Owner": claim.team.owner.organization,
            "Consultant": claim.team.consultant.organization,
        }
        notices = review(claim.bill, claim.assessment, revision.submitted_at.astimezone(GEORGIA).date())
        context = {"claim": claim, "revision": revision, "notices": notices}
        return Draft(claim.bill, figures(claim.assessment), facts, context)

    return TEAM_REPORT.obtain(revision.id, revision.project, draft)
