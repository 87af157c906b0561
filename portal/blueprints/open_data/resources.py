"""What every API answer shares: JSON, ETags, query parameters and paging."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import wraps
from hashlib import sha256
from typing import Any, TypeVar
from urllib.parse import urlencode

from flask import Blueprint, Response, abort, request
from sqlalchemy import Select, func, literal, select, tuple_
from sqlalchemy.orm import InstrumentedAttribute

from portal import formats
from portal.blueprints.common.access import LARGEST_ID, public
from portal.files.streams import encode_json
from portal.models.base import db
from portal.registry.context import link, settings
from portal.registry.open_data.shapes import Page

T = TypeVar("T")

blueprint = Blueprint("api", __name__, url_prefix="/api/v1")

PAGE_SIZE = 50


@dataclass(frozen=True)
class Parameter:
    name: str
    description: str
    schema: dict[str, Any]


@dataclass(frozen=True)
class Resource:
    rule: str
    view: Callable[..., object]
    parameters: Sequence[Parameter]


RESOURCES: list[Resource] = []

LIMIT = Parameter(
    "limit", "Items a page.", {"type": "integer", "minimum": 1, "maximum": 500, "default": PAGE_SIZE}
)
PAGING = (LIMIT, Parameter("after", "Where the last page ended. Take it from `next`.", {"type": "string"}))
PROJECT = Parameter(
    "project_id", "Only this project's.", {"type": "integer", "minimum": 1, "maximum": LARGEST_ID}
)


def one_of(name: str, description: str, words: Iterable[str]) -> Parameter:
    return Parameter(name, description, {"type": "string", "enum": list(map(str, words))})


def resource(rule: str, *parameters: Parameter) -> Callable[[Callable[..., T]], Callable[..., T]]:
    """Serve a function's result as JSON. Its docstring and return type go into the OpenAPI document."""

    def register(view: Callable[..., T]) -> Callable[..., T]:
        @wraps(view)
        def answer(**path: int) -> Response:
            _refuse_misspellings([parameter.name for parameter in parameters])
            return cacheable(encode_json(view(**path)), "application/json")

        blueprint.get(rule)(public(answer))
        RESOURCES.append(Resource(rule, view, parameters))
        return view

    return register


def _refuse_misspellings(known: Sequence[str]) -> None:
    """Ignoring a mistyped filter would widen the answer. Unrelated names, such as a cache buster, do no harm."""
    for name in request.args:
        if name not in known and (meant := get_close_matches(name[:40].lower(), known, n=1, cutoff=0.75)):
            abort(400, f"There is no parameter “{name[:40]}”. Did you mean {meant[0]}?")


def cacheable(body: bytes, media_type: str) -> Response:
    """The tag is weak because the same answer may be compressed in several ways."""
    response = Response(body, mimetype=media_type, headers={"Cache-Control": "no-cache"})
    response.set_etag(sha256(body).hexdigest()[:32], weak=True)
    response.make_conditional(request)
    return response


@blueprint.after_request
def _open_to_other_sites(response: Response) -> Response:
    response.headers.update({"Access-Control-Allow-Origin": "*", "Access-Control-Expose-Headers": "ETag"})
    return response


def given(parameter: Parameter) -> Any:
    """A whole number or a listed word from the query string, or the parameter's default."""
    typed, schema = request.args.get(parameter.name, "").strip().lower(), parameter.schema
    if not typed:
        return schema.get("default")
    if "enum" in schema:
        if typed not in schema["enum"]:
            abort(400, f"{parameter.name} must be {formats.listed(schema['enum'], 'or')}.")
        return typed
    if not (re.fullmatch(r"[0-9]{1,10}", typed) and schema["minimum"] <= int(typed) <= schema["maximum"]):
        abort(
            400, f"{parameter.name} must be a whole number from {schema['minimum']} to {schema['maximum']}."
        )
    return int(typed)


def page_of(
    query: Select[*tuple[Any, ...]],
    keys: Sequence[InstrumentedAttribute[int]],
    shape: Callable[..., T],
    total: int | None = None,
) -> Page[T]:
    """Pages follow the keys of the query's first entity, so rows added or removed meanwhile shift nothing."""
    limit, query = given(LIMIT), query.order_by(None)
    if total is None:
        total = db.session.scalar(select(func.count()).select_from(query.subquery())) or 0
    if after := request.args.get("after"):
        if not re.fullmatch("-".join([r"[0-9]{1,18}"] * len(keys)), after):
            abort(400, "after must be taken from the address in next.")
        query = query.where(tuple_(*keys) > tuple_(*(literal(int(part)) for part in after.split("-"))))
    rows = db.session.execute(query.order_by(*keys).limit(limit + 1)).all()
    following = None
    if len(rows) > limit:
        following = _next_address("-".join(str(getattr(rows[limit - 1][0], key.key)) for key in keys))
    return Page([shape(*row) for row in rows[:limit]], total, following)


def _next_address(after: str) -> str:
    here = link(request.path) if settings().base_url else request.base_url
    return f"{here}?{urlencode({**request.args.to_dict(flat=False), 'after': after}, doseq=True)}"
