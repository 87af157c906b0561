"""For the commands that need the database."""

import errno
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from portal import create_app
from portal.errors import Refused, Unavailable
from portal.logs import log_to_stderr
from portal.settings import Settings

if TYPE_CHECKING:
    from flask import Flask

DEMO_PASSWORD = "longleaf-demo-pine"


def address_options(command: Callable[..., Any]) -> Callable[..., Any]:
    host = click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
    return host(
        click.option("--port", type=click.IntRange(1, 65535), default=8000, show_default=True)(command)
    )


@contextmanager
def open_registry(settings: Settings | None = None, *, create: bool = False) -> Iterator["Flask"]:
    """The registry, migrated, in an app context. Unless `create`, a mistyped data folder is an error."""
    settings = settings or Settings.from_environment()
    if not (create or settings.database_url or Path(settings.folder, "registry.sqlite3").exists()):
        raise Refused(f"There is no registry in {settings.folder}. Run `portal init`, or set PORTAL_HOME.")
    try:
        app = create_app(settings)
    except OSError as error:
        raise Unavailable(f"The data folder {settings.folder} cannot be used: {error.strerror}.") from error
    with app.app_context():
        yield app


def serving_at(host: str, port: int) -> Settings:
    settings = Settings.from_environment()
    name = "127.0.0.1" if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    return replace(settings, base_url=settings.base_url or f"http://{name}:{port}")


def demo_settings(settings: Settings) -> Settings:
    """A demo sends no mail. It has a folder of its own, so that it never stands in the way of `portal init`."""
    return replace(settings, home=os.environ.get("PORTAL_HOME") or "demo-data", smtp_host="")


def serve(app: "Flask", host: str, port: int, greeting: str = "") -> None:
    """Listens before it prints, so that whoever reads the address can use it."""
    from waitress.server import create_server

    settings = app.config["SETTINGS"]
    log_to_stderr(settings.log_level)
    try:
        # The app reads the proxy's headers itself, and only if PORTAL_PROXIES says that there is one.
        server = create_server(
            app,
            host=host,
            port=port,
            threads=8,
            clear_untrusted_proxy_headers=False,
            max_request_body_size=8 * app.config["MAX_CONTENT_LENGTH"],
        )
    except (OSError, ValueError) as error:
        taken = getattr(error, "errno", None) == errno.EADDRINUSE
        cause = "it is in use. Choose another with --port" if taken else error
        raise Unavailable(f"Cannot listen on {host}, port {port}: {cause}.") from error
    click.echo(f"{greeting}Serving at {settings.base_url} (Ctrl+C stops it)")
    server.run()
