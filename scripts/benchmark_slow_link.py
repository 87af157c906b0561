"""Times the wizard and the forester's sign-off in Chromium at 50 kbit/s and 800 ms, against a new demo."""

import shutil
import sys
import time
from collections.abc import Callable
from pathlib import Path

from loopback import new_demo
from playwright.sync_api import Page, sync_playwright

from portal.cli._registry import DEMO_PASSWORD

BYTES_A_SECOND = 50_000 // 8
SLOW = {
    "offline": False,
    "latency": 800,
    "downloadThroughput": BYTES_A_SECOND,
    "uploadThroughput": BYTES_A_SECOND,
}
QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync"]  # fmt: skip
PARTICIPANT = {"name": "Example Farm", "street": "1 Example Road", "city": "Douglas", "state": "GA",
               "postal_code": "31533", "phone": "912 555 0100", "email": "farm@example.org"}  # fmt: skip
STAND = {"species": "slash", "origin": "planted-cutover", "site": "medium", "density": "low",
         "management": "intensive", "genetics": "first-generation"}  # fmt: skip


class Stopwatch:
    def __init__(self, page: Page) -> None:
        self.page, self.received = page, []
        self.network = page.context.new_cdp_session(page)
        self.network.send("Network.enable")
        self.network.on(
            "Network.loadingFinished", lambda event: self.received.append(event["encodedDataLength"])
        )

    def time(self, label: str, act: Callable[[], object], until: str) -> None:
        """Only the timed step is slowed, and what went before it has finished."""
        self.page.wait_for_timeout(1000)
        self.network.send("Network.emulateNetworkConditions", SLOW)
        self.received.clear()
        started = time.perf_counter()
        act()
        self.page.wait_for_function(f"() => {until}", polling=20)
        seconds = time.perf_counter() - started
        self.page.wait_for_timeout(500)
        print(f"| {label} | {seconds:.1f} | {sum(self.received) / 1000:.1f} |")
        unlimited = {**SLOW, "latency": 0, "downloadThroughput": -1, "uploadThroughput": -1}
        self.network.send("Network.emulateNetworkConditions", unlimited)

    def press(self, label: str, button: str, then: str) -> None:
        self.time(label, self.page.get_by_role("button", name=button).click, shows(then))


def shows(text: str) -> str:
    return f"document.querySelector('main')?.innerText.includes({text!r})"


def wizard(page: Page) -> None:
    watch = Stopwatch(page)
    watch.time(
        "First visit to `/apply`, nothing cached", lambda: page.goto("/apply"), shows("Apply to register")
    )
    watch.press("Start the application", "Start the application", "Who is the participant?")
    for name, value in PARTICIPANT.items():
        page.fill(f"#{name}", value)
    page.keyboard.press("Tab")
    watch.press("Save a step and see the next", "Save and continue", "Who owns the land?")
    watch.press("Save a step with errors", "Save and continue", "There is a problem")


def sign_off(page: Page) -> None:
    page.goto("/login")
    page.fill("#username", "participant")
    page.fill("#password", DEMO_PASSWORD)
    page.keyboard.press("Enter")
    page.locator(".result", has_text="Sawgrass Corner").get_by_role("link", name="Classify").click()
    watch = Stopwatch(page)
    watch.time("Open a classification", page.locator("a[href$='/1/classify']").first.click, shows("Species"))
    for name, value in STAND.items():
        page.select_option(f"[name={name}]", value)
        page.wait_for_timeout(500)
    page.fill("[name=start_year]", "2020")
    page.fill("[name=start_age]", "10")
    page.keyboard.press("Tab")
    page.wait_for_timeout(1500)
    seal = page.locator("#sign-off [name=seen]").input_value()
    changed = f"document.querySelector('#sign-off [name=seen]').value != {seal!r}"
    watch.time("Recompute the table and chart", lambda: page.select_option("[name=site]", "high"), changed)
    page.check("[name=confirm]")
    page.fill("[name=username]", "forester")
    page.fill("[name=password]", DEMO_PASSWORD)
    watch.press("Sign, and see the next page", "Sign the classification", "Demo Forester signed")


def main() -> None:
    with (
        new_demo([sys.executable, "-m", "portal"], Path(__file__).parents[1]) as port,
        sync_playwright() as playwright,
    ):
        found = shutil.which("chromium-headless-shell") or shutil.which("chromium")
        browser = playwright.chromium.launch(executable_path=found, args=QUIET)
        print("| Step | Seconds | kB received |\n|---|--:|--:|")
        for journey in (wizard, sign_off):
            journey(browser.new_context(base_url=f"http://127.0.0.1:{port}").new_page())


if __name__ == "__main__":
    main()
