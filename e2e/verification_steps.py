"""What a verifier does in the browser. Each step starts and ends on a revision's page."""

from playwright.sync_api import expect

from e2e.buildings_steps import follow, press
from tests.support.client import PASSWORD


def open_review(page):
    page.goto("/start")
    follow(page, "Verify revision")


def raise_finding(page, subject, text):
    follow(page, "Review the answers and lines")
    page.get_by_role("link", name="Raise a finding on").filter(has_text=subject).first.click()
    page.get_by_label("What is wrong?").fill(text)
    press(page, "Raise the finding")
    expect(page.get_by_text("was sent to the team")).to_be_visible()


def return_for_changes(page, reason):
    follow(page, "Return it for changes")
    page.get_by_label("Reason").fill(reason)
    press(page, "Return it for changes")
    expect(page.get_by_text("It is open for changes again.")).to_be_visible()


def close_finding(page, number):
    follow(page, f"Finding {number}:")
    page.get_by_label("Yes, close the finding").check()
    press(page, "Save")
    expect(page.get_by_text(f"Finding {number} is closed.")).to_be_visible()


def meet_checklist(page, estimate=None):
    follow(page, "Work through the checklist")
    expect(page.get_by_role("button", name="Save the checklist")).to_be_visible()
    for met in page.get_by_label("Met", exact=True).all():
        met.check()
    if estimate is not None:
        page.get_by_label("Your own estimate").fill(str(estimate))
    press(page, "Save the checklist")
    expect(page.get_by_text("The checklist is saved.")).to_be_visible()


def sign_opinion(page, verdict="Positive", statement=""):
    """It may be refused, so the caller says what to expect."""
    follow(page, "Sign an opinion")
    page.get_by_role("radio", name=verdict).check()
    page.get_by_label("Your statement").fill(statement)
    page.get_by_label("Neither I nor my body").check()
    page.get_by_label("Your password").fill(PASSWORD)
    press(page, "Sign the opinion")
