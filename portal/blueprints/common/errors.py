"""What a visitor sees when a request cannot be served."""

import logging

from flask import Flask, Response, flash, g, jsonify, make_response, render_template
from htmx_flask import request
from sqlalchemy.exc import DBAPIError, InterfaceError, OperationalError, StatementError
from werkzeug.exceptions import HTTPException, InternalServerError, default_exceptions

from portal.blueprints.common.responses import go_back
from portal.errors import AlreadySent, InputError, NotAllowed, PortalError, TooMany, Unavailable
from portal.models.base import db
from portal.registry.context import settings

logger = logging.getLogger(__name__)

STATUS = {InputError: 422, NotAllowed: 403, TooMany: 429, Unavailable: 503, PortalError: 409}

WORDING = {
    400: ("That request could not be read", "Go back, reload the page and try again."),
    403: (
        "You cannot open this page",
        "It is for other people. If you think it is for you, contact the registry.",
    ),
    404: ("Page not found", "Check the address. A project becomes public only once it is registered."),
    405: ("That cannot be done here", "Go back and use the page's own buttons."),
    409: ("Nothing was changed", ""),
    410: ("No longer on the registry", ""),
    413: ("That is too large", ""),
    422: ("There is a problem", ""),
    429: ("Too many tries", ""),
    500: ("Something went wrong", "The fault is ours and it has been logged. Please try again in a moment."),
    503: ("The registry cannot do that just now", ""),
}
API_ADVICE = {
    404: "Nothing public is at that address. /api/v1/openapi.json lists the routes.",
    405: "The API is read-only. Use GET.",
}


def status_of(error: PortalError) -> int:
    return next(status for kind, status in STATUS.items() if isinstance(error, kind))


def explain(error: StatementError | OSError) -> PortalError:
    """Put a failure of the database or the disk in words. Any other is a fault of ours, and is raised again."""
    cause = error.orig if isinstance(error, StatementError) else error
    if isinstance(cause, PortalError):
        return cause
    if any(
        words in str(cause).lower()
        for words in ("disk is full", "no space left", "disk i/o", "file too large")
    ):
        message = "The registry's disk is full or failing, so nothing was saved. Please try again later."
    elif isinstance(error, OperationalError | InterfaceError):
        message = "The registry's database is not answering. Please try again in a moment; nothing will be done twice."
    else:
        raise error
    logger.error("storage failed: %s", cause)
    return Unavailable(message)


def install(app: Flask) -> None:
    app.register_error_handler(AlreadySent, _already_sent)
    app.register_error_handler(PortalError, _refused)
    app.register_error_handler(StatementError, _storage_failed)
    app.register_error_handler(OSError, _storage_failed)
    app.register_error_handler(HTTPException, _http_error)


def _already_sent(error: AlreadySent) -> Response:
    flash(error.message, "notice")
    return go_back("/start")


def _refused(error: PortalError) -> Response:
    return _answer(status_of(error), error.message)


def _storage_failed(error: StatementError | OSError) -> Response:
    return _refused(explain(error))


def _http_error(error: HTTPException) -> Response:
    status = error.code or InternalServerError.code
    if status == 413:
        return _answer(
            status, f"The limit is {settings().max_upload_mb} MB an upload. Go back and send a smaller file."
        )
    stock_wording = error.description == default_exceptions.get(status, HTTPException).description
    return _answer(status, "" if stock_wording else error.description or "")


def _answer(status: int, message: str) -> Response:
    title, advice = WORDING.get(status, WORDING[400])
    if request.path.startswith("/api/"):
        message = message or API_ADVICE.get(status) or advice or title
        return make_response(jsonify(error={"status": status, "message": message}), status)
    message = message or advice
    if request.htmx:
        # htmx would swap a 422 into the page. This belongs in the banner, above what was typed.
        return Response(f"{title}. {message}", 400 if status == 422 else status, mimetype="text/plain")
    if status >= 500:
        # The page frame must not ask a failing database who is logged in.
        g.plain_frame = True
        try:
            db.session.rollback()
        except DBAPIError:
            db.session().invalidate()
    return make_response(render_template("errors/error.html", title=title, message=message), status)
