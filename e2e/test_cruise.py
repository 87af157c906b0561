from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from portal import clock
from portal.models.base import db
from portal.models.projects import Status
from portal.registry import imports
from tests.cruises.parcels import CRUISE, inventory_project


def send(page, rows):
    file = {"name": "plots.csv", "mimeType": "text/csv", "buffer": rows.encode()}
    page.get_by_label("File", exact=True).set_input_files(file)
    page.get_by_role("button", name="Preview").click()


def test_a_forester_goes_from_a_cruise_file_to_a_signed_classification(
    visit, javascript, admin, owner, forester
):
    project, year = inventory_project(admin, owner, forester), str(clock.today().year)
    page = visit(forester.username, javascript=javascript, width=360)
    page.goto(f"/projects/{project.id}/parcels/1/classify")
    page.get_by_role("button", name="Upload a cruise").click()
    send(page, CRUISE.replace(",", ";").replace(".", ","))
    page.get_by_label("Planted").check()
    page.get_by_role("button", name="Continue").click()
    expect(page.get_by_text("This sample meets the 10% rule.")).to_be_visible()
    if javascript:
        assert Axe().run(page).violations_count == 0
    page.get_by_role("button", name="Use this cruise").click()

    expect(page.get_by_label("Basal area")).to_have_value("110.0")
    page.get_by_label("Month of the inventory").select_option("1")
    page.get_by_label("Year of the inventory").fill(year)
    page.get_by_label("Starting year").fill(year)
    page.get_by_label("Stand's age").fill("22")
    page.get_by_label("Site index").fill("65")
    page.get_by_label("Management").select_option("extensive")
    page.get_by_label("Genetic improvement").select_option("first-generation")
    page.get_by_label("Region").select_option("upper-coastal-plain")
    page.get_by_label("Stand origin").select_option("planted-cutover")
    page.get_by_role("button", name="Show the growth projections").click()
    page.locator("[name=confirm]").check()
    page.get_by_role("button", name="Sign the classification").click()
    page.wait_for_url("**/map*")
    db.session.rollback()
    assert project.status is Status.CLASSIFIED


def test_a_long_import_shows_progress_and_moves_on_by_itself(visit, javascript, monkeypatch):
    monkeypatch.setattr(imports, "PATIENCE_SECONDS", 0)
    page = visit(javascript=javascript)
    page.goto("/cruise")
    send(page, "plot,species,dbh,baf\n" + "".join(f"{tree // 10},oak,12,10\n" for tree in range(30_000)))
    expect(page.get_by_role("progressbar")).to_be_visible()
    expect(page.get_by_text("30,000 rows read")).to_be_visible(timeout=120_000)
