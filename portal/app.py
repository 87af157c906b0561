"""Wires the portal together."""

import os
from datetime import timedelta
from typing import Any

from argon2 import PasswordHasher
from flask import Flask
from htmx_flask import Htmx
from werkzeug.middleware.proxy_fix import ProxyFix

from portal.blueprints import all_blueprints
from portal.blueprints.common import access, assets, errors, layout, responses, submissions
from portal.logs import log_to_stderr
from portal.registry import database, mail
from portal.settings import Settings

# Room for the rest of a form beside the largest upload.
FORM_BYTES = 1_000_000


class Portal(Flask):
    jinja_environment = layout.Templates  # type: ignore[assignment]


def build_app(settings: Settings | None, config: dict[str, Any]) -> Flask:
    if settings is None:
        settings = Settings.from_environment()
        log_to_stderr(settings.log_level)
    app = Portal("portal", static_folder=None)
    app.config.update(_flask_config(settings), **config)

    database.connect(app, settings, create=True)
    with app.app_context():
        database.migrate()
        values = database.registry_values()
        database.disconnect()
    app.config.update(SECRET_KEY=settings.secret_key or values["secret_key"], DEMO="demo" in values)

    if os.environ.get("FLASK_RUN_FROM_CLI"):
        database.offer_migration_commands(app)
    Htmx(app)
    for part in (responses, access, submissions, errors, layout, assets):
        part.install(app)
    for blueprint in all_blueprints():
        app.register_blueprint(blueprint)
    if settings.smtp_host:
        app.teardown_request(mail.Postman(app).after_request)
    if settings.proxies:
        app.wsgi_app = ProxyFix(app.wsgi_app, x_for=settings.proxies, x_proto=1)  # type: ignore[method-assign]
    return app


def _flask_config(settings: Settings) -> dict[str, Any]:
    largest_request = settings.max_upload_mb * 1_000_000 + FORM_BYTES
    return {
        "SETTINGS": settings,
        "PASSWORD_HASHER": PasswordHasher(),
        "MAX_CONTENT_LENGTH": largest_request,
        # Rows pasted from a spreadsheet arrive as a form field.
        "MAX_FORM_MEMORY_SIZE": largest_request,
        "MAX_FORM_PARTS": 5000,
        "SESSION_COOKIE_SAMESITE": "Lax",
        "SESSION_COOKIE_SECURE": settings.uses_https,
        "REMEMBER_COOKIE_SAMESITE": "Lax",
        "REMEMBER_COOKIE_SECURE": settings.uses_https,
        "REMEMBER_COOKIE_DURATION": timedelta(days=30),
    }
