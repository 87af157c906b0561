"""The outbox. Mail is queued in its operation's transaction, and sent after it with retries."""

import logging
import mimetypes
import smtplib
import ssl
import threading
from collections.abc import Iterable
from datetime import timedelta
from email.message import EmailMessage
from email.utils import format_datetime, formataddr

from flask import Flask, g
from sqlalchemy import func, select

from portal import clock
from portal.models.base import db
from portal.models.housekeeping import Mail
from portal.models.users import Role, User, UserRole
from portal.parsing import tidy
from portal.registry.context import is_demo, link, settings
from portal.registry.transactions import transaction

logger = logging.getLogger(__name__)

SMTP_TIMEOUT_SECONDS = 10
ROUND_SECONDS = 30
FIRST_RETRY = timedelta(minutes=2)
LONGEST_RETRY = timedelta(hours=6)


def send(
    to: Iterable[User | str],
    subject: str,
    body: str,
    *,
    reply_to: str = "",
    attachment: tuple[str, bytes] | None = None,
) -> None:
    """Queue one message for each address or active user. Call it inside an operation."""
    addresses = [each if isinstance(each, str) else each.email if each.active else "" for each in to]
    operator = settings()
    footer = [operator.registry_name, link("/contacts"), operator.operator_phone]
    footer += ["This comes from a demonstration with fictional data."] * is_demo()
    name, content = attachment or ("", None)
    for address in dict.fromkeys(filter(None, addresses)):
        db.session.add(
            Mail(
                recipient=tidy(address),
                reply_to=tidy(reply_to),
                subject=tidy(subject),
                body=f"{body.strip()}\n\n-- \n" + "\n".join(filter(None, footer)),
                attachment_name=name,
                attachment=content,
            )
        )
        g.mail_queued = True


def administrators() -> list[User]:
    staff = select(User).join(UserRole).where(UserRole.role == Role.ADMINISTRATOR, User.active)
    return list(db.session.scalars(staff.order_by(User.id)))


def failing() -> int:
    return (
        db.session.scalar(select(func.count()).where(Mail.next_try_at.is_not(None), Mail.last_error != ""))
        or 0
    )


def deliver_due() -> int:
    """Try each message whose time has come, and return how many went."""
    sent = 0
    while settings().smtp_host and (mail := _claim_next()):
        try:
            _hand_over(_compose(mail))
        except (OSError, ValueError) as error:
            logger.warning("mail %d was not sent: %s", mail.id, type(error).__name__)
            with transaction():
                mail.last_error = tidy(f"{settings().smtp_host}:{settings().smtp_port}: {error}")
        else:
            sent += 1
            with transaction():
                mail.sent_at, mail.next_try_at, mail.last_error = clock.now(), None, ""
    return sent


def retry_now() -> None:
    with transaction():
        for mail in db.session.scalars(
            select(Mail).where(Mail.next_try_at.is_not(None), Mail.last_error != "")
        ):
            mail.next_try_at = clock.now()
    g.mail_queued = True


def _claim_next() -> Mail | None:
    """Booking the retry first keeps other servers off the message, and covers a crash while sending."""
    due = select(Mail).where(Mail.next_try_at <= clock.now()).order_by(Mail.id).limit(1)
    if db.session.scalar(due) is None:
        return None
    with transaction():
        if mail := db.session.scalar(due):
            mail.next_try_at = clock.now() + min(FIRST_RETRY * 2 ** min(mail.tries, 10), LONGEST_RETRY)
            mail.tries += 1
    return mail


def _compose(mail: Mail) -> EmailMessage:
    sender = settings().operator_email
    message = EmailMessage()
    message["From"] = formataddr((settings().registry_name, sender))
    message["To"] = mail.recipient
    message["Subject"] = mail.subject
    message["Date"] = format_datetime(mail.queued_at)
    message["Message-ID"] = f"<{mail.id}.{mail.queued_at.timestamp()}@{sender.rpartition('@')[2]}>"
    if mail.reply_to:
        message["Reply-To"] = mail.reply_to
    message.set_content(mail.body)
    if mail.attachment:
        kind, subtype = (mimetypes.guess_type(mail.attachment_name)[0] or "application/octet-stream").split(
            "/"
        )
        message.add_attachment(mail.attachment, maintype=kind, subtype=subtype, filename=mail.attachment_name)
    return message


def _hand_over(message: EmailMessage) -> None:
    chosen = settings()
    address = (chosen.smtp_host, chosen.smtp_port)
    with (
        smtplib.SMTP_SSL(*address, timeout=SMTP_TIMEOUT_SECONDS, context=ssl.create_default_context())
        if chosen.smtp_security == "tls"
        else smtplib.SMTP(*address, timeout=SMTP_TIMEOUT_SECONDS)
    ) as server:
        if chosen.smtp_security == "starttls":
            server.starttls(context=ssl.create_default_context())
        if chosen.smtp_username:
            server.login(chosen.smtp_username, chosen.smtp_password)
        server.send_message(message)


class Postman:
    """Empties the outbox on a thread of its own, so that no page waits for the mail server."""

    def __init__(self, app: Flask) -> None:
        self._app = app
        self._bell = threading.Event()
        self._starting = threading.Lock()
        self._thread: threading.Thread | None = None

    def after_request(self, _error: BaseException | None) -> None:
        # Started by a request and not at import, so that it runs in each forked worker.
        with self._starting:
            if self._thread is None:
                self._thread = threading.Thread(target=self._rounds, name="postman", daemon=True)
                self._thread.start()
        if g.get("mail_queued"):
            self._bell.set()

    def _rounds(self) -> None:
        while True:
            self._bell.clear()
            try:
                with self._app.app_context():
                    deliver_due()
            except Exception:
                logger.exception("the outbox could not be read")
            self._bell.wait(ROUND_SECONDS)
