"""The OpenAPI document, made from the routes and the shapes that they return."""

import re
from dataclasses import asdict
from typing import Any, get_type_hints

import msgspec
from flask import Response

from portal.blueprints.common.access import public
from portal.blueprints.open_data.resources import RESOURCES, Resource, blueprint, cacheable
from portal.registry.context import settings
from portal.registry.open_data.shapes import Error

PATH_ARGUMENT = re.compile(r"<int:(\w+)>")


@blueprint.get("/openapi.json")
@public
def openapi() -> Response:
    returned = [get_type_hints(resource.view)["return"] for resource in RESOURCES]
    (error, *schemas), components = msgspec.json.schema_components(
        [Error, *returned], ref_template="#/components/schemas/{name}"
    )
    document = {
        "openapi": "3.1.0",
        "info": {
            "title": f"{settings().registry_name} API",
            "version": "1",
            "description": "The public record, read-only. Fields may be added, but are never renamed or removed.",
        },
        "servers": [{"url": blueprint.url_prefix}],
        "paths": {
            path_of(resource): {"get": _operation(resource, schema, error)}
            for resource, schema in zip(RESOURCES, schemas, strict=True)
        },
        "components": {"schemas": components},
    }
    # The library would write decimals as text. This API writes them as numbers, digit for digit.
    body = msgspec.json.encode(document).replace(b'"type":"string","format":"decimal"', b'"type":"number"')
    return cacheable(body, "application/json")


def path_of(resource: Resource) -> str:
    return PATH_ARGUMENT.sub(r"{\1}", resource.rule)


def _operation(resource: Resource, schema: dict[str, Any], error: dict[str, Any]) -> dict[str, Any]:
    in_path = [
        {"name": name, "in": "path", "required": True, "schema": {"type": "integer"}}
        for name in PATH_ARGUMENT.findall(resource.rule)
    ]
    return {
        "operationId": resource.view.__name__,
        "summary": resource.view.__doc__,
        "parameters": [*in_path, *({"in": "query", **asdict(each)} for each in resource.parameters)],
        "responses": {
            "200": {
                "description": "The answer.",
                "headers": {"ETag": {"schema": {"type": "string"}}},
                "content": {"application/json": {"schema": schema}},
            },
            "304": {"description": "Unchanged since the ETag in If-None-Match."},
            "default": {
                "description": "What went wrong.",
                "content": {"application/json": {"schema": error}},
            },
        },
    }
