"""The main tasks with Tab, Space, Enter and typing, and never the mouse."""

from playwright.sync_api import expect

from tests.credits.support import World
from tests.stands.projects import pending
from tests.support.client import PASSWORD
from tests.support.wizard import PARTICIPANT


def tab_to(page, target):
    target = page.locator(target) if isinstance(target, str) else target
    for _ in range(150):
        if target.first.evaluate("element => element === document.activeElement"):
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"Tab never reached {target}")


def type_in(page, **answers):
    for name, text in answers.items():
        tab_to(page, f"[name='{name}']")
        page.keyboard.type(text)


def tick(page, *names):
    for name in names:
        tab_to(page, f"[name='{name}']")
        page.keyboard.press("Space")


def press(page, button, then):
    tab_to(page, page.get_by_role("button", name=button))
    page.keyboard.press("Enter")
    expect(page.locator("main")).to_contain_text(then)


def test_a_landowner_applies(visit, javascript):
    page = visit(javascript=javascript, width=360)
    page.goto("/apply")
    press(page, "Start the application", "Who is the participant?")
    type_in(page, **PARTICIPANT)
    press(page, "Save and continue", "Who owns the land?")
    tick(page, "same")
    press(page, "Save and continue", "About the project")
    type_in(page, name="Keyboard Pines")
    tick(page, "type", "restricted", "method", "purposes", "available")
    press(page, "Save and continue", "Confirm that the project is eligible")
    tick(page, *(box.get_attribute("name") for box in page.get_by_role("checkbox").all()))
    press(page, "Save and continue", "Where is its center?")
    deed = {"county": "Coffee", "acres": "75", "deed_book": "1", "deed_page": "2"}
    type_in(
        page,
        latitude="31.55",
        longitude="82.85",
        **{f"counties-0-{part}": text for part, text in deed.items()},
    )
    press(page, "Save and continue", "Check your answers")
    tick(page, "true")
    press(page, "Submit the application", "GUID is")


def test_the_focus_survives_a_live_recomputation_and_the_forester_signs(visit, owner, forester):
    address = f"/projects/{pending(owner, forester).id}/parcels/1/classify"
    page = visit("owen")
    page.goto(address)
    type_in(page, start_year="2020", start_age="10")
    tab_to(page, "[name=species]")
    with page.expect_response(lambda response: "oak-hickory" in (response.request.post_data or "")):
        page.keyboard.press("U")
    expect(page.locator("#sign-off")).to_be_visible()
    expect(page.locator("[name=species]")).to_be_focused()
    tick(page, "confirm")
    type_in(page, username="fern", password=PASSWORD)
    press(page, "Sign the classification", "Test Fern signed")


def test_a_holder_retires_credits(visit, admin, owner):
    address = f"/holdings/{World(admin, owner).issued().project_id}/retire"
    page = visit("owen")
    page.goto(address)
    type_in(page, quantity="3", purpose="Travel")
    press(page, "Continue", "000001 to 000003")
    press(page, "Retire 3 credits", "You retired 3 credits.")
