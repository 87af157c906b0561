import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.handlers import Message

from tests.support.servers import free_port


class MailServer(Message):
    """A real SMTP server on loopback. It is down until it is started."""

    def __init__(self):
        super().__init__()
        self.port, self.received, self._controller = free_port(), [], None

    def handle_message(self, message):
        self.received.append(message)

    def start(self):
        self._controller = Controller(self, hostname="127.0.0.1", port=self.port, ready_timeout=60)
        self._controller.start()

    def stop(self):
        if self._controller:
            self._controller.stop()


@pytest.fixture
def mail_server(configure):
    server = MailServer()
    configure(
        smtp_host="127.0.0.1", smtp_port=server.port, smtp_security="none", operator_email="desk@example.org"
    )
    yield server
    server.stop()
