"""Every POST needs its CSRF token, and the same form is accepted only once."""

import secrets
from base64 import urlsafe_b64decode, urlsafe_b64encode
from collections.abc import Callable
from hashlib import file_digest
from typing import Any, TypeVar

from flask import Flask, current_app, g, request
from flask_wtf.csrf import CSRFError, generate_csrf, validate_csrf
from wtforms import ValidationError

from portal.registry.transactions import fingerprint, refuse_if_sent

View = TypeVar("View", bound=Callable[..., Any])


def repeatable(view: View) -> View:
    """For a form that does no harm when it is sent twice, such as saving a draft."""
    vars(view)["repeatable"] = True
    return view


def csrf_token() -> str:
    """Masked afresh for each response, so that a compressed page's size tells nothing about it."""
    if "masked_csrf" not in g:
        token = generate_csrf().encode()
        mask = secrets.token_bytes(len(token))
        g.masked_csrf = urlsafe_b64encode(mask + _xor(mask, token)).decode()
    return g.masked_csrf


def install(app: Flask) -> None:
    app.add_template_global(csrf_token)
    app.before_request(_check)


def _check() -> None:
    if request.method in ("GET", "HEAD", "OPTIONS") or request.endpoint is None:
        return
    try:
        masked = urlsafe_b64decode(request.form.get("csrf_token", ""))
        half = len(masked) // 2
        validate_csrf(_xor(masked[:half], masked[half:]).decode())
    except (ValueError, OverflowError, ValidationError):
        raise CSRFError(
            "This page has expired, so nothing was saved. Go back, reload it and try again."
        ) from None
    if not hasattr(current_app.view_functions[request.endpoint], "repeatable"):
        g.submission = _fingerprint_of_form()
        refuse_if_sent(g.submission)


def _fingerprint_of_form() -> str:
    """The masked token is unique to one drawing of the page. Passwords stay out of anything stored."""
    fields = [
        pair for pair in request.form.items(multi=True) if "password" not in pair[0] and pair[0] != "current"
    ]
    files = []
    for _, file in request.files.items(multi=True):
        files.append(file_digest(file.stream, "sha256").hexdigest())  # type: ignore[call-overload]
        file.stream.seek(0)
    return fingerprint(request.path, fields, files)


def _xor(one: bytes, other: bytes) -> bytes:
    return (int.from_bytes(one) ^ int.from_bytes(other)).to_bytes(len(one))
