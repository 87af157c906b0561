from datetime import timedelta
from email.header import decode_header, make_header

import pytest

from portal import clock
from portal.errors import Refused
from portal.registry import applications, mail
from portal.registry.transactions import transaction
from tests.support.people import outbox
from tests.support.wizard import submitted_guid


def test_an_application_reaches_the_registry_by_smtp_with_its_xml(client, admin, mail_server):
    mail_server.start()
    guid = submitted_guid(client, name="Peña Pines")
    assert (mail.deliver_due(), mail.deliver_due()) == (2, 0)
    to_staff, to_applicant = mail_server.received
    assert (to_staff["To"], to_applicant["To"]) == (admin.email, "applicant@example.org")
    assert str(make_header(decode_header(to_staff["Subject"]))) == "New application: Peña Pines"
    assert to_staff.get_payload(1).get_payload(decode=True) == applications.by_guid(guid).xml


def test_a_line_break_in_a_name_adds_no_header(app, mail_server):
    mail_server.start()
    with transaction():
        mail.send(["one@example.org"], "Pines\r\nBcc: other@example.org", "Body")
    mail.deliver_due()
    [message] = mail_server.received
    assert (message["X-RcptTo"], message["Bcc"]) == ("one@example.org", None)


def test_mail_of_an_operation_that_fails_is_never_sent(app):
    with pytest.raises(Refused), transaction():
        mail.send(["one@example.org"], "Subject", "Body")
        raise Refused("No.")
    assert outbox() == []


def test_a_dead_mail_server_stops_nothing_is_shown_to_staff_and_is_caught_up_with(
    client, admin, login, mail_server
):
    assert submitted_guid(client)
    assert mail.deliver_due() == 0
    page = login(admin).get("/start").follow("Look into 2 undelivered emails")
    assert "Connection refused" in page.text
    mail_server.start()
    assert mail.deliver_due() == 0
    clock.move_to(clock.now() + timedelta(minutes=3))
    assert (mail.deliver_due(), mail.failing(), len(mail_server.received)) == (2, 0, 2)


def test_with_no_mail_server_administrators_read_the_outbox(client, admin, login):
    guid = submitted_guid(client)
    assert guid in login(admin).get("/admin/outbox").text
