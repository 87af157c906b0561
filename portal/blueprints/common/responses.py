"""How views answer, and what every answer carries."""

import gzip
import logging
import mimetypes
import time
from collections.abc import Iterable
from io import BytesIO
from typing import Any
from urllib.parse import urlsplit

import brotli
from flask import (
    Flask,
    Response,
    flash,
    g,
    make_response,
    render_template,
    send_file,
    stream_with_context,
)
from htmx_flask import request
from werkzeug.utils import secure_filename
from wtforms import Form

logger = logging.getLogger("portal.requests")

SECURITY_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; "
        "frame-ancestors 'none'; object-src 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
}
COMPRESSIBLE = ("text/", "application/json", "application/geo+json", "application/atom+xml")


def wants_partial() -> bool:
    """A boosted form replaces the whole page, and so gets one."""
    return bool(request.htmx) and not request.htmx.boosted


def page(template: str, *, partial: str | None = None, **context: Any) -> Response:
    """The page, or `partial` when htmx asks. A form with errors makes it a 422 with an error summary."""
    failed = next((value for value in context.values() if isinstance(value, Form) and value.errors), None)
    body = render_template(
        partial if partial and wants_partial() else template, failed_form=failed, **context
    )
    return make_response(body, 200 if failed is None else g.get("failure_status", 422))


def go_to(url: str) -> Response:
    if wants_partial():
        return Response(headers={"HX-Redirect": url})
    return Response(status=303 if request.method == "POST" else 302, headers={"Location": url})


def go_back(fallback: str) -> Response:
    came_from = urlsplit(request.referrer or "")._replace(scheme="", netloc="")
    return go_to(local_url(came_from.geturl(), fallback))


def done(message: str, url: str) -> Response:
    flash(message, "success")
    return go_to(url)


def local_url(url: str | None, fallback: str) -> str:
    """`url` if it is a path on this site. Browsers read a backslash as a slash, and skip tabs."""
    if url and url.startswith("/") and not url.startswith("//") and "\\" not in url and url.isprintable():
        return url
    return fallback


def download(content: bytes | Iterable[bytes], name: str, media_type: str | None = None) -> Response:
    """Always an attachment. Chunks are streamed."""
    media_type = media_type or mimetypes.guess_type(name)[0] or "application/octet-stream"
    if isinstance(content, bytes):
        return send_file(BytesIO(content), media_type, as_attachment=True, download_name=name)
    response = Response(stream_with_context(iter(content)), mimetype=media_type)
    response.headers.set("Content-Disposition", "attachment", filename=secure_filename(name))
    return response


def install(app: Flask) -> None:
    app.before_request(_start_timing)
    app.after_request(_finish)


def _start_timing() -> None:
    g.started = time.perf_counter()


def _finish(response: Response) -> Response:
    response.headers.update(SECURITY_HEADERS)
    if request.is_secure:
        response.headers["Strict-Transport-Security"] = "max-age=31536000"
    if response.mimetype == "text/html":
        response.headers.setdefault("Cache-Control", "private, no-cache")
        response.headers.setdefault("Vary", "HX-Request")
    _compress(response)
    # The route's pattern and not the path, which may hold a private link's token.
    route = request.url_rule.rule if request.url_rule else "(no such route)"
    milliseconds = (time.perf_counter() - g.get("started", time.perf_counter())) * 1000
    logger.info("%s %s %d %.0f ms", request.method, route, response.status_code, milliseconds)
    return response


def _compress(response: Response) -> None:
    if (
        response.is_streamed
        or response.direct_passthrough
        or not (response.mimetype or "").startswith(COMPRESSIBLE)
    ):
        return
    response.vary.add("Accept-Encoding")
    encoding = request.accept_encodings.best_match(["br", "gzip"])
    if encoding and (response.content_length or 0) > 500:
        body = response.get_data()
        response.set_data(
            brotli.compress(body, quality=4, lgwin=16)
            if encoding == "br"
            else gzip.compress(body, 9 if len(body) < 32_000 else 6)
        )
        response.headers["Content-Encoding"] = encoding
