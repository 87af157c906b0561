"""A forest project from /apply to its certificate, as its people would do it."""

import re
from datetime import date
from decimal import Decimal as D

import pytest
from playwright.sync_api import expect

from portal import clock
from portal.carbon.units import tco2e
from tests.stands.examples import EXAMPLE_1
from tests.stands.projects import pending
from tests.support.client import PASSWORD, pdf_text
from tests.support.people import outbox

PARTICIPANT = {
    "name": "Landowner John",
    "street": "12 Private Lane",
    "city": "Douglas",
    "state": "GA",
    "postal_code": "31533",
    "phone": "912 555 0142",
    "email": "john@example.org",
}
COFFEE = {"latitude": "31 32 57", "longitude": "82 50 57"}


@pytest.fixture(autouse=True)
def in_2026(app):
    clock.move_to(date(2026, 10, 1))


def settled(page):
    """htmx moves the focus a moment after it swaps a page in."""
    expect(page.locator(".htmx-swapping, .htmx-settling, .htmx-added")).to_have_count(0)


def answer(page, answers):
    settled(page)
    for name, value in answers.items():
        control = page.locator(f"[name='{name}']")
        if value is True:
            control.check()
        elif page.locator(f"select[name='{name}']").count():
            control.select_option(value)
        else:
            control.fill(value)


def press(page, button, then=None):
    page.get_by_role("button", name=button).click()
    if then:
        expect(page.locator("main")).to_contain_text(then)


def next_step(page):
    heading = page.locator("h1").inner_text()
    press(page, "Save and continue")
    expect(page.locator("h1")).not_to_have_text(heading)
    settled(page)


def deed(place, county, acres, page):
    answers = {"county": county, "acres": acres, "deed_book": "412", "deed_page": page}
    return {f"counties-{place}-{name}": value for name, value in answers.items()}


def apply(page, name, choices, parcels):
    page.goto("/apply")
    page.get_by_label("A forest in Georgia").check()
    press(page, "Start the application", "Who is the participant?")
    answer(page, PARTICIPANT)
    next_step(page)
    answer(page, {"same": True})
    next_step(page)
    answer(page, {"name": name, "parcels": str(len(parcels))})
    for label in (*choices, "Unrestricted", "Carbon sequestration", "Yes"):
        page.get_by_label(re.compile(f"^{label}")).check()
    next_step(page)
    for attestation in page.get_by_role("checkbox").all():
        attestation.check()
    next_step(page)
    for first, *others in parcels:
        answer(page, {**COFFEE, **first})
        for other in others:
            press(page, "Add another county", "To remove this county")
            answer(page, other)
        next_step(page)
    page.get_by_label("true and complete").check()
    press(page, "Submit the application", "GUID is")
    return page.locator("#guid").inner_text()


def accept(staff, guid, forester):
    staff.goto(f"/admin/applications/{guid}")
    answer(staff, {"forester": str(forester.id)})
    press(staff, "Create the project", "Before it can be registered")
    return staff.url


def open_classification(page):
    """As the participant, who has just been invited."""
    invitation = next(mail.body for mail in outbox("john@example.org") if "/password/" in mail.body)
    page.goto(re.search(r"http\S+", invitation)[0])
    for box in page.locator("[type=password]").all():
        box.fill(PASSWORD)
    page.locator("main form button").click()
    expect(page).not_to_have_url(re.compile("/password/"))
    if "/login" in page.url:
        answer(page, {"username": re.search("“(.+)”", invitation)[1], "password": PASSWORD})
        press(page, "Log in")
    page.get_by_role("link", name="Classify").click()
    page.get_by_role("link", name="Classify Parcel 1").click()


def sign_inline(page):
    answer(page, {"confirm": True, "username": "fern", "password": PASSWORD})
    press(page, "Sign the classification", "Test Fern signed")
    page.get_by_role("link", name="Skip for now").click()


def register(staff, address):
    staff.goto(address)
    press(staff, "Record the fee", "$100 received")
    press(staff, "Record the maps as received", "Recorded as received")
    press(staff, "Register the project", "Registered the project")


def downloaded(page, project, link):
    page.goto(f"/projects?q={project.split()[0]}")
    page.get_by_role("link", name=project).first.click()
    with page.expect_download() as download:
        page.get_by_role("link", name=re.compile(link, re.IGNORECASE)).first.click()
    return pdf_text(download.value.path().read_bytes())


def test_example_1_goes_from_application_to_certificate(visit, javascript, admin, forester):
    john, staff = visit(javascript=javascript, width=360), visit("staff", javascript=javascript)
    guid = apply(john, "John's Pines", ["Afforestation", "Default tables"], [[deed(0, "Coffee", "75", "7")]])
    address = accept(staff, guid, forester)
    open_classification(john)
    answer(john, {"start_year": "2007", "start_age": "10", **EXAMPLE_1, "soil": True})
    if not javascript:
        press(john, "Show the figures")
    expect(john.locator("#figures")).to_contain_text("1,618.47")
    sign_inline(john)
    expect(john.locator("main")).to_contain_text("Every parcel is signed")
    register(staff, address)
    certificate = downloaded(visit(javascript=javascript), "John's Pines", "certificate")
    assert re.search(r"end of 2007, its starting year 1,618\.47 tCO2e", certificate)


def test_an_inventory_of_two_parcels_one_across_two_counties_goes_the_same_way(
    visit, javascript, admin, forester
):
    john, staff = visit(javascript=javascript), visit("staff", javascript=javascript)
    parcels = [[deed(0, "Coffee", "60", "7"), deed(1, "Bacon", "40", "8")], [deed(0, "Coffee", "50", "9")]]
    address = accept(
        staff, apply(john, "Cruised Tracts", ["Forest management", "Forest inventory"], parcels), forester
    )
    cruise = {
        "inventory_month": "3",
        "inventory_year": "2024",
        "age": "20",
        "start_year": "2024",
        "origin": "natural",
    }
    cruise |= {
        "trees_per_acre": "400",
        "site_index": "70",
        "basal_area": "110",
        "error_percent": "8",
        "sawtimber": "0",
    }

    def enter(**timber):
        answer(john, {**cruise, **timber})
        john.locator("[name=notes]").focus()
        if not javascript:
            press(john, "Show the growth projections")

    open_classification(john)
    enter(species="slash", route="green-with-bark", pulpwood="50")
    expect(john.locator("#figures")).to_contain_text("12.15 tons of carbon an acre")
    answer(john, {"pulpwood_2025": "12", "sawtimber_2025": "1"})
    john.locator("[name=pulpwood_2026]").focus()
    if not javascript:
        press(john, "Update the totals")
    expect(john.get_by_role("row", name=re.compile("^2025"))).to_contain_text(
        f"{tco2e(D('16.25') * 100):,.2f}"
    )
    if javascript:
        expect(john.locator("[name=pulpwood_2026]")).to_be_focused()
    sign_inline(john)

    john.get_by_role("link", name="Classify Parcel 2").click()
    enter(species="loblolly", route="cubic-feet", pulpwood="1,000")
    expect(john.locator("#figures")).to_contain_text("7.332 tons of carbon an acre")
    press(john, "Send to the forester", "With the forester")
    fern = visit("fern", javascript=javascript)
    fern.get_by_role("link", name="Your sign-off queue").click()
    fern.get_by_role("link", name="Cruised Tracts").click()
    answer(fern, {"confirm": True})
    press(fern, "Sign the classification", "Test Fern signed")

    register(staff, address)
    stock = f"{tco2e((D('12.15') * 100 + D('7.332') * 50) * D('1.25')):,.2f}"
    visitor = visit(javascript=javascript)
    certificate = downloaded(visitor, "Cruised Tracts", "certificate")
    assert f"{stock} tCO2e" in certificate
    assert "150.0 acres in Bacon and Coffee counties" in certificate
    assert "Cubic feet × 62.4 lb × 0.47" in downloaded(visitor, "Cruised Tracts", "verification report")


def test_a_lost_connection_or_a_wrong_password_loses_nothing_at_sign_off(visit, owner, forester):
    project = pending(owner, forester)
    page = visit("owen")
    page.goto(f"/projects/{project.id}/parcels/1/classify")
    answer(page, {"start_year": "2007", "start_age": "10", **EXAMPLE_1, "soil": True})
    expect(page.locator("#figures")).to_contain_text("1,618.47")
    answer(page, {"confirm": True, "username": "fern", "password": "mistyped"})
    page.route("**/classify", lambda route: route.abort())
    press(page, "Sign the classification", "The connection was lost")
    page.unroute("**/classify")
    press(page, "Sign the classification", "password is not right")
    answer(page, {"password": PASSWORD})
    page.keyboard.press("Enter")
    expect(page.locator("main")).to_contain_text("Test Fern signed")


def test_the_estimate_updates_in_place_and_keeps_a_shareable_address(visit):
    page = visit(width=360)
    page.goto("/estimate")
    answer(page, {"acres": "200", "species": "oak-hickory"})
    expect(page.locator("[name=origin]")).to_have_count(0)
    answer(page, {"start_age": "50"})
    page.get_by_label("Forest, or open").check()
    figure = f"{tco2e(D(9700)):,.2f}"
    expect(page.locator("#figures")).to_contain_text(figure)
    page.reload()
    expect(page.locator("#figures")).to_contain_text(figure)
