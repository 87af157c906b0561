from dataclasses import replace
from decimal import Decimal

import pytest

from portal.carbon.buildings.bill import Omission, Stage, System
from portal.carbon.buildings.claim import Party, Team
from portal.errors import InputError, NotAllowed, Refused, Stale
from portal.models.projects import Kind, Part
from portal.models.users import Role
from portal.models.verification import Answer, Scope
from portal.registry import projects
from portal.registry.buildings import answers, lines
from portal.registry.buildings.claims import current_claim, lines_of
from portal.registry.transactions import fingerprint, transaction
from portal.registry.verification import bodies, findings, opinions, revisions
from tests.buildings.support import timber
from tests.credits.support import faults
from tests.support.people import make_user


def other_body(world, name="Altamaha Audit", kind=Kind.BUILDING):
    body = bodies.add_body(world.admin, bodies.Listing(name, "ISO 14065", [kind]))
    bodies.add_verifier(world.admin, body, make_user("otto", Role.VERIFIER))
    return body


@pytest.mark.parametrize(
    ("listing", "words"), [({"name": "TEST OWEN"}, "not independent"), ({"kind": Kind.ENTITY}, "not listed")]
)
def test_a_body_of_the_owners_name_or_of_another_program_cannot_be_engaged(world, listing, words):
    project, body = world.draft(), other_body(world, **listing)
    assert bodies.choices_for(project) == [world.body]
    with pytest.raises(Refused, match=words):
        world.submit(project, body)


@pytest.mark.parametrize(
    "named",
    [
        {"engineer": "oconee assurance"},
        {"consultant": Party("Oconee Assurance")},
        {"consultant": Party("A studio", email="Vera@example.org")},
    ],
)
def test_a_body_that_the_claim_names_on_its_team_is_not_independent(world, named):
    project = world.draft()
    answers.save_team(world.owner, project, Team(**named), answers.state_of(project, "team"))
    with pytest.raises(Refused, match="not independent"):
        world.submit(project)


def test_a_body_stops_being_independent_when_one_of_its_verifiers_is_on_the_team(world):
    revision, consultant = world.submit(world.draft()), make_user("connie")
    world.tick(revision)
    projects.assign(world.admin, revision.project, consultant, Part.CONSULTANT)
    bodies.add_verifier(world.admin, world.body, consultant)
    with pytest.raises(Refused, match="Test Connie takes part"):
        world.sign(revision)


def test_staff_cannot_be_verifiers_and_nobody_verifies_for_two_bodies(world):
    body = other_body(world)
    with pytest.raises(Refused, match="conflict of interest"):
        bodies.add_verifier(world.admin, body, world.admin)
    with pytest.raises(Refused, match="already verifies for Oconee"):
        bodies.add_verifier(world.admin, body, world.verifier)


def test_only_the_engaged_bodys_present_verifiers_see_and_judge_a_claim(world):
    first, body = world.submit(world.draft()), other_body(world)
    project, [otto] = first.project, body.verifiers
    with pytest.raises(NotAllowed):
        findings.raise_finding(otto, first, "", "Wrong.")
    revisions.recall(world.owner, first, "Too slow.")
    world.submit(project, body)
    assert project.people(Part.VERIFIER) == [otto]
    bodies.remove_verifier(world.admin, body, otto)
    assert project.people(Part.VERIFIER) == []


def test_a_revision_is_frozen_and_the_next_shows_what_changed(world):
    project = world.draft()
    first, (wood, steel) = world.submit(project), lines_of(project)
    frozen = first.content
    with pytest.raises(Refused, match="already submitted"):
        world.submit(project)
    revisions.send_back(world.verifier, first, "Recount.")
    lines.edit_line(world.owner, project, replace(wood, quantity=Decimal(17)), fingerprint(wood))
    lines.add_line(world.owner, project, timber(2, material="Deck"))
    lines.remove_line(world.owner, project, steel.id, fingerprint(steel))
    changes = revisions.changes(first, world.submit(project))
    assert [(one.before and one.before[:4], one.after and one.after[:4]) for one in changes] == [
        ("19 m", "17 m"),
        (None, "2 m³"),
        ("19 t", None),
    ]
    assert first.content == frozen


def test_a_finding_must_be_answered_before_resubmitting_and_closed_before_a_positive_opinion(world):
    project = world.draft()
    first = world.submit(project)
    finding = findings.raise_finding(world.verifier, first, f"line-{lines_of(project)[0].id}", "Too much.")
    revisions.send_back(world.verifier, first, "")
    with pytest.raises(Refused, match="finding 1"):
        world.submit(project)
    findings.answer(world.owner, finding, "It is right.")
    second = world.submit(project)
    world.tick(second)
    with pytest.raises(NotAllowed):
        findings.judge(world.owner, finding, "", resolved=True)
    with pytest.raises(Refused, match="Finding 1 is not closed"):
        world.sign(second)
    findings.judge(world.verifier, finding, "", resolved=True)
    opinion = world.sign(second)
    assert (opinion.digest, [one.closed for one in opinion.findings]) == (second.digest, [True])


def test_a_positive_opinion_needs_the_whole_checklist_met_and_a_negative_one_needs_reasons(world):
    revision = world.submit(world.draft())
    with pytest.raises(Refused, match="eligibility, additionality, permanence, equivalence and quantities"):
        world.sign(revision)
    world.tick(revision, permanence=False)
    with pytest.raises(Refused, match="not met for permanence"):
        world.sign(revision)
    with pytest.raises(InputError, match="reasons"):
        opinions.sign(world.verifier, revision, "", opinions.state_of(revision), positive=False)
    world.sign(revision, positive=False)
    assert world.submit(revision.project).answers == ()


def test_the_verifier_must_accept_each_exception_that_the_claim_relies_on(world):
    project = world.draft()
    omitted = (Omission(Stage.TRANSPORT, "No haul records"),)
    answers.save_scope(
        world.owner, project, (System.ENVELOPE,), omitted, 100, answers.state_of(project, "scope")
    )
    extra = world.submit(project).scope.checklist[5:]
    assert [check.title for check in extra] == ["Leaving out A4", "Unchanged systems"]
    assert "No haul records" in extra[0].question


def test_a_signature_is_refused_if_the_checklist_changed_after_the_page_was_drawn(world):
    revision = world.submit(world.draft())
    seen = opinions.state_of(revision)
    world.tick(revision)
    with pytest.raises(Stale):
        opinions.sign(world.verifier, revision, "", seen, positive=True)


def test_a_finding_raised_meanwhile_stops_a_signature_but_not_the_checklist(world):
    revision = world.submit(world.draft())
    seen = opinions.state_of(revision)
    findings.raise_finding(world.verifier, revision, "", "Wrong.")
    with pytest.raises(Stale):
        opinions.sign(world.verifier, revision, "No.", seen, positive=False)
    opinions.save_checklist(world.verifier, revision, [Answer("eligibility", True)], seen)
    with pytest.raises(Stale):
        opinions.save_checklist(world.verifier, revision, [], seen)


@pytest.mark.parametrize("estimate", ["1200", "1200.50", "1200.12345"])
def test_an_opinion_agrees_with_the_log_however_its_estimate_was_written(world, estimate):
    project, scope = world.draft(), Scope("Verification", "A protocol", "It is so.", (), "Your estimate")
    with transaction():
        revision = revisions.submit(world.owner, project, world.body, current_claim(project), [], scope)
        opinions.save_checklist(world.verifier, revision, [], opinions.state_of(revision), Decimal(estimate))
        world.sign(revision)
    assert faults() == []


def test_a_review_never_claims_the_assurance_of_a_verification():
    review, full = (
        Scope(title, "A protocol", "It is so.", ()).verdicts for title in ("Review", "Verification")
    )
    assert "reasonable assurance" in full["positive"]
    assert "reviewed, not verified" in review["positive"]


def test_nothing_is_added_to_a_review_once_it_is_signed(world):
    revision = world.verified()
    for act in (
        world.tick,
        world.sign,
        lambda signed: findings.raise_finding(world.verifier, signed, "", "Late."),
    ):
        with pytest.raises(Refused, match="positive opinion"):
            act(revision)
