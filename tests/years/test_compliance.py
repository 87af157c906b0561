import socket
from datetime import date
from decimal import Decimal as D
from hashlib import sha256

import pytest
from aiosmtpd.controller import Controller

from portal import clock
from portal.errors import Refused
from portal.models.base import db
from portal.models.projects import Kind
from portal.registry import compliance, field_audits
from portal.registry.checks import forest_years
from portal.registry.forests import updates
from tests.proof.support import portal, tamper
from tests.support.client import PASSWORD
from tests.support.people import outbox


def test_due_and_late_follow_from_the_date_with_no_scheduled_job(forest, client):
    seen = {}
    for today in (date(2008, 12, 31), date(2009, 1, 1), date(2009, 7, 31), date(2009, 8, 1)):
        clock.move_to(today)
        counts = compliance.counts()
        seen[today.isoformat()] = (
            counts["due"],
            counts["late"],
            "Example Pines" in client.get("/projects").text,
        )
    assert list(seen.values()) == [(0, 0, True), (1, 0, True), (1, 0, True), (0, 1, False)]
    assert "The update for 2008 was due by July 31, 2009" in client.get(forest.url).text
    forest.standard(2008)
    assert "Example Pines" in client.get("/projects").text


def test_each_reminder_goes_once_and_none_after_filing(plant):
    forest, prompt = plant(), plant(name="Prompt Pines")
    prompt.quiet_until(2009)
    for month, day in [(5, 1), (5, 2), (5, 2), (5, 3), (7, 25), (7, 26), (7, 31), (8, 1)]:
        clock.move_to(date(2009, month, day))
        compliance.send_reminders()
    assert [mail.subject for mail in outbox(forest.owner.email) if "is due" in mail.subject] == [
        "Example Pines: the 2008 update is due in 90 days",
        "Example Pines: the 2008 update is due in 6 days",
    ]


def test_the_command_sends_by_smtp_once_and_is_otherwise_silent(forest):
    received = []

    class Inbox:
        async def handle_DATA(self, server, session, envelope):
            received.append(envelope.content.decode())
            return "250 OK"

    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    server = Controller(Inbox(), hostname="127.0.0.1", port=port, ready_timeout=30)
    server.start()
    smtp = {"PORTAL_SMTP_HOST": "127.0.0.1", "PORTAL_SMTP_PORT": str(port), "PORTAL_SMTP_SECURITY": "none"}
    clock.move_to(date(2009, 7, 1))
    try:
        first, second = portal("remind", **smtp), portal("remind", **smtp)
    finally:
        server.stop()
    assert (first.exit_code, first.output) == (0, f"Reminded {forest.project.reference} Example Pines\n")
    assert (second.exit_code, second.output) == (0, "")
    assert sum("due in 30 days" in message for message in received) == 1


def test_staff_see_who_is_late_and_when_they_were_reminded(forest, admin, login):
    clock.move_to(date(2009, 7, 1))
    compliance.send_reminders()
    clock.move_to(date(2009, 8, 3))
    text = login(admin).get("/admin/compliance").text
    assert "Example Pines" in text and "3 days ago July 1, 2009" in text


def test_a_draw_can_be_repeated_from_its_seed_and_skips_open_audits(plant, admin):
    ids = [plant(name=f"Tract {letter}").project.id for letter in "ABC"]
    drawn = field_audits.draw(admin, Kind.FOREST, 2)
    seed = drawn[0].draw.seed
    ranked = sorted(ids, key=lambda each: sha256(f"{seed}:{each}".encode()).hexdigest())
    assert [audit.project_id for audit in drawn] == ranked[:2]
    assert [audit.project_id for audit in field_audits.draw(admin, Kind.FOREST, 1)] == ranked[2:]
    with pytest.raises(Refused, match="no registered forest project"):
        field_audits.draw(admin, Kind.FOREST, 1)


def test_an_audits_outcome_is_public_and_its_findings_are_not(forest, admin, login, client):
    listing = login(admin).get("/admin/audits")
    assert "from 1 to 1" in listing.submit("Draw the sample", size=2).errors[0]
    form = listing.submit("Draw the sample", size=1).follow("Example Pines")
    answers = {"auditor": "A. Walker", "outcome": "minor", "findings": "Gate code 4471."}
    assert "day of the draw" in form.submit("Record", visited_on="3/2/2008", **answers).errors[0]
    assert "Gate code" in form.submit("Record", visited_on="3/1/2008", **answers).text
    public = client.get(f"{forest.url}/activity").text
    assert "Minor differences" in public and "Gate code" not in public
    assert "Gate code" in login(forest.owner).get(f"{forest.url}/activity").text


def test_a_correction_is_signed_and_shown_beside_the_figure_that_stays(forest, admin, login, client):
    registered = forest.row(2007)
    form = login(admin).get(f"{forest.url}/working").follow("Correct 2007")
    same = form.submit("Check the correction", reason="None.").submit("Sign and publish", password=PASSWORD)
    assert "nothing to correct" in same.errors[0]
    checked = form.submit("Check the correction", acres="60", reason="Fifteen acres are a pond.")
    assert "not right" in checked.submit("Sign and publish", password="wrong").errors[0]
    assert "changed after" in checked.submit("Sign and publish", acres="61", password=PASSWORD).errors[0]
    checked.submit("Sign and publish", password=PASSWORD)

    assert forest.row(2007) == registered
    text = client.get(f"{forest.url}/activity").text
    assert "1,618.47 corrected to 1,294.78" in text and "Fifteen acres are a pond." in text
    assert "1,294.78 tCO2e Corrected from 1,618.47" in client.get(forest.url).text
    assert round(forest.project.stock_tco2e, 2) == D("1294.78")
    assert list(forest_years.problems()) == []

    clock.move_to(date(2009, 3, 1))
    update = login(forest.owner).get(f"{forest.url}/parcels/1/update/2008")
    assert "corrected 2007, but the projection for 2008 still follows" in update.text


def test_a_projection_cannot_be_corrected(forest, admin, login):
    page = login(admin).get(f"/admin{forest.url}/parcels/1/correct/2008")
    assert page.status == 409 and "not a registered year" in page.text


@pytest.mark.parametrize(
    ("sql", "named"),
    [
        ("UPDATE parcel_years SET soil = soil + 1 WHERE year = 2007", "year 2007: soil is 37.500001"),
        ("DELETE FROM parcel_years WHERE year = 2007", "year 2007: the log registers this year"),
        ("UPDATE parcel_years SET registered = true WHERE year = 2008", "year 2008: the records hold"),
        ("UPDATE projects SET stock_tco2e = 1", "headline stock"),
    ],
)
def test_an_edited_registered_year_is_found_and_named(forest, sql, named):
    tamper("parcel_years", sql)
    db.session.rollback()
    assert named in " ".join(forest_years.problems())


def test_a_buyer_reaches_the_participant_without_seeing_their_address(forest, client):
    form = client.get(forest.url).follow("Send an inquiry")
    sent = form.submit("Send inquiry", name="Bea Buyer", email="bea@example.org", message="Is 2007 for sale?")
    mail = outbox(forest.owner.email)[-1]
    assert mail.reply_to == "bea@example.org" and "Is 2007 for sale?" in mail.body
    assert forest.owner.email.encode() not in form.data + sent.data

    updates.set_availability(forest.owner, forest.project, False)
    assert "Send an inquiry" not in client.get(forest.url).text
    assert (
        "not available"
        in form.submit("Send inquiry", name="B", email="b@example.org", message="Hi").errors[0]
    )
