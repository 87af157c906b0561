"""Buildings at each stage of verification, and a ledger with every kind of transaction."""

from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

from portal import clock
from portal.carbon.buildings.bill import Kind as MaterialKind
from portal.demo.buildings import DESIGNED, PAVILION
from portal.demo.common import Cast
from portal.models.credits import Issuance
from portal.models.projects import Kind, Project
from portal.models.users import Role
from portal.models.verification import Answer, Body, Finding, Revision
from portal.registry import projects
from portal.registry.buildings import claims, lines, tasks
from portal.registry.credits import issuance, retirements, transfers
from portal.registry.transactions import fingerprint, transaction
from portal.registry.verification import bodies, findings, opinions, revisions

QUALIFICATION = "A fictional body, listed for this demonstration."


def build(cast: Cast) -> None:
    offices, school, hotel, apartments, _ = (cast.projects[name] for name, *_ in DESIGNED)
    with transaction():
        body = list_bodies(cast)
        _trade_the_pavilion(cast, issue(cast, submit(cast, cast.projects[PAVILION], body)))
        corrected, finding = _corrected(cast, offices, body)
        findings.judge(cast.verifier, finding, "It now agrees with the delivery tickets.", resolved=True)
        _trade_the_offices(cast, issue(cast, corrected))
        damaged = issue(cast, submit(cast, school, body))
        issuance.record_reversal(
            cast.admin, damaged, 40, clock.today(), "A fire destroyed the gymnasium roof."
        )
        _verify(cast, submit(cast, hotel, body))
        _corrected(cast, apartments, body)


def list_bodies(cast: Cast) -> Body:
    both = bodies.Listing(
        "Example Assurance", QUALIFICATION, [Kind.BUILDING, Kind.ENTITY], "https://example.org"
    )
    body = bodies.add_body(cast.admin, both)
    bodies.add_verifier(cast.admin, body, cast.verifier)
    other = bodies.add_body(
        cast.admin, bodies.Listing("Example Building Audits", QUALIFICATION, [Kind.BUILDING])
    )
    bodies.add_verifier(cast.admin, other, cast.extra("auditor", "Demo Second Verifier", Role.VERIFIER))
    return body


def submit(cast: Cast, project: Project, body: Body) -> Revision:
    return tasks.submit(cast.builder, project, body, fingerprint(claims.current_claim(project)))


def _corrected(cast: Cast, project: Project, body: Body) -> tuple[Revision, Finding]:
    first = submit(cast, project, body)
    line = next(line for line in claims.lines_of(project) if line.kind is MaterialKind.MASS_TIMBER)
    finding = findings.raise_finding(
        cast.verifier, first, f"line-{line.id}", "The delivery tickets add up to 12 m³ less than this."
    )
    revisions.send_back(cast.verifier, first, "One quantity needs correcting.")
    lines.edit_line(cast.builder, project, replace(line, quantity=line.quantity - 12), fingerprint(line))
    findings.answer(cast.builder, finding, "Offcuts had been counted. The quantity is corrected.")
    return submit(cast, project, body), finding


def _verify(cast: Cast, revision: Revision) -> None:
    answers = [Answer(check.key, True) for check in revision.scope.checklist]
    opinions.save_checklist(cast.verifier, revision, answers, opinions.state_of(revision))
    statement = "We compared the bill with the drawings and delivery tickets, and visited the building."
    opinions.sign(cast.verifier, revision, statement, opinions.state_of(revision), positive=True)
    projects.record_fee(cast.admin, revision.project, Decimal(500), clock.today())


def issue(cast: Cast, revision: Revision) -> Issuance:
    _verify(cast, revision)
    movement = issuance.approve(cast.admin, revision) or issuance.approve(
        cast.extra("approver", "Demo Second Administrator", Role.ADMINISTRATOR), revision
    )
    assert movement
    return movement.issuance


def _trade_the_pavilion(cast: Cast, issued: Issuance) -> None:
    transfers.accept(cast.buyer, transfers.propose(cast.builder, issued, 5, cast.buyer, clock.today()))
    retirements.retire(cast.buyer, issued, 3, "Example Coffee Roasters", "Last year’s deliveries")


def _trade_the_offices(cast: Cast, issued: Issuance) -> None:
    owner, buyer, today = cast.builder, cast.buyer, clock.today()
    transfers.accept(buyer, transfers.propose(owner, issued, 400, buyer, today - timedelta(15)))
    retirements.retire(buyer, issued, 250, "Example Freight Lines", "Last year’s fleet emissions")
    retirements.retire(owner, issued, 120, owner.name, "The building’s first year of operation")
    retirements.cancel(owner, issued, 100, "Example Compliance Program")
    transfers.reject(buyer, transfers.propose(owner, issued, 50, buyer, today))
    transfers.withdraw(owner, transfers.propose(owner, issued, 25, buyer, today))
    transfers.propose(owner, issued, 150, buyer, today)
