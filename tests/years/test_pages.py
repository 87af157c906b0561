import csv
import gzip
from decimal import Decimal as D

import pytest

from portal.formats import tonnes
from portal.models.forests.events import Cause
from portal.models.projects import Method
from portal.registry.forests import reports
from tests.support.client import PASSWORD
from tests.years.support import EXAMPLE_1, open_update

SIGN = "Sign the 2008 update"
INLINE = {"confirm": True, "username": "fern", "password": PASSWORD}
CRUISE = {
    "inventory_month": 10,
    "trees_per_acre": 450,
    "site_index": 65,
    "basal_area": 90,
    "error_percent": 8,
    "route": "green-with-bark",
    "pulpwood": 50,
    "sawtimber": 0,
    "details": "Thirty prism plots.",
}


@pytest.fixture
def parcel_page(forest, login):
    open_update(2008)
    return login(forest.owner).get("/start").follow("Update").follow("Parcel 1")


def test_the_report_year_is_highlighted(parcel_page):
    assert parcel_page.soup.select_one("tr.current th").text == "2008report year"


def test_one_step_files_every_unchanged_parcel_and_a_stale_page_files_nothing(two_parcels, login):
    open_update(2009)
    first, second = (login(two_parcels.owner).get(f"{two_parcels.url}/update") for _ in range(2))
    assert first.submit("File the standard update for 2 parcels").errors == ["Confirm that nothing changed."]
    assert first.submit("File the standard update", attest=True).heading == "Update for 2009"
    refused = second.submit("File the standard update", attest=True)
    assert "2008 is already filed" in refused.errors[0]
    assert two_parcels.project.stock_year == 2008


def test_a_wrong_password_loses_nothing_that_was_typed(forest, parcel_page):
    form = parcel_page.follow("Harvest or disturbance")
    shown = form.submit(
        "Show the figures", acres_coffee="20", cause="fire", details="Lightning.", pulpwood="100"
    )
    assert "Emissions in 2008 349.93 tCO2e" in shown.text
    refused = shown.submit(SIGN, **{**INLINE, "password": "wrong"})
    assert refused.errors and refused.value("details") == "Lightning."
    signed = refused.submit(SIGN, password=PASSWORD)
    assert "Fire on 20.0 acres in Coffee County: 349.93 tCO2e emitted" in signed.text
    closed = signed.follow("Finalize 2008").submit(SIGN, **INLINE)
    assert "up to date" in closed.text
    assert closed.submit("Register these acres again").value("start_year") == "2009"


def test_the_figures_show_before_the_words_are_typed_but_cannot_be_signed(parcel_page):
    live = parcel_page.follow("Harvest or disturbance").submit(
        "Show the figures", acres_coffee="20", htmx=True
    )
    assert "on 55.0 acres afterward" in live.text and "Choose the type of disturbance" in live.text
    assert SIGN not in live.text


def test_too_many_acres_are_refused_at_their_field(parcel_page):
    refused = parcel_page.follow("Change of ownership").submit("Show the figures", acres_coffee="75.01")
    assert refused.soup.select_one(".error-summary a")["href"] == "#acres_coffee"


def test_the_forester_signs_from_their_queue(forest, parcel_page, login):
    waiting = parcel_page.follow("Thinning").submit("Send to the forester", finalize=True)
    assert "With the forester" in waiting.text and "Nothing changed?" not in waiting.text
    login(forest.forester).get("/sign-offs").follow("Parcel 1").submit(SIGN, confirm=True)
    assert forest.project.stock_year == 2008 and forest.row(2008).products > 0


def test_restriction_and_availability_change_for_the_whole_project(forest, parcel_page):
    shown = parcel_page.follow("Change of restriction").submit(
        "Show", restricted="yes", details="An easement."
    )
    back = shown.submit(SIGN, **INLINE)
    back.follow("Change of market availability").submit("Mark as not available")
    assert (forest.project.restricted, forest.project.available) == (True, False)
    assert "File the standard update" in back.text


def test_the_switch_compares_with_the_tables_and_later_years_can_be_revised(forest, parcel_page):
    shown = parcel_page.follow("Switch to forest inventory").submit("Show the figures", CRUISE)
    # 50 green tons are 12.15 tons of carbon, against the table's 6.42; soil is 0.64 in both.
    assert "82.7% above the default tables" in shown.text
    shown.submit(SIGN, finalize=True, **INLINE)
    assert forest.project.method is Method.INVENTORY

    open_update(2009)
    grid = shown.client.get(f"{forest.url}/parcels/1/update/2009").follow("Revised inventory figures")
    assert grid.value("pulpwood_2008") is None
    shown = grid.submit(
        "Show", pulpwood_2009="9", cut_pulpwood_2009="4", soil_2009="0.7", details="Mill tickets."
    )
    shown.submit("Sign the 2009 update", finalize=True, **INLINE)
    row = forest.row(2009)
    assert (row.above_ground, row.soil, row.products) == (675, D("52.5"), 300 * D("0.553"))


def test_live_partials_fit_their_budget(forest, parcel_page):
    form = parcel_page.follow("Switch to forest inventory")
    partial = form.submit("Show the figures", CRUISE, htmx=True)
    assert SIGN in partial.text and b"<html" not in partial.data
    assert len(gzip.compress(partial.data)) < 4000


def test_page_csv_pdf_and_api_agree_and_keep_details_private(forest, client):
    open_update(2009)
    forest.change(
        reports.disturbed, 2008, {"Coffee": D(20)}, Cause.FIRE, "Call 555 0199.", D(100), finalize=True
    )
    forest.change(reports.sold, 2009, {"Coffee": D(5)}, finalize=True)
    page = client.get(f"{forest.url}/activity")
    rows = list(csv.DictReader(page.follow("Download CSV").data.decode("utf-8-sig").splitlines()))
    pdf, api = page.follow("Download PDF").text, client.get(f"/api/v1{forest.url}/activity").json["years"]
    assert [row["status"] for row in rows[:4]] == ["registered"] * 3 + ["projected"]
    for row, year in zip(rows, api, strict=True):
        for name in ("stock", "reductions", "emissions", "transferred_out"):
            assert D(row[f"{name}_tco2e"]) == D(str(year[name]))
            assert tonnes(year[name]) in page.text and tonnes(year[name]) in pdf
    assert "Fire on 20.0 acres" in page.text and "Fire on 20.0 acres" in pdf
    assert "555 0199" not in page.text + pdf + client.get(f"{forest.url}/working").text


def test_the_working_is_one_click_from_the_headline(forest, client):
    text = client.get(forest.url).follow("How was this computed?").text
    for shown in (
        "4.79 an acre × 75.0 acres 359.25",
        "89.8125",
        "486.5625 short tons",
        "1,618.47",
        "Test Fern",
    ):
        assert shown in text
    assert "Printed in the protocol" in text
    assert client.get(f"{forest.url}/working?year=2006").status == 404


def test_the_working_names_the_table_in_force_and_each_harvests_fraction(forest, client):
    forest.quiet_until(2012)
    forest.change(reports.thinned, 2012, finalize=True)
    assert "never thinned" in client.get(f"{forest.url}/working?year=2011").text
    later = client.get(f"{forest.url}/working?year=2022").text
    assert "thinned at age 15" in later and "pulpwood × 0.277" in later


def test_queries_do_not_grow_with_the_parcels(plant, login, statements):
    forests = plant(), plant(*[(EXAMPLE_1, {"Coffee": 10})] * 50, name="Many Pines")
    open_update(2008)
    visitor = login(forests[0].owner)
    for path in ("", "/activity", "/working", "/parcels", "/update", "/parcels/1/update/2008"):
        counts = []
        for forest in forests:
            url = forest.url + path
            with statements() as run:
                page = visitor.get(url)
            assert page.status == 200 and len(gzip.compress(page.data)) < 14_000
            counts.append(len(run))
        assert counts[0] == counts[1], path


def test_the_calculator_gives_the_check_values_for_roundwood(client):
    page = client.get("/wood-products").submit("Calculate", wood="slash", route="carbon", pulpwood="100")
    stored = {row.th.text: row.select("td")[-2].text for row in page.soup.select("tbody tr")}
    assert (stored["0"], stored["10"], stored["100"]) == ("55.30", "27.70", "14.10")
    assert len(page.follow("Download every year").data.splitlines()) == 102


def test_the_calculator_takes_products_and_standing_trees(client):
    start = client.get("/wood-products")
    products = start.follow("Products made")
    assert "at least one product" in products.submit("Calculate").errors[0]
    assert "488.00 short tons" in products.submit("Calculate", softwood_lumber="1,000").text
    stand = start.follow("Standing trees").submit("Calculate", acres=200, age=50, species="oak-hickory")
    assert "7,760.00 short tons" in stand.text and "reconstructed" in stand.text
    assert len(gzip.compress(client.get(stand.url, htmx=True).data)) < 4000
