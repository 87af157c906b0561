from decimal import Decimal as D

import pytest

from portal.carbon.forests.classification import Classification
from portal.demo.forest_years import SLASH
from portal.errors import Refused
from portal.models.forests.events import Cause
from portal.registry.checks import forest_years
from portal.registry.forests import reports, updates, years
from tests.years.support import open_update
from tests.years.test_pages import CRUISE, INLINE, SIGN

FIRE = ({"Coffee": D(20)}, Cause.FIRE, "Lightning.", D(50))


@pytest.fixture
def parcel_page(forest, login):
    open_update(2008)
    client = login(forest.owner)
    return lambda: client.get(f"{forest.url}/parcels/1/update/2008")


def test_a_sale_of_the_whole_parcel_is_taken_back_and_a_standard_update_filed(forest, parcel_page, client):
    projected = [forest.row(year) for year in range(2007, 2019)]
    sale = parcel_page().follow("Change of ownership").submit("Show the figures", acres_coffee="75")
    assert "a forester can take this change back" in sale.text
    form = sale.submit(SIGN, **INLINE).follow("Take back this change")
    assert forest.project.acres == 0
    assert "To be taken back: 75.0 acres in Coffee County changed owner" in form.text

    shown = form.submit("Show the figures", details="It was the neighbor's tract.")
    back = shown.submit(SIGN, **INLINE)
    assert "already sent" in shown.submit(SIGN, **INLINE).text
    back.submit("File the standard update", attest=True)

    assert [forest.row(year) for year in range(2007, 2019)] == projected
    assert (forest.project.acres, forest.project.stock_year) == (75, 2008)
    public = client.get(f"{forest.url}/activity").text
    assert "no longer counts: “75.0 acres" in public and "neighbor" not in public
    assert "2008: Change of ownership" not in public
    assert not list(forest_years.problems())


def test_changes_are_taken_back_last_first_and_can_be_reported_again(forest):
    open_update(2008)
    untouched = forest.row(2008)
    forest.change(reports.thinned, 2008)
    thinned = forest.row(2008)
    forest.change(reports.disturbed, 2008, *FIRE)
    fire = years.events_of(forest.project)[-1]

    forest.change(reports.withdrawn, 2008, "Wrong parcel.")
    assert forest.row(2008) == thinned != untouched
    with pytest.raises(Refused, match="Only acres that were harvested"):
        updates.register_again(forest.owner, forest.project, fire)
    forest.change(reports.withdrawn, 2008, "Wrong parcel.")
    assert forest.row(2008) == untouched

    forest.change(reports.thinned, 2008)
    forest.change(reports.sold, 2008, {"Coffee": D(75)})
    assert forest.row(2008).products == thinned.products


def test_a_change_of_a_closed_year_cannot_be_taken_back(forest):
    open_update(2009)
    forest.change(reports.thinned, 2008, finalize=True)
    for year, reason in ((2008, "already filed"), (2009, "no signed change for 2009")):
        with pytest.raises(Refused, match=reason):
            forest.change(reports.withdrawn, year, "A slip.")


def test_acres_that_became_a_new_parcel_cannot_return_to_the_old_one(forest):
    open_update(2008)
    forest.change(reports.disturbed, 2008, *FIRE)
    updates.register_again(forest.owner, forest.project, years.events_of(forest.project)[-1])
    with pytest.raises(Refused, match="a parcel of their own"):
        forest.change(reports.withdrawn, 2008, "A slip.")


def test_a_switch_says_before_it_is_signed_that_it_cannot_be_taken_back(forest, parcel_page):
    shown = parcel_page().follow("Switch to forest inventory").submit("Show the figures", CRUISE)
    assert "A switch cannot be taken back" in shown.text
    assert "Take back" not in shown.submit(SIGN, **INLINE).text
    with pytest.raises(Refused, match="cannot be taken back"):
        forest.change(reports.withdrawn, 2008, "A slip.")


def test_a_page_warns_that_it_would_discard_a_change_that_waits_for_the_forester(parcel_page):
    parcel_page().follow("Thinning").submit("Send to the forester")
    assert "discards it" in parcel_page().follow("Change of ownership").text
    assert "discards it" not in parcel_page().follow("Thinning").text


def test_a_stand_too_young_for_the_thinned_tables_is_told_so_in_the_list(plant, login):
    forest = plant((Classification(SLASH, 2007, 1), {"Coffee": 75}))
    open_update(2008)
    page = login(forest.owner).get(f"{forest.url}/parcels/1/update/2008")
    assert "and this stand was 2" in page.text
    assert not page.soup.select('a[href$="/thinning"]')
