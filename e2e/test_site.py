"""Accessibility and fit on every kind of page, and the parts of search and the wizard that use htmx."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.support.wizard import PARTICIPANT


def faults_of(page):
    found = [
        f"{violation['id']}: {violation['nodes'][0]['html'][:160]}"
        for violation in Axe().run(page).response["violations"]
    ]
    if page.evaluate("document.documentElement.scrollWidth") > page.viewport_size["width"]:
        found.append("scrolls sideways")
    return found


def test_axe_finds_nothing_on_any_kind_of_page_and_each_fits_320_px(demo, crawled, visit):
    kinds = {}
    for each in crawled:
        if each.html:
            programme = each.kind[1] and each.kind[1][0]
            kinds.setdefault((each.endpoint, programme), each)
    pages = {user: visit(user, width=320) for user in {each.user for each in kinds.values()}}
    faults = {}
    for each in kinds.values():
        pages[each.user].goto(each.url)
        if found := faults_of(pages[each.user]):
            faults[each.user, each.url] = found
    assert len(kinds) > 80
    assert not faults, "\n".join(map(str, faults.items()))


def test_axe_finds_nothing_in_the_wizard_and_errors_take_the_focus(visit):
    page = visit(width=320)
    page.goto("/apply")
    page.get_by_role("button", name="Start the application").click()
    page.wait_for_url("**/step/participant")
    steps = page.url.removesuffix("participant")
    for key in ("participant", "landowner", "project", "eligibility", "parcel-1"):
        page.goto(steps + key)
        page.get_by_role("button", name="Save and continue").click()
        expect(page.locator(".error-summary")).to_be_focused()
        assert faults_of(page) == []


def test_the_wizard_keeps_what_was_typed_through_a_reload_and_a_lost_connection(visit):
    page = visit(width=360)
    page.goto("/apply")
    page.get_by_role("button", name="Start the application").click()
    page.locator("#name").fill("Typed before a reload")
    with page.expect_response("**/*typing=*"):
        page.keyboard.press("Tab")
    page.reload()
    expect(page.locator("#name")).to_have_value("Typed before a reload")

    page.route("**/step/**", lambda route: route.abort())
    for name, value in PARTICIPANT.items():
        page.locator(f"#{name}").fill(value)
    page.keyboard.press("Enter")
    expect(page.locator("#trouble")).to_contain_text("The connection was lost")
    expect(page.locator("#city")).to_have_value("Douglas")
    page.unroute("**/step/**")
    page.get_by_role("button", name="Save and continue").click()
    expect(page.locator("h1")).to_have_text("Who owns the land?")
    expect(page.locator("#trouble")).to_be_hidden()
    page.go_back()
    expect(page.locator("#city")).to_have_value("Douglas")


def test_the_public_searches_saves_and_compares(demo, visit, javascript):
    page = visit(javascript=javascript, width=360)
    page.goto("/projects")
    for count, words in enumerate(("pena", "homeplace o'neal"), 1):
        page.get_by_role("searchbox").fill(words)
        page.keyboard.press("Enter")
        page.wait_for_url(f"**/projects?q={words[:4]}*")
        expect(page.locator(".result")).to_have_count(1)
        page.get_by_role("link", name="+ Compare").click()
        expect(page.locator(".tray")).to_contain_text(f"{count} of 5 chosen")
    page.get_by_role("button", name="Add to favorites").click()
    expect(page.get_by_role("button", name="Remove from favorites")).to_be_visible()
    page.get_by_role("link", name="Compare 2 projects").click()
    expect(page.locator(".comparison thead")).to_contain_text("Peña Old Fields")
    page.goto("/favorites")
    expect(page.locator(".result h3")).to_have_text(["O'Neal Homeplace"])
