import re
from datetime import UTC, date, datetime, timedelta

import pyotp
import pytest

from portal import clock
from portal.errors import Refused
from portal.registry import codes, users
from portal.registry.credits import balances, certificates, issuance, retirements, transfers
from portal.registry.credits.balances import Balance
from portal.registry.documents import standing_of
from tests.credits.support import PRIVATE
from tests.proof.support import portal
from tests.support.people import outbox

BENEFICIARY = "Società Nguyễn"


def to_confirm_retiring(client, quantity):
    form = client.get("/holdings").follow("Retire credits")
    return form.submit("Continue", quantity=quantity, beneficiary=BENEFICIARY, purpose="Travel")


def test_a_retirement_is_confirmed_first_and_a_double_click_retires_once(world, login):
    issued = world.issued()
    confirm = to_confirm_retiring(login(world.owner), 3)
    assert "GCR-00001-2024-000001 to 000003" in confirm.text
    assert confirm.submit("Change the details").value("beneficiary") == BENEFICIARY
    assert balances.balance_of(world.owner, issued) == Balance(held=18)
    assert "You retired 3 credits." in confirm.submit("Retire 3 credits").text
    assert "already sent" in confirm.submit("Retire 3 credits").text
    assert balances.balance_of(world.owner, issued) == Balance(held=15, retired=3)


def test_a_confirmation_left_open_in_another_tab_cannot_retire_other_serials(world, login):
    issued, client = world.issued(), login(world.owner)
    one, other = to_confirm_retiring(client, 3), to_confirm_retiring(client, 3)
    one.submit("Retire 3 credits")
    stale = other.submit("Retire 3 credits")
    assert "changed after you opened" in stale.errors[0]
    assert "000004 to 000006" in stale.text
    assert balances.balance_of(world.owner, issued).retired == 3


@pytest.mark.parametrize("quantity", ["0", "-1", "1.5", "19", "NaN", "1e400", "9" * 30, ""])
def test_a_bad_quantity_gets_a_field_error_and_keeps_the_rest(world, login, quantity):
    world.issued()
    page = to_confirm_retiring(login(world.owner), quantity)
    assert (page.status, page.value("beneficiary")) == (422, BENEFICIARY)
    assert page.soup.select_one("#quantity[aria-invalid]")


def test_page_api_and_pdf_agree_on_a_retirement_made_late_in_georgias_evening(world, client):
    issued = world.issued(1900)
    clock.move_to(datetime(2027, 1, 1, 3, 30, tzinfo=UTC))
    retired = retirements.retire(world.owner, issued, 1234, BENEFICIARY, "Travel")
    page = client.get(f"/credits/transactions/{retired.id}")
    pdf = page.follow("Certificate of retirement")
    status = client.get(f"/verify?code={certificates.of_retirement(retired).code}")
    for text in (page.text, pdf.text, status.text):
        for fact in (
            "1,234 credits",
            "Vintage 2024",
            "December 31, 2026",
            BENEFICIARY,
            "2024-000001 to 001234",
        ):
            assert fact in text
    [item] = [one for one in client.get("/api/v1/transactions").json["items"] if one["id"] == retired.id]
    facts = [item[name] for name in ("quantity", "vintage", "date", "beneficiary")]
    assert facts == [1234, 2024, "2026-12-31", BENEFICIARY]
    assert [
        (one["first"], one["last"], one["status"]) for one in client.get("/api/v1/credits").json["items"]
    ] == [
        (1, 1234, "retired"),
        (1235, 1900, "held"),
        (1901, 2000, "buffer"),
    ]


def test_a_buyer_without_an_account_is_invited_and_a_late_report_is_flagged(world, login, client):
    world.issued()
    form = login(world.owner).get("/holdings").follow("Transfer credits")
    unnamed = form.submit(
        "Continue", quantity=5, recipient="New@Example.org", sold_on=clock.today() - timedelta(11)
    )
    assert "Enter the buyer’s name" in unnamed.errors[0]
    confirm = unnamed.submit("Continue", buyer_name="Noor Buyer")
    assert ("reported late" in confirm.text, users.with_email("new@example.org")) == (True, [])
    confirm.submit("Transfer 5 credits")
    invitation, offer = outbox("new@example.org")
    assert ("/password/" in invitation.body, "5 credits" in offer.subject) == (True, True)
    public = client.get("/credits").text + client.get("/credits/transactions/2").text
    assert "Reported late" in public
    assert "Noor" not in public


def test_a_transfer_to_oneself_is_refused_by_username_or_address(world, login):
    world.issued()
    form = login(world.owner).get("/holdings/1/transfer")
    for myself in (" OWEN ", "owen@example.org"):
        assert form.submit("Continue", quantity=1, recipient=myself).errors == [
            "You cannot transfer credits to yourself."
        ]


def test_a_buyer_finds_the_offer_on_the_start_page_and_nobody_else_can_open_it(world, login):
    issued = world.issued()
    world.offer(issued, 5)
    offer = login(world.buyer).get("/start").follow("Accept or reject 5 credits")
    assert login(world.verifier).get(offer.path).status == 404
    assert login(world.verifier).get("/holdings/1/retire").status == 403
    offer.submit("Accept the credits")
    assert balances.balance_of(world.buyer, issued) == Balance(held=5)


def test_asking_for_an_account_does_not_tell_a_stranger_who_has_one(world, client):
    for email in ("bea@example.org", "new@example.org"):
        answer = client.get("/credits/account").submit("Email me the link", name="Some One", email=email)
        assert f"We have emailed {email}" in answer.text
        assert len(users.with_email(email)) == 1
    assert outbox("bea@example.org")[-1].subject == "You already have an account"


def test_moving_credits_needs_the_one_time_code_of_those_who_use_them(world, client):
    issued, secret = world.issued(), codes.new_secret()
    recovery = codes.turn_on(world.owner, secret, pyotp.TOTP(secret).at(clock.now()))
    client.log_in("owen").submit("Log in", code=recovery[0])
    refused = to_confirm_retiring(client, 3).submit("Retire 3 credits")
    assert "one-time code" in refused.errors[0]
    refused.submit("Retire 3 credits", code=recovery[1])
    assert balances.balance_of(world.owner, issued).retired == 3


def test_a_holding_certificate_follows_its_own_serials(world):
    issued = world.issued()
    world.sell(issued, 5)
    certificate = certificates.of_holding(world.buyer, issued)

    def today():
        standing = standing_of(certificate)
        return standing.state, standing.detail

    world.sell(issued, 4)
    assert today() == ("valid", "Its 5 credits today: 5 still with this holder.")
    assert certificates.of_holding(world.buyer, issued) != certificate
    retirements.retire(world.buyer, issued, 3, BENEFICIARY, "Travel")
    assert today() == ("retired", "Its 5 credits today: 2 still with this holder and 3 retired.")
    world.sell(issued, 6, world.buyer, world.owner)
    assert today() == ("transferred", "Its 5 credits today: 2 held by others and 3 retired.")
    issuance.record_reversal(world.admin, issued, 3, date(2025, 1, 1), "Fire")
    assert today()[1].endswith("lost 3 tCO2e, and the buffer pool is short by 2 credits.")
    with pytest.raises(Refused, match="no credits"):
        certificates.of_holding(world.buyer, issued)


def test_the_owners_start_page_has_every_document_and_each_verifies_offline(world, login, tmp_path):
    issued = world.issued()
    retirements.retire(
        world.owner, issued, 3, f"{BENEFICIARY} and partners " * 7, "Travel and freight. " * 15
    )
    client = login(world.owner)
    start, pem, pdf = client.get("/start"), tmp_path / "registry.pem", tmp_path / "document.pdf"
    for title, words in [
        ("Verification report", "Positive opinion"),
        ("Certificate of issuance", "GCR-00001-2024-000001 to 000018"),
        ("Certificate of holding", "GCR-00001-2024-000004 to 000018"),
        ("Certificate of retirement", "GCR-00001-2024-000001 to 000003"),
    ]:
        document = start.follow(title)
        assert words in document.text
        assert not re.search(
            "|".join([PRIVATE.contact, PRIVATE.address, PRIVATE.email, PRIVATE.phone]), document.text
        )
        assert title == "Verification report" or "Page 1 of 1" in document.text
        pdf.write_bytes(document.data)
        pem.write_bytes(client.get("/registry-certificate.pem").data)
        assert portal("verify", pdf, "--certificate", pem).exit_code == 0


def test_the_public_can_look_up_a_serial_and_see_a_shortfall(world, login, client):
    issued = world.issued()
    retirements.cancel(world.owner, issued, 2, "Another program")
    form = login(world.admin).get("/admin/projects/1").follow("Record a reversal")
    form.submit("Record the reversal", quantity=4, lost_on="3/1/2025", cause="Fire", final=True)
    overview = client.get("/credits")
    assert "The buffer pool is short by 3 credits." in overview.text
    assert "Status today Cancelled" in overview.submit("Look up", serial="gcr-00001-2024-000002").text
    assert "run from 1 to 19" in overview.submit("Look up", serial="GCR-00001-2024-000020").errors[0]


def test_ledger_pages_ask_no_more_of_the_database_as_the_ledger_grows(world, login, statements):
    issued, client = world.issued(100), login(world.owner)
    paths = ["/credits", "/credits/blocks", "/credits/transactions", "/credits/1/50", "/holdings", "/start"]

    def counts_after(rounds):
        for _ in range(rounds):
            retirements.retire(world.owner, issued, 1, "Us", "Travel")
            transfers.reject(world.buyer, world.offer(issued, 99 - rounds * 3))
            world.offer(world.issued(), 1)
        counts = []
        for path in paths:
            with statements() as run:
                assert client.get(path).status == 200
            counts.append(len(run))
        return counts

    assert counts_after(2) == counts_after(6)


def test_a_certificate_whose_credits_were_cancelled_says_so(world):
    issued = world.issued()
    certificate = certificates.of_holding(world.owner, issued)
    retirements.cancel(world.owner, issued, 18, "Another program")
    assert standing_of(certificate).state == "cancelled"


@pytest.mark.parametrize(
    ("name", "warned"),
    [(BENEFICIARY, False), ("Лес № 5 – CO₂™", False), ("الغابات", False), ("산림 Ltd", True)],
)
def test_a_name_that_the_certificate_may_not_print_is_questioned_before_it_is_final(
    world, login, name, warned
):
    world.issued()
    form = login(world.owner).get("/holdings").follow("Retire credits")
    confirm = form.submit("Continue", quantity=1, beneficiary=name, purpose="Travel")
    assert ("empty boxes" in confirm.text) == warned
    assert name in confirm.submit("Retire 1 credit").text


def test_a_range_pasted_with_both_ends_in_full_finds_its_first_credit(world, client):
    world.issued()
    found = client.get("/credits").submit("Look up", serial="GCR-00001-2024-000002 to GCR-00001-2024-000009")
    assert found.path == "/credits/1/2"
