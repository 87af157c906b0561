"""What the scripts beside this one share: servers of their own, on loopback."""

import os
import re
import socket
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from urllib.request import ProxyHandler, build_opener

# The caller's environment, without anything that points at a registry or a checkout.
PLAIN = {
    name: value for name, value in os.environ.items() if not re.match("PORTAL_|DATABASE_URL|PYTHONPATH", name)
}


def free_port() -> int:
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return listener.getsockname()[1]


def fetch(port: int, path: str) -> bytes:
    return build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{port}{path}", timeout=120).read()


@contextmanager
def new_demo(portal: Sequence[str], folder: os.PathLike[str]) -> Iterator[int]:
    """Runs `portal demo` in `folder`, with its data in a temporary one, and gives its port."""
    port = free_port()
    with tempfile.TemporaryDirectory() as home:
        variables = PLAIN | {"PORTAL_HOME": home, "PORTAL_LOG_LEVEL": "error"}
        command = [*portal, "demo", "--port", str(port)]
        with subprocess.Popen(command, cwd=folder, env=variables, stdout=subprocess.PIPE) as demo:
            try:
                assert demo.stdout and any(b"Serving at" in line for line in demo.stdout), (
                    "the demo did not start"
                )
                yield port
            finally:
                demo.terminate()
