import re

import pytest

from portal.models.base import db
from portal.models.projects import Part, Project, Status
from portal.registry import applications, users
from tests.support.client import PASSWORD, Client
from tests.support.people import make_user, outbox
from tests.support.wizard import CONTINUE, submitted_guid, to_review


def link_in(mail):
    return re.findall(r"http://127.0.0.1:8000(/\S+)", mail.body.partition("\n-- \n")[0])[-1]


@pytest.fixture
def screen(client, admin, forester, login):
    guid = submitted_guid(client)
    return login(admin).get("/admin/applications").submit("Look up", guid=guid)


@pytest.fixture
def created(screen, forester):
    return screen.submit("Create the project", forester=forester.id)


def test_one_screen_makes_a_pending_project_and_invites_its_people(app, created, forester):
    project = db.session.get(Project, 1)
    assert (project.status, project.acres, project.fee_due) == (Status.PENDING, 75, 100)
    assert (
        project.people(Part.PARTICIPANT) == project.people(Part.LANDOWNER) == [users.find("applicant.pena")]
    )
    assert project.people(Part.FORESTER) == [forester]
    invitation = next(mail for mail in outbox("applicant@example.org") if "Your account" in mail.subject)
    visitor = Client(app)
    visitor.get(link_in(invitation)).submit("Set the password", password=PASSWORD, password_again=PASSWORD)
    assert "Old Field Slash Pending" in visitor.log_in("applicant.pena").text
    assert Client(app).get("/projects/1").status == 404


def test_a_new_forester_can_be_approved_and_invited_on_the_same_screen(client, screen):
    details = {
        "forester_name": "New Forester",
        "forester_email": "new@example.org",
        "forester_number": "RF77",
    }
    screen.submit("Create the project", forester="invite", **details)
    assert "New Forester – – RF77" in client.get("/foresters").text


def test_a_forester_cannot_be_the_participant_and_nothing_is_half_made(screen, forester):
    page = screen.submit(
        "Create the project", forester=forester.id, participant="other", participant_username="fern"
    )
    assert "cannot be both" in page.errors[0]
    assert db.session.get(Project, 1) is None


def test_an_application_becomes_one_project_however_many_staff_accept_it(screen, forester, login, admin):
    other_tab = login(admin).get(screen.url)
    screen.submit("Create the project", forester=forester.id)
    assert "not waiting" in other_tab.submit("Create the project", forester=forester.id).errors[0]
    assert db.session.query(Project).count() == 1


def test_a_returned_application_is_mended_and_resubmitted_under_its_guid(app, screen):
    screen.submit("Return the application", reason="The deed page is wrong.")
    mail = outbox("applicant@example.org")[-1]
    review = Client(app).get(link_in(mail))
    assert "The deed page is wrong." in mail.body
    assert "The deed page is wrong." in review.text
    mended = review.follow("Parcel 1").submit(CONTINUE, {"counties-0-deed_page": "346"})
    assert mended.submit("Submit the application", true=True).soup.find(id="guid").text in screen.url
    assert "page 346" in screen.client.get(screen.url).text


def test_staff_enter_a_mailed_application_by_its_guid_without_retyping(client, admin, login):
    application = applications.by_token(to_review(client).path.split("/")[2])
    page = login(admin).get("/admin/applications").submit("Look up", guid=application.guid)
    page.follow("check the saved answers").submit("Submit the application", true=True)
    assert application.status == "submitted"


def test_an_unsigned_project_cannot_be_registered_even_with_fee_and_maps(created):
    assert "paid in full" in created.submit("Record the fee", amount="99").errors[0]
    page = created.submit("Record the fee").submit("Record the maps as received")
    assert "is pending" in page.client.post("/admin/projects/1/register").errors[0]


def test_the_audit_trail_is_for_the_projects_people_and_staff(created, forester, login):
    created.submit("Record the fee").follow("Withdraw the project").submit(
        "Withdraw the project", reason="Sold."
    )
    trail = login(forester).get("/projects/1/private").text
    for event in ("Created the project", "Recorded the fee of $100", "Withdrew the project: Sold."):
        assert event in trail
    assert login(make_user("stranger")).get("/projects/1/private").status == 404


def test_handing_over_a_part_ends_the_old_holders_access(created, forester, login):
    make_user("second", *forester.roles)
    created.follow("Hand over a part").submit("Hand it over", part="forester", username="Second")
    assert login("second").get("/projects/1/private").status == 200
    assert login(forester).get("/projects/1/private").status == 404


def test_flagging_hides_a_project_from_search_but_not_its_page_and_withdrawing_hides_both(
    demo, client, login
):
    manage = login("admin").get("/admin/projects?q=homeplace").follow("O'Neal Homeplace")
    address = manage.path.removeprefix("/admin")
    flagged = manage.follow("Flag as out of compliance").submit("Flag the project", reason="No access given.")
    assert "No project matches" in client.get("/projects?q=homeplace").text
    assert "Out of compliance" in client.get("/projects?q=homeplace&flagged=yes").text
    assert "Out of compliance" in client.get(address).text
    assert "No access given." not in client.get(address).text
    cleared = flagged.submit("Clear the flag")
    assert "1 project" in client.get("/projects?q=homeplace").text
    cleared.follow("Withdraw the project").submit("Withdraw the project", reason="At the owner's request.")
    assert "No project matches" in client.get("/projects?q=homeplace&flagged=yes").text
    assert client.get(address).status == 410
