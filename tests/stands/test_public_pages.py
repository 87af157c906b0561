from urllib.parse import parse_qs, urlsplit

import pytest

from portal import clock
from portal.carbon.forests.stands import Species
from tests.stands.examples import EXAMPLE_1
from tests.support import wizard

EVERY_CONDITION = ["georgia", "native", "plan", "practices"]
JOHN = {
    **EXAMPLE_1,
    "acres": "75",
    "start_year": 2007,
    "start_age": 10,
    "prior_use": "farmed",
    "met": EVERY_CONDITION,
}


def estimate(client, **changed):
    return client.get("/estimate").submit("Show my estimate", {**JOHN, **changed})


def test_example_1_is_eligible_and_its_answers_start_an_application(client):
    page = estimate(client)
    assert "1,618.47" in page.text
    assert "looks eligible as an afforestation project" in page.text
    link = page.soup.find("a", string="Start an application from these answers")["href"]
    answers = parse_qs(urlsplit(link).query)
    assert [answers[name] for name in ("acres", "project_type", "soil")] == [
        ["75"],
        ["afforestation"],
        ["yes"],
    ]
    assert "what you told the estimator" in client.get(link).text


def test_the_forester_starts_from_the_estimate_and_is_told_so(client, admin, forester, login):
    link = estimate(client).soup.find("a", string="Start an application from these answers")["href"]
    guid = wizard.submitted_guid(client, start=link)
    created = (
        login(admin).get(f"/admin/applications/{guid}").submit("Create the project", forester=forester.id)
    )
    page = login(forester).get(f"{created.path.removeprefix('/admin')}/parcels/1/classify")
    assert "come from the applicant's estimate" in page.text
    assert "1,618.47" in page.text
    page.submit("Sign the classification", confirm=True)
    assert "applicant's estimate" not in page.client.get(page.url).text


@pytest.mark.parametrize("species", Species)
def test_five_answers_are_enough_for_any_species(client, species):
    few = {
        "acres": " 1,250.5 ",
        "species": species,
        "origin": "natural",
        "start_age": 30,
        "prior_use": "forest",
    }
    page = client.get("/estimate").submit("Show my estimate", few)
    assert page.status == 200
    assert "1,250.5 acres" in page.text
    assert "reconstruction" in page.text


@pytest.mark.parametrize(
    ("changed", "words"),
    [
        ({"prior_use": "forest"}, "was forest before"),
        ({"start_age": 18}, "date from 1989"),
        ({"origin": "natural"}, "came up by themselves"),
    ],
)
def test_land_that_is_not_afforestation_is_told_why_and_counts_no_soil(client, changed, words):
    page = estimate(client, **changed)
    assert "eligible as a forest management project" in page.text
    assert words in page.text
    assert "Soil" not in page.soup.thead.text


def test_an_unmet_condition_is_named(client):
    note = estimate(client, met=["georgia", "native", "practices"]).soup.select_one(".note.warning").text
    assert "management plan" in note
    assert "in Georgia" not in note


def test_a_typed_site_index_replaces_the_typical_class(client):
    assert "high site" in estimate(client, site_index="72").text


@pytest.mark.parametrize("acres", ["NaN", "1e400", "-5", "1,5", "0", ""])
def test_a_bad_area_gets_a_field_error_and_loses_nothing(client, acres):
    page = estimate(client, acres=acres)
    assert (page.status, len(page.errors), page.value("acres"), page.value("start_age")) == (
        422,
        1,
        acres,
        "10",
    )


def test_the_methodology_states_the_gaps_from_the_printed_values(client):
    text = client.get("/methodology").follow("Forest carbon").text
    assert all(
        words in text
        for words in ("1,618.47 tCO2e", "error is 0.48", "15.40 6.99 -8.41 -55%", "reconstruction")
    )


def test_a_stand_too_young_to_count_is_told_why(client):
    assert "Trees this young" in estimate(client, start_year=clock.today().year, start_age=2).text
    assert "Trees this young" not in estimate(client).text
