"""What a claim still lacks, task by task, and sending a complete one to a verifier."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from portal import clock
from portal.carbon.buildings.assessment import NO_FACTORS
from portal.carbon.buildings.bill import Side
from portal.carbon.buildings.claim import (
    COMPARABLE_YEARS,
    COMPARABLES_NEEDED,
    ELIGIBLE_AFTER,
    Claim,
    Eligibility,
    eligibility,
)
from portal.carbon.buildings.notices import Notice, review
from portal.carbon.buildings.prototypes import prototype_name
from portal.errors import Refused
from portal.formats import counted, day, listed
from portal.models.projects import Project
from portal.models.users import User
from portal.models.verification import Body, Revision
from portal.parsing import fold
from portal.registry.buildings.claims import current_claim, open_for_editing
from portal.registry.buildings.describe import describe
from portal.registry.credits import claims as verifying
from portal.registry.transactions import fingerprint, operation, refuse_if_changed


@dataclass(frozen=True)
class Task:
    """`lacks` is empty once it is done. A task that is `waiting` needs the bill of materials first."""

    key: str
    title: str
    lacks: tuple[str, ...]
    waiting: bool = False


def tasks_of(claim: Claim) -> list[Task]:
    blocking = [notice for notice in review(claim.bill, claim.assessment, clock.today()) if notice.blocks]
    empty = not claim.bill.lines
    unlisted = not claim.products and all(one.left_out for one in claim.assessment.lines)
    scope = tuple(notice.message for notice in blocking if notice.line_id is None)
    return [
        Task("team", "Name the project team", tuple(_team(claim))),
        Task("site", "Describe the building", tuple(_site(claim))),
        Task("methods", "Describe your methods and tools", tuple(_methods(claim))),
        Task("baseline", "Justify the baseline building", tuple(_baseline(claim))),
        Task("bill", "Enter the bill of materials", tuple(_bill(claim, blocking))),
        Task("scope", "Settle the systems and life-cycle stages", scope, empty),
        Task("products", "Give evidence for each sustainable product", tuple(_products(claim)), unlisted),
    ]


@operation
def submit(actor: User, project: Project, body: Body, seen: str) -> Revision:
    """`seen` is the fingerprint of the claim that the sender checked."""
    open_for_editing(actor, project)
    claim = current_claim(project)
    refuse_if_changed(seen, fingerprint(claim))
    if lacks := [sentence for task in tasks_of(claim) for sentence in task.lacks]:
        raise Refused(f"The claim is not complete. {' '.join(lacks)}")
    return verifying.submit(actor, project, body, claim, describe(claim))


def _team(claim: Claim) -> Iterator[str]:
    for role, party in (("owner", claim.team.owner), ("consultant", claim.team.consultant)):
        if not (party.organization and party.contact and party.address and party.email):
            yield f"Give the {role}’s name, contact person, address and email."


def _site(claim: Claim) -> Iterator[str]:
    site = claim.site
    if not site.uses:
        yield "Give the building’s uses and floor area."
    if not site.completed_on or site.completed_on > clock.today():
        yield "The building must be complete before it is verified."
    elif eligibility(site.completed_on) is not Eligibility.ELIGIBLE and not claim.waiver:
        yield f"It was completed by {day(ELIGIBLE_AFTER)}, so ask the registry for a waiver."


def _methods(claim: Claim) -> Iterator[str]:
    if not (claim.methods.quantities and claim.methods.carbon):
        yield "Say how the quantities and the carbon were worked out."


def _baseline(claim: Claim) -> Iterator[str]:
    baseline = claim.baseline
    if baseline.from_prototypes:
        valued = {line.material for line in claim.bill.lines if line.from_prototype}
        if lacking := [use.name for use in claim.site.uses if prototype_name(use) not in valued]:
            yield f"The registry has no prototype values for {listed(lacking)}."
        return
    if not baseline.description:
        yield "Describe the baseline building."
    if not baseline.equivalent:
        yield "Confirm that it is equivalent to the project."
    # The baseline shows the practice of the project's own time.
    earliest = min(claim.site.completed_on or clock.today(), clock.today()).year - COMPARABLE_YEARS
    recent = {(fold(one.name), fold(one.place)) for one in baseline.comparables if one.year >= earliest}
    if len(recent) < COMPARABLES_NEEDED:
        yield f"Name three different comparable buildings completed in {earliest} or later."


def _bill(claim: Claim, blocking: Sequence[Notice]) -> Iterator[str]:
    if empty := [side.value for side in Side if all(line.building is not side for line in claim.bill.lines)]:
        yield f"List the materials of the {listed(empty)}."
    elif bare := sum(one.left_out == NO_FACTORS for one in claim.assessment.lines):
        yield f"Give carbon factors to {counted(bare, 'line')}."
    elif faulty := {notice.line_id for notice in blocking} - {None}:
        yield f"Correct {counted(len(faulty), 'line')}."
    elif not claim.assessment.issued:
        yield "The bill earns the owner no whole credit."


def _products(claim: Claim) -> Iterator[str]:
    if not claim.products:
        yield "The project must use at least one sustainable material."
    elif lacking := sum(not product.is_complete for product in claim.products):
        yield f"Give the EPD or the supply chain of {counted(lacking, 'product')}."
