"""What verification means for a building's claim."""

from collections.abc import Iterable, Mapping

from portal.carbon.buildings.assessment import Assessment, counted_lines
from portal.carbon.buildings.bill import Bill, Kind
from portal.carbon.buildings.claim import Claim
from portal.carbon.buildings.notices import review
from portal.carbon.documents import Figures, building_report
from portal.clock import GEORGIA
from portal.formats import counted, listed, number, tonnes
from portal.models.projects import Project
from portal.models.users import User
from portal.models.verification import Body, Check, Item, Revision, Scope
from portal.registry.buildings.claims import submitted_claim
from portal.registry.verification import revisions

STANDARD = "Protocols for Carbon Accounting of Sustainable Products in Buildings (Georgia, March 31, 2024)"
FIGURES_TEMPLATE = "credits/_figures.html"

CHECKLIST = (
    Check(
        "eligibility",
        "Eligibility",
        "It is a commercial building in Georgia, completed after January 1, 2021 or under a recorded waiver "
        "(sections 3.5, 3.6 and 12.1).",
    ),
    Check(
        "additionality",
        "Additionality",
        "Sustainable materials replaced the usual ones, and the baseline shows what is usually built (section 4).",
    ),
    Check(
        "permanence",
        "Permanence",
        "Stored carbon counts only for the share of 100 years that it will stay in the building (section 5).",
    ),
    Check(
        "equivalence",
        "Equivalence",
        "Both buildings have the same function and site, and were assessed with the same tool and data, over the "
        "same systems and life-cycle stages (section 8.4).",
    ),
    Check(
        "quantities",
        "Quantities",
        "Quantities agree with the construction documents and factors with their sources, and stored carbon is "
        "not counted twice (sections 6 to 9).",
    ),
)


def submit(
    actor: User, project: Project, body: Body, claim: Claim, described: Iterable[tuple[str, str, str]]
) -> Revision:
    """`described` gives the key, label and text of each answer and line."""
    result = claim.assessment
    assertion = (
        f"A net benefit of {tonnes(result.net)} tCO2e, which gives {counted(result.whole, 'credit')}: "
        f"{number(result.issued)} for the owner and {number(result.buffer)} for the buffer pool."
    )
    scope = Scope("Verification", STANDARD, assertion, (*CHECKLIST, *_exceptions(claim.bill, result)))
    return revisions.submit(actor, project, body, claim, (Item(*row) for row in described), scope)


def figures(revision: Revision) -> Mapping[str, object]:
    claim = submitted_claim(revision)
    notices = review(claim.bill, claim.assessment, revision.submitted_at.astimezone(GEORGIA).date())
    return {"claim": claim, "notices": notices}


def obstacles(revision: Revision) -> list[str]:
    return (
        [] if submitted_claim(revision).assessment.issued else ["The claim earns the owner no whole credit."]
    )


def evidence(revision: Revision) -> tuple[object, Figures]:
    claim = submitted_claim(revision)
    return claim.bill, building_report.figures(claim.assessment)


def workspace_path(revision: Revision) -> str:
    return f"/buildings/{revision.project_id}"


def accept_path(revision: Revision) -> str:
    return f"/admin/issuance/{revision.id}"


def _exceptions(bill: Bill, result: Assessment) -> list[Check]:
    """What the team may do only if the verifier accepts its reason."""
    checks = [
        Check(
            f"omit_{one.stage}", f"Leaving out {one.stage.code}", f"This reason is acceptable: “{one.reason}”"
        )
        for one in bill.terms.omissions
    ]
    if same := bill.terms.same_systems:
        checks.append(
            Check("same_systems", "Unchanged systems", f"Both buildings have the same {listed(same)}.")
        )
    lives = dict.fromkeys(
        f"{line.material}, {counted(line.service_life, 'year')} ({line.life_source or 'no source'})"
        for line in counted_lines(bill, result)
        if line.service_life is not None and line.factors.stored and line.kind is not Kind.MASS_TIMBER
    )
    if lives:
        checks.append(
            Check("service_lives", "Service lives", f"The sources support these: {'; '.join(lives)}.")
        )
    return checks
