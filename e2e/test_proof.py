"""Checking a certificate, and turning on one-time codes, on a small phone."""

import pyotp
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from portal import clock
from tests.stands.projects import registered
from tests.support.client import PASSWORD


def shows(page, heading, javascript=True):
    expect(page.get_by_role("heading", level=1)).to_have_text(heading)
    if javascript:
        assert Axe().run(page).response["violations"] == []
        assert page.evaluate("document.documentElement.scrollWidth") <= 320


def test_a_stranger_checks_a_certificate_and_then_a_changed_copy(admin, owner, forester, visit, javascript):
    project = registered(admin, owner, forester)
    page = visit(javascript=javascript, width=320)
    pdf = page.request.get(f"/projects/{project.id}/certificate.pdf").body()
    for content, verdict in [
        (pdf, "Genuine, and valid today"),
        (pdf.replace(b"%PDF-1.7", b"%PDF-1.6"), "This file was changed after it was signed"),
    ]:
        page.goto("/verify")
        page.get_by_label("PDF").set_input_files(
            {"name": "a.pdf", "mimeType": "application/pdf", "buffer": content}
        )
        page.get_by_role("button", name="Check the PDF").click()
        shows(page, verdict, javascript)
    page.goto("/log")
    shows(page, "Public log", javascript)


def test_a_user_turns_on_codes_and_logs_in_with_a_recovery_code(owner, visit):
    page = visit("owen", width=320)
    page.goto("/account/codes")
    shows(page, "Set up one-time codes")
    app = pyotp.TOTP(page.locator("#key").inner_text().replace(" ", ""))
    page.get_by_label("Code from the app").fill(app.at(clock.now()))
    page.get_by_label("Password").fill(PASSWORD)
    page.keyboard.press("Enter")
    shows(page, "Save your recovery codes")
    recovery_code = page.locator("#recovery-codes").inner_text().split()[0]
    page.get_by_role("button", name="Log out").click()
    page.get_by_label("Username").fill("owen")
    page.get_by_label("Password").fill(PASSWORD)
    page.keyboard.press("Enter")
    shows(page, "Enter your one-time code")
    page.get_by_label("One-time code").fill(recovery_code)
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Log out")).to_be_visible()
