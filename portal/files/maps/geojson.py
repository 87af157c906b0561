"""GeoJSON: a collection, one feature or a bare geometry, with or without the older `crs` member."""

import json
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from pyproj import CRS
from pyproj.exceptions import CRSError

from portal.errors import InputError
from portal.files.maps.outlines import DEGREES, Coordinates, Layer, Outline, VertexCount, name_among, ring


def read_geojson(text: str, vertices: VertexCount) -> Layer:
    # Counted before parsing, which takes many times the memory of the text.
    vertices.add(_count(r"\[\s*[-\d]", text, vertices.limit))
    vertices.expect(_count(r"[\[{,]", text, vertices.limit * 6) // 6 - vertices.seen)
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"The GeoJSON file is damaged at line {error.lineno}, column {error.colno}."
        ) from None
    except (RecursionError, ValueError):
        raise InputError("The GeoJSON file is damaged.") from None
    if not isinstance(document, dict) or "type" not in document:
        raise InputError("The file is JSON, but not GeoJSON. Export the map as GeoJSON, KML or a shapefile.")
    layer = Layer(_projection(document.get("crs")))
    features = document.get("features") if document["type"] == "FeatureCollection" else [document]
    for number, feature in enumerate(features if isinstance(features, list) else [], 1):
        try:
            if polygons := list(_polygons(feature.get("geometry", feature), layer)):
                layer.outlines.append(Outline(name_among(feature.get("properties") or {}), polygons))
        except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError):
            raise InputError(f"Feature {number} of the GeoJSON file has no readable coordinates.") from None
    return layer


def _count(pattern: str, text: str, enough: int) -> int:
    return sum(1 for _ in islice(re.finditer(pattern, text), enough + 6))


def _polygons(geometry: Any, layer: Layer) -> Iterator[list[Coordinates]]:
    match geometry and geometry["type"]:
        case "Polygon":
            yield [ring(points) for points in geometry["coordinates"]]
        case "MultiPolygon":
            yield from ([ring(points) for points in rings] for rings in geometry["coordinates"])
        case "GeometryCollection":
            for member in geometry["geometries"]:
                yield from _polygons(member, layer)
        case "LineString" | "MultiLineString":
            layer.lines += 1
        case "Point" | "MultiPoint":
            layer.points += 1
        case str(unknown):
            raise ValueError(unknown)


def _projection(crs: object) -> CRS:
    stated = json.dumps(crs)
    if not crs or "CRS84" in stated:
        return DEGREES
    code = re.search(r'(?:EPSG[:/]+(?:[\d.]+[:/])?|"code": "?)(\d{4,6})', stated, re.IGNORECASE)
    try:
        return CRS.from_epsg(code[1] if code else 0)
    except CRSError:
        raise InputError(
            "The GeoJSON file names an unknown coordinate system. Export it as WGS 84."
        ) from None
