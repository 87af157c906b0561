from portal.blueprints.verification.differences import marked
from portal.models.users import Role
from portal.registry.documents import standing_of
from portal.registry.verification import reports, revisions
from tests.support.client import PASSWORD
from tests.support.people import make_user, outbox


def test_staff_list_a_body_invite_its_verifier_and_take_it_off_the_list(admin, login, client):
    form = login(admin).get("/admin/verifiers")
    listing = {"name": "Ocmulgee Checks", "qualification": "ISO 14065", "programmes": ["building"]}
    assert "Website" in form.submit("List the body", listing, website="javascript://x.org").errors[0]
    body = form.submit("List the body", listing, website="example.org")
    body = body.submit("Add the verifier", account="val@example.org", name="Val Checker")
    assert "Val Checker" in body.text
    assert "/password/" in outbox("val@example.org")[0].body
    assert client.get("/verifiers").soup.select_one("main a[href='https://example.org']")
    body.follow("Edit the listing").submit("Save the listing", name="Flint Checks").submit(
        "Take it off the list"
    )
    assert "No longer listed" in client.get("/verifiers").text
    assert "Flint Checks, until" in client.get("/verifiers").text


def test_a_wrong_password_signs_nothing_and_loses_nothing(world, login):
    revision = world.submit(world.draft())
    world.tick(revision)
    form = login(world.verifier).get("/verification").follow("Mill Hall").follow("Sign an opinion")
    refused = form.submit(
        "Sign the opinion", verdict="positive", statement="Sound.", independent=True, password="no"
    )
    assert (refused.status, refused.value("statement"), revision.opinion) == (422, "Sound.", None)
    assert "You signed a positive opinion." in refused.submit("Sign the opinion", password=PASSWORD).text


def test_a_half_done_checklist_is_kept_and_a_note_is_never_dropped(world, login):
    form = login(world.verifier).get(f"/verification/{world.submit(world.draft()).id}/checklist")
    refused = form.submit("Save the checklist", eligibility="yes", permanence_note="Ask about the roof")
    assert refused.errors == ["Choose Met or Not met for “Permanence”."]
    again = refused.submit("Save the checklist", permanence="no").follow("Work through the checklist")
    kept = [again.value(name) for name in ("eligibility", "permanence", "permanence_note", "quantities")]
    assert kept == ["yes", "no", "Ask about the roof", None]


def test_a_review_is_private_and_only_its_accepted_report_becomes_public(world, login, client):
    first = world.submit(world.draft())
    world.sign(first, positive=False)
    second = world.submit(first.project)
    world.tick(second)
    world.sign(second)
    world.admit(second)
    login(world.admin).get("/start").follow("Issue credits").submit("Issue 18 credits")
    stranger, paths = (
        login(make_user("otto", Role.VERIFIER)),
        [revisions.path_of(one) for one in (first, second)],
    )
    assert [stranger.get(path).status for path in paths] == [403, 403]
    assert [client.get(f"{path}/report.pdf").status for path in paths] == [404, 200]
    assert "Negative opinion" in login(world.owner).get(f"{paths[0]}/report.pdf").text
    assert standing_of(reports.report_on(first, first.opinion)).state == "corrected"


def test_changed_words_are_marked_and_stay_text():
    assert marked("17 m³ of <b>", "19 m³ of <i>", "ins") == "<ins>17</ins> m³ of <ins>&lt;b&gt;</ins>"
