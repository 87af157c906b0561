from datetime import date

from playwright.sync_api import expect

from portal import clock
from tests.support.client import PASSWORD
from tests.years.support import open_update, register_forest


def test_one_project_through_seven_years(visit, javascript, admin, owner, forester):
    url = register_forest(admin, owner, forester).url
    page, public = visit(owner.username, javascript=javascript), visit(javascript=javascript)

    def click(name, role="link"):
        page.get_by_role(role, name=name).first.click()

    def open_change(year, name):
        open_update(year)
        page.goto("/start")
        click("Update")
        click("Parcel 1")
        expect(page.locator("tr.current")).to_contain_text(str(year))
        click(name)

    def show_figures(expected):
        if javascript:
            page.keyboard.press("Tab")
        else:
            click("Show the figures", "button")
        expect(page.locator("#figures")).to_contain_text(expected)
        expect(page.locator("#sign-off")).to_be_visible()
        expect(page.locator(".htmx-request")).to_have_count(0)

    def sign_and_close():
        page.get_by_label("close the year with it").check()
        page.get_by_label("I confirm that").check()
        page.get_by_label("Forester's username").fill(forester.username)
        page.get_by_label("Forester's password").fill(PASSWORD)
        if javascript:
            page.route("**/update/**", lambda route: route.abort(), times=1)
            click("Sign the", "button")
            expect(page.locator("#trouble")).to_contain_text("still here")
        click("Sign the", "button")
        expect(page.get_by_text("The project is up to date")).to_be_visible()

    def file_standard(year):
        page.get_by_label("I attest").check()
        click("File the standard update", "button")
        expect(page.get_by_text(f"You filed {year}")).to_be_visible()

    def search_finds():
        public.goto("/projects?q=example")
        return public.locator(f'main a[href="{url}"]').count() > 0

    open_update(2008)
    page.goto("/start")
    click("Update")
    file_standard(2008)

    open_change(2009, "Thinning")
    page.get_by_label("close the year with it").check()
    click("Send to the forester", "button")
    queue = visit(forester.username, javascript=javascript)
    queue.goto("/sign-offs")
    queue.get_by_role("link", name="Parcel 1").click()
    queue.get_by_label("I confirm that").check()
    queue.get_by_role("button", name="Sign the 2009 update").click()
    expect(queue.get_by_text("signed the 2009 update")).to_be_visible()

    open_change(2010, "Harvest or disturbance")
    page.get_by_label("Acres in Coffee County").fill("20")
    page.get_by_label("Type of disturbance").select_option("fire")
    page.get_by_label("What happened?").fill("Lightning, in June.")
    show_figures("on 55.0 acres afterward")
    sign_and_close()

    open_change(2011, "Change of ownership")
    page.get_by_label("Acres in Coffee County").fill("15")
    show_figures("Transferred out")
    sign_and_close()

    clock.move_to(date(2014, 8, 1))
    assert not search_finds()
    page.goto(f"{url}/update")
    file_standard(2012)
    assert not search_finds()
    file_standard(2013)
    assert search_finds()

    open_change(2014, "Switch to forest inventory")
    page.get_by_label("Month of the inventory").select_option("October")
    page.get_by_label("Unit of the timber figures").select_option("green-with-bark")
    typed = {
        "trees_per_acre": 260,
        "site_index": 65,
        "basal_area": 80,
        "error_percent": 8,
        "pulpwood": 50,
        "sawtimber": 0,
    }
    for name, value in typed.items():
        page.locator(f"#{name}").fill(str(value))
    page.get_by_label("How were the figures made?").fill("Thirty prism plots.")
    show_figures("the default tables. The whole difference")
    sign_and_close()

    public.goto(f"{url}/activity")
    registered = public.get_by_role("region", name="Registered years").locator("tbody tr")
    expect(registered).to_have_count(8)
    # 50 green tons are 12.15 tons of carbon an acre; on 40 acres that is 1,616.60 tCO2e.
    expect(registered.last.get_by_role("cell").nth(2)).to_have_text("1,616.60")
    for event in (
        "2009: Thinning",
        "Fire on 20.0 acres",
        "15.0 acres in Coffee County changed owner",
        "2014: Switch",
    ):
        expect(public.locator(".timeline")).to_contain_text(event)
