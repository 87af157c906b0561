"""The protocol's worked example, from a stranger's application to a retired credit."""

from playwright.sync_api import expect

from e2e import buildings_steps as owner_steps
from e2e import verification_steps as verifier_steps
from e2e.buildings_steps import fill, follow, press, sees
from portal.models.base import db
from portal.models.projects import Kind
from portal.models.users import Role
from portal.registry.verification import bodies
from tests.credits.support import World, faults
from tests.support.client import pdf_text
from tests.support.people import make_user

BUILDING, BODY, BENEFICIARY = "Glulam Pavilion", "Oconee Assurance", "Società Nguyễn"


def downloaded(page, link):
    with page.expect_download() as download:
        follow(page, link)
    return pdf_text(download.value.path().read_bytes())


def test_the_glulam_frame_earns_18_credits_of_which_5_are_sold_and_3_retired(visit, javascript, admin, owner):
    body = bodies.add_body(admin, bodies.Listing(BODY, "ISO 14065", [Kind.BUILDING]))
    bodies.add_verifier(admin, body, make_user("vera", Role.VERIFIER))
    make_user("bea", Role.HOLDER)
    public, staff, seller, verifier, buyer = (
        visit(username, javascript=javascript) for username in (None, "staff", "owen", "vera", "bea")
    )

    owner_steps.apply(public, BUILDING)
    staff.goto("/admin/applications")
    follow(staff, BUILDING)
    press(staff, "Create the project")
    fill(staff, {"Amount received": "250", "Date received": "1/5/2026"})
    press(staff, "Record the fee")

    seller.goto("/start")
    follow(seller, "Work on the claim")
    owner_steps.prepare_claim(seller)
    owner_steps.submit_claim(seller, BODY)

    verifier_steps.open_review(verifier)
    verifier_steps.raise_finding(verifier, "Glulam (project", "Name the edition of the EPD.")
    verifier_steps.return_for_changes(verifier, "See the finding.")

    seller.goto("/start")
    follow(seller, "See what revision 1 needs")
    follow(seller, "Finding 1")
    fill(seller, {"Your answer": "It is the 2020 edition."})
    press(seller, "Send the answer")
    follow(seller, "Make changes")
    owner_steps.change_line(seller, "Glulam", {"Source of the factors": "American Wood Council EPD 2020"})
    owner_steps.submit_claim(seller, BODY)

    verifier_steps.open_review(verifier)
    expect(verifier.locator("ins")).to_contain_text("2020")
    verifier_steps.close_finding(verifier, 1)
    verifier_steps.meet_checklist(verifier)
    verifier_steps.sign_opinion(verifier)
    sees(verifier, "You signed a positive opinion.")

    staff.goto("/start")
    follow(staff, f"Issue credits for {BUILDING}")
    press(staff, "Issue 18 credits")
    sees(staff, "Issued 18 credits to the owner and 1 to the buffer pool.")

    seller.goto("/start")
    certificate = downloaded(seller, "Certificate of issuance")
    for fact in ("18 credits", "GCR-00001-2023-000001 to 000018", "1 credit withheld: GCR-00001-2023-000019"):
        assert fact in certificate
    assert "Name the edition of the EPD." in downloaded(seller, "Verification report")

    follow(seller, "Your credits")
    follow(seller, "Transfer")
    fill(seller, {"Number of credits": "5", "username or email": "bea"})
    press(seller, "Continue")
    press(seller, "Transfer 5 credits")
    sees(seller, "You offered 5 credits")

    buyer.goto("/start")
    follow(buyer, "Accept or reject 5 credits")
    press(buyer, "Accept the credits")
    follow(buyer, "Retire")
    fill(buyer, {"Number of credits": "3", "Beneficiary": BENEFICIARY, "Purpose": "Travel"})
    press(buyer, "Continue")
    buyer.get_by_role("button", name="Retire 3 credits").dblclick()
    expect(buyer.get_by_role("button", name="Retire 3 credits")).to_have_count(0)
    buyer.goto("/start")
    assert BENEFICIARY in downloaded(buyer, "Certificate of retirement")

    public.goto("/credits")
    fill(public, {"Serial number": "GCR-00001-2023-000002"})
    press(public, "Look up")
    sees(public, BENEFICIARY)
    blocks = public.request.get("/api/v1/credits").json()["items"]
    assert [(block["first"], block["last"], block["status"]) for block in blocks] == [
        (1, 3, "retired"),
        (4, 5, "held"),
        (6, 18, "held"),
        (19, 19, "buffer"),
    ]
    db.session.rollback()
    assert faults() == []


def test_a_phone_shows_every_cell_of_the_ledgers_tables(visit, admin, owner):
    World(admin, owner).issued()
    page = visit("staff")
    page.set_viewport_size({"width": 360, "height": 700})
    for path in ("/credits", "/credits/blocks", "/admin/buffer"):
        page.goto(path)
        sees(page, "Mill Hall")
        expect(page.locator("td:not(:visible)")).to_have_count(0)
