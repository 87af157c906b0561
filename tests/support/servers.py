"""Real server processes on loopback, and a visitor who reaches them over HTTP."""

import http.client
import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from random import Random

from werkzeug import Request, Response
from werkzeug.test import Client as WsgiClient

from portal.registry.context import settings
from tests.support.client import Client

ROOT = Path(__file__).parents[2]
PATIENCE_SECONDS = 120


def free_port():
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return listener.getsockname()[1]


def wait_until(ready):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (result := ready()):
        assert time.monotonic() < deadline, "waited too long"
        time.sleep(0.05)
    return result


def environment(**changes):
    """For another process on the test app's database."""
    return {**os.environ, "PORTAL_HOME": settings().home, "DATABASE_URL": settings().database_url, **changes}


@contextmanager
def gunicorn(log, **variables):
    port = free_port()
    options = [
        "--workers",
        "2",
        "--threads",
        "4",
        "--preload",
        "--no-control-socket",
        "--bind",
        f"127.0.0.1:{port}",
    ]
    with log.open("ab") as output:
        server = subprocess.Popen(
            [sys.executable, "-m", "gunicorn", *options, "wsgi:app"],
            cwd=ROOT,
            env=environment(**variables),
            stderr=output,
        )
    server.port = port
    try:
        wait_until(lambda: server.poll() is not None or workers_of(server))
        assert server.poll() is None, log.read_text()
        yield server
    finally:
        server.terminate()
        server.wait()


@contextmanager
def portal_serve():
    port = free_port()
    command = [sys.executable, "-m", "portal", "serve", "--port", str(port)]
    with subprocess.Popen(
        command, cwd=ROOT, env=environment(PORTAL_LOG_LEVEL="error"), stdout=subprocess.PIPE
    ) as server:
        server.port = port
        try:
            assert any(b"Serving at" in line for line in server.stdout)
            yield server
        finally:
            server.terminate()


def workers_of(server):
    listed = subprocess.run(["pgrep", "-P", str(server.pid)], capture_output=True, text=True, check=False)
    return [int(pid) for pid in listed.stdout.split()]


class Remote(Client):
    """Each request goes to any one of the servers. One that gets no answer is sent again, as a person would."""

    def __init__(self, *servers, seed=0):
        self.http = WsgiClient(Request.application(self._forward))
        self.ports, self._random = [server.port for server in servers], Random(seed)
        self.statuses, self.resent = [], 0

    def _forward(self, request):
        for _ in range(20):
            connection = http.client.HTTPConnection(
                "127.0.0.1", self._random.choice(self.ports), timeout=PATIENCE_SECONDS
            )
            try:
                connection.request(
                    request.method, request.full_path, request.get_data(), dict(request.headers)
                )
                answer = connection.getresponse()
                response = Response(answer.read(), answer.status, answer.getheaders())
            except (ConnectionError, http.client.HTTPException):
                self.resent += 1
            else:
                self.statuses.append(answer.status)
                return response
            finally:
                connection.close()
        raise AssertionError(f"no answer from {request.path}")
