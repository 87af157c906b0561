import json
import uuid
from decimal import Decimal
from xml.etree import ElementTree

import pytest

from portal.carbon.forests.fees import registration_fee
from portal.registry import applications
from tests.support.client import Client
from tests.support.people import outbox
from tests.support.wizard import (
    COFFEE,
    CONTINUE,
    PARTICIPANT,
    PROJECT,
    county,
    submitted_guid,
    to_parcel,
    to_project,
    to_review,
)


@pytest.mark.parametrize(("acres", "fee"), [("499.9", 100), ("500", 250), ("5000", 250), ("5000.1", 500)])
def test_the_fee_follows_the_acres(acres, fee):
    assert registration_fee(Decimal(acres)) == fee


def test_submitting_gives_a_guid_stores_xml_and_mails_both_sides(client, admin):
    guid = submitted_guid(client, name="Pines <b> & Co")
    stored = ElementTree.fromstring(applications.by_guid(guid).xml)
    assert uuid.UUID(guid).version == 4
    assert (stored.get("guid"), stored.get("fee")) == (guid, "100")
    assert stored.findtext("project/name") == "Pines <b> & Co"
    assert stored.findtext("parcel/longitude") == "-82.849300"
    assert stored.findtext("parcel/counties/item/deed_page") == "345"
    assert outbox(admin.email)[-1].attachment == applications.by_guid(guid).xml
    assert guid in outbox("applicant@example.org")[-1].body


def test_the_guid_shows_the_status_and_nothing_personal(app, client):
    guid = submitted_guid(client)
    page = Client(app).get("/applications").submit("Show its status", guid=f" {guid.upper()} ")
    assert "Submitted" in page.text
    private = [*PARTICIPANT.values(), PROJECT["name"], applications.by_guid(guid).token]
    assert [detail for detail in private if len(detail) > 2 and detail in page.response.text] == []


def test_a_wrong_answer_is_kept_and_the_private_link_resumes_at_it(app, client):
    page = to_parcel(client).submit(CONTINUE, {**COFFEE, "counties-0-acres": "1,5"})
    assert page.status == 422
    assert page.soup.title.text.startswith("Error:")
    assert "can be read in two ways" in page.errors[0]
    link = page.submit("Finish later").soup.select_one(".code a")["href"]
    resumed = Client(app).get(link)
    assert (resumed.heading, resumed.value("counties-0-acres")) == ("Parcel 1", "1,5")


def test_a_save_made_while_typing_never_overwrites_a_step_sent_since(client):
    step = to_project(client)
    typing = step.soup.select_one("[hx-trigger=change]")["hx-post"]
    client.post(typing, {"name": "Half"})
    assert client.get(step.url).value("name") == "Half"
    step.submit(CONTINUE, PROJECT)
    client.post(typing, {"name": "Arrived late"})
    assert client.get(step.url).value("name") == PROJECT["name"]


def test_going_back_loses_neither_step(client):
    landowner = to_project(client).submit("Back", name="Half typed")
    assert landowner.value("same") == "yes"
    assert landowner.submit(CONTINUE).value("name") == "Half typed"


def test_another_landowner_must_be_named_but_needs_no_email(client):
    page = to_project(client).submit("Back").submit(CONTINUE, same=False)
    assert "Enter the landowner's full name." in page.errors
    assert page.submit(CONTINUE, {**PARTICIPANT, "email": ""}).heading == "About the project"


def test_every_attestation_is_required_and_afforestation_has_two_more(client):
    for kind, count in (("forest-management", 7), ("afforestation", 9)):
        page = to_project(client).submit(CONTINUE, {**PROJECT, "type": kind})
        assert len(page.submit(CONTINUE).errors) == count


def test_a_point_outside_georgia_is_refused_even_if_confirmed(client):
    questioned = to_parcel(client).submit(CONTINUE, {**COFFEE, "latitude": "33.75", "longitude": "-84.39"})
    page = questioned.submit(CONTINUE, latitude="30.44", longitude="-84.28", point_is_right=True)
    assert "outside Georgia" in page.errors[0]


def test_a_point_outside_the_chosen_counties_is_questioned_and_can_be_confirmed(client):
    page = to_parcel(client).submit(CONTINUE, {**COFFEE, "latitude": "33.75", "longitude": "-84.39"})
    assert "in Fulton County, not in Coffee" in page.errors[0]
    assert "confirmed by the applicant" in page.submit(CONTINUE, point_is_right=True).text


@pytest.mark.parametrize(
    "pasted", ["31.55, -82.85", "(31.55,-82.85)", "31.55 -82.85", "31°33'00.0\"N 82°51'00.0\"W"]
)
def test_both_coordinates_can_be_pasted_into_the_first_box(client, pasted):
    review = to_parcel(client).submit(CONTINUE, {**COFFEE, "latitude": pasted, "longitude": ""})
    assert "Center 31.55, -82.85 " in review.text


def test_the_fee_counts_every_county_of_every_parcel(client):
    first = to_parcel(client, parcels="2").submit("Add another county", COFFEE)
    assert len(first.soup.select("#counties-1-county option")) == 159 + 1
    assert "listed twice" in first.submit(CONTINUE, county(1, "Coffee", "1")).errors[0]
    second = first.submit(CONTINUE, county(1, "Atkinson", " 1,250.5 "))
    review = second.submit("Add another county", COFFEE).submit(CONTINUE)
    assert "Atkinson County 1,250.5 acres" in review.text
    assert "$250" in review.text


def test_more_parcels_than_the_limit_are_refused_by_name(client):
    assert to_project(client).submit(CONTINUE, {**PROJECT, "parcels": "501"}).errors == [
        "A project can have at most 500 parcels."
    ]


def test_a_change_from_the_review_returns_to_it_by_way_of_any_new_step(client):
    changed = to_review(client).follow("About the project").submit(CONTINUE, name="Renamed")
    assert (changed.heading, "Renamed" in changed.text) == ("Check your answers", True)
    assert changed.follow("About the project").submit(CONTINUE, parcels="2").heading == "Parcel 2"


def test_a_second_submit_changes_nothing_and_says_so(client):
    review = to_review(client)
    review.submit("Submit the application", true=True)
    again = review.submit("Submit the application", true=True)
    assert "already sent" in again.text
    assert len(outbox("applicant@example.org")) == 1


def test_answers_changed_in_another_tab_are_not_submitted_unseen(client):
    review = to_review(client)
    review.follow("About the project").submit(CONTINUE, name="Changed elsewhere")
    refused = review.submit("Submit the application", true=True)
    assert "changed after you opened" in refused.errors[0]
    assert "Changed elsewhere" in refused.text
    assert refused.submit("Submit the application").heading == "Application submitted"


def test_a_submitted_application_cannot_be_edited(client):
    review = to_review(client)
    step = review.follow("About the project")
    review.submit("Submit the application", true=True)
    assert "already submitted" in step.submit(CONTINUE, name="Too late").errors[0]


def test_the_mail_in_pdf_has_the_answers_the_fee_and_a_line_to_sign(client):
    text = to_review(client).follow("Print for mail-in").text
    for expected in ("Applicant Peña", "75.0 acres", "$100", "Signature of the participant"):
        assert expected in text


def test_an_estimate_starts_the_application_with_its_answers(client):
    page = to_parcel(client, "/apply/forest?acres=75&county=Coffee&project_type=afforestation&species=slash")
    assert (page.value("counties-0-acres"), page.value("counties-0-county")) == ("75", "Coffee")


def test_a_boundary_file_fills_in_the_parcel_and_keeps_the_deed(client):
    ring = [[-82.85, 31.55], [-82.84, 31.55], [-82.84, 31.56], [-82.85, 31.56], [-82.85, 31.55]]
    square = json.dumps({"type": "Polygon", "coordinates": [ring]}).encode()
    parcel = to_parcel(client).submit("Add another county", county(0, "Coffee", "1"))
    page = parcel.follow("boundary file").submit("Measure the boundary", file=("tract.geojson", square))
    assert [page.value(name) for name in ("counties-0-county", "counties-0-deed_page")] == ["Coffee", "345"]
    assert float(page.value("latitude")) == pytest.approx(31.555, abs=1e-4)
    # 949 m by 1,109 m.
    assert float(page.value("counties-0-acres")) == pytest.approx(260.1, abs=0.2)


def test_starting_applications_is_rate_limited(client, configure):
    configure(applications_per_hour=1)
    client.get("/apply").submit("Start the application")
    page = client.get("/apply").submit("Start the application")
    assert (page.status, "limit of 1 applications an hour" in page.errors[0]) == (429, True)
