"""What happens to the answers that are given while a request is still on its way."""

from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from tests.stands.projects import pending
from tests.support.client import PASSWORD
from tests.years.support import open_update, register_forest


@contextmanager
def on_its_way(page, send, then="continue_"):
    """The request that `send` causes is held until the block ends."""
    held = []
    page.route("**/*", lambda route: held.append(route), times=1)
    send()
    for _ in range(3000):
        if held:
            break
        page.wait_for_timeout(10)
    yield
    getattr(held[0], then)()


def button(page, name):
    return page.get_by_role("button", name=name)


def sell(page, acres):
    page.get_by_label("Acres in Coffee County").fill(acres)
    page.keyboard.press("Tab")


def countersign(page):
    page.get_by_label("I confirm that").check()
    page.get_by_label("Forester's username").fill("fern")
    page.get_by_label("Forester's password").fill(PASSWORD)


@pytest.fixture
def classification(visit, owner, forester):
    page = visit("owen")
    stand = "start_year=2020&start_age=10&species=oak-hickory"
    page.goto(f"/projects/{pending(owner, forester).id}/parcels/1/classify?{stand}")
    return page


@pytest.fixture
def sale(visit, admin, owner, forester):
    forest = register_forest(admin, owner, forester)
    open_update(2008)
    page = visit("owen")
    page.goto(f"{forest.url}/update")
    page.get_by_role("link", name="Parcel 1").first.click()
    page.get_by_role("link", name="Change of ownership").click()
    page.wait_for_load_state()
    sell(page, "15")
    expect(page.locator("#figures")).to_contain_text("on 60.0 acres afterward")
    return page


def test_a_form_takes_no_answers_that_the_page_on_its_way_would_wipe_out(classification):
    page = classification
    with on_its_way(page, button(page, "Show the figures").click):
        expect(page.get_by_label("I confirm that")).to_be_disabled()
        expect(page.locator("[name=start_age]")).to_be_disabled()
    countersign(page)
    button(page, "Sign the classification").click()
    expect(page.locator("main")).to_contain_text("Test Fern signed")


def test_a_stalled_form_can_be_sent_again_with_all_its_answers(classification):
    page = classification
    countersign(page)
    with on_its_way(page, button(page, "Sign the classification").click, then="abort"):
        button(page, "Sign the classification").click()
        expect(page.locator("main")).to_contain_text("Test Fern signed")


def test_a_lost_connection_gives_back_the_fields_and_the_place_of_the_keyboard(classification):
    page = classification
    countersign(page)
    with on_its_way(page, lambda: page.keyboard.press("Enter"), then="abort"):
        expect(page.get_by_label("Forester's password")).not_to_be_focused()
    expect(page.locator("#trouble")).to_contain_text("The connection was lost")
    expect(page.get_by_label("Forester's password")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.locator("main")).to_contain_text("Test Fern signed")


def test_a_figure_being_typed_survives_the_redrawing_of_the_stand_fields(classification):
    page = classification
    page.locator("[name=species]").select_option("loblolly")
    expect(page.locator("[name=drawn_for]")).to_have_value("loblolly")
    with on_its_way(page, lambda: page.locator("[name=origin]").select_option("natural")):
        page.locator("[name=thinned_at]").press_sequentially("1")
    expect(page.locator("[name=drawn_for]")).to_have_value("loblolly/natural")
    page.keyboard.type("5")
    expect(page.locator("[name=thinned_at]")).to_have_value("15")


def test_what_is_ticked_and_typed_under_the_figures_survives_their_recomputation(sale):
    with on_its_way(sale, lambda: sell(sale, "25")):
        sale.get_by_label("close the year with it").check()
        countersign(sale)
    expect(sale.locator("#figures")).to_contain_text("on 50.0 acres afterward")
    button(sale, "Sign the").click()
    expect(sale.get_by_text("The project is up to date")).to_be_visible()


def test_figures_that_had_not_arrived_when_sign_was_pressed_are_not_signed(sale):
    countersign(sale)
    with on_its_way(sale, lambda: sell(sale, "25")):
        button(sale, "Sign the").click()
    expect(sale.locator("main")).to_contain_text("The figures changed after they were shown")
    expect(sale.locator("#figures")).to_contain_text("on 50.0 acres afterward")
