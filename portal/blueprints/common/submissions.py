"""Every POST needs its CSRF token, and the same form is accepted only once."""

import re
import secrets
from base64 import urlsafe_b64decode, urlsafe_b64encode
from collections.abc import Callable
from hashlib import file_digest
from typing import Any, TypeVar

from flask import Flask, current_app, g, request, session
from flask_wtf.csrf import CSRFError

from portal.blueprints.common.responses import wants_partial
from portal.registry.transactions import fingerprint, refuse_if_sent

View = TypeVar("View", bound=Callable[..., Any])

TOKEN_BYTES = 24


def repeatable(view: View) -> View:
    """For a form that does no harm when it is sent twice, such as saving a draft."""
    vars(view)["repeatable"] = True
    return view


def csrf_token() -> str:
    """Masked afresh for each response, so that a compressed page's size tells nothing about it."""
    if "masked_csrf" not in g:
        if "csrf_token" not in session:
            session["csrf_token"] = secrets.token_hex(TOKEN_BYTES)
        mask = secrets.token_bytes(TOKEN_BYTES)
        g.masked_csrf = urlsafe_b64encode(mask + _xor(mask, bytes.fromhex(session["csrf_token"]))).decode()
    return g.masked_csrf


def install(app: Flask) -> None:
    app.add_template_global(csrf_token)
    app.before_request(_check)


def _check() -> None:
    if request.method in ("GET", "HEAD", "OPTIONS") or request.endpoint is None:
        return
    if not _is_own_token(request.form.get("csrf_token", "")):
        raise CSRFError("This page has expired, so nothing was saved. Go back, reload it and try again.")
    if not hasattr(current_app.view_functions[request.endpoint], "repeatable"):
        g.submission = _fingerprint_of_form()
        refuse_if_sent(g.submission)


def _is_own_token(sent: str) -> bool:
    if "csrf_token" not in session or not re.fullmatch(r"[A-Za-z0-9_-]{64}", sent):
        return False
    masked = urlsafe_b64decode(sent)
    return secrets.compare_digest(
        _xor(masked[:TOKEN_BYTES], masked[TOKEN_BYTES:]).hex(), session["csrf_token"]
    )


def _fingerprint_of_form() -> str:
    """The masked token is unique to one drawing of the page. Passwords stay out of anything stored."""
    fields = [
        pair for pair in request.form.items(multi=True) if "password" not in pair[0] and pair[0] != "current"
    ]
    files = []
    for _, file in request.files.items(multi=True):
        files.append(file_digest(file.stream, "sha256").hexdigest())  # type: ignore[call-overload]
        file.stream.seek(0)
    # A live recomputation sends the same fields as the save that follows it, and may arrive second.
    return fingerprint(request.path, wants_partial(), fields, files)


def _xor(one: bytes, other: bytes) -> bytes:
    return (int.from_bytes(one) ^ int.from_bytes(other)).to_bytes(len(one))
