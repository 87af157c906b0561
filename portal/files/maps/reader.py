"""Turns an uploaded map into areas in Georgia, or says why it cannot. The format is told from the content."""

import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from io import BytesIO
from pathlib import PurePosixPath
from typing import IO

import numpy as np
import shapely
from pyproj import Transformer
from pyproj.exceptions import ProjError

from portal import formats
from portal.errors import InputError
from portal.files.counties import counties_near
from portal.files.maps import is_picture
from portal.files.maps.geojson import read_geojson
from portal.files.maps.kml import read_kml
from portal.files.maps.land import Land, acres_of, beyond_georgia, measure
from portal.files.maps.outlines import DEGREES, Layer, VertexCount, area_within, decode, only_areas
from portal.files.maps.shapefiles import MOST_BYTES_A_VERTEX, read_shapefile
from portal.settings import Limits

FORMATS = "a zipped shapefile, KML, KMZ or GeoJSON"
COORDINATE_PAIR = re.compile(rb"\d,\s*-?[\d.]+")
SHAPEFILE_START = b"\x00\x00\x27\x0a"
ZIP_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    NotImplementedError,
    OSError,
    ValueError,
    OverflowError,
)


@dataclass(frozen=True)
class Feature:
    name: str
    area: shapely.Geometry
    acres: Decimal
    repaired: bool


@dataclass(frozen=True)
class MapFile:
    """`notes` tell the user what was repaired or left out."""

    features: tuple[Feature, ...]
    notes: tuple[str, ...]

    def land(self, chosen: Iterable[int] | None = None) -> Land:
        """Some of the features, or all, as one piece of land. Ground under two of them counts once."""
        features = self.features if chosen is None else [self.features[place] for place in chosen]
        return measure(only_areas(shapely.union_all([feature.area for feature in features])), self.notes)


def read_map(content: bytes, limits: Limits) -> MapFile:
    layers = _layers(content, limits)
    lines, points = sum(layer.lines for layer in layers), sum(layer.points for layer in layers)
    if sum(len(layer.outlines) for layer in layers) > limits.parcels:
        raise InputError(
            f"The map has more than {limits.parcels:,} areas, which is the limit of parcels in a project. "
            "Export only your own land."
        )
    found = [feature for layer in layers for feature in _features(layer)]
    features = tuple(
        replace(feature, name=feature.name or f"Area {number}")
        for number, feature in enumerate((feature for feature in found if feature.acres), 1)
    )
    if not features:
        raise InputError(_why_no_area(lines, points))
    for feature in features:
        _require_georgia(feature, "The land" if len(features) == 1 else f"“{feature.name}”")
    left_out = {"line": lines, "point": points, "empty shape": len(found) - len(features)}
    return MapFile(features, tuple(_notes(features, left_out)))


def _notes(features: tuple[Feature, ...], left_out: dict[str, int]) -> Iterator[str]:
    if kinds := [formats.counted(count, kind) for kind, count in left_out.items() if count]:
        yield f"Only areas count, so this was left out: {formats.listed(kinds)}."
    if repaired := [f"“{feature.name}”" for feature in features if feature.repaired]:
        yield f"Lines that crossed, or holes that lay outside, were repaired in {formats.listed(repaired)}."


def _layers(content: bytes, limits: Limits) -> list[Layer]:
    vertices = VertexCount(limits.vertices)
    if len(content) > limits.upload_mb * 1_000_000:
        raise InputError(f"The file is larger than {limits.upload_mb} MB, which is the limit.")
    if is_picture(content):
        raise InputError(f"A PDF or picture holds no coordinates. For a boundary, use {FORMATS}.")
    if content.startswith(SHAPEFILE_START):
        raise InputError("This is one part of a shapefile. Zip its .shp, .shx, .dbf and .prj files together.")
    if not content.startswith(b"PK"):
        return [_text_layer(content, vertices)]
    try:
        with zipfile.ZipFile(BytesIO(content)) as archive:
            layers = list(_zipped_layers(archive, limits, vertices))
    except InputError:
        raise
    except ZIP_DAMAGE:
        raise InputError("The zip file is damaged. Zip the map again.") from None
    if not layers:
        raise InputError("The zip file holds no .shp, .kml, .kmz or .geojson file.")
    return layers


def _text_layer(content: bytes, vertices: VertexCount) -> Layer:
    text = decode(content)
    if re.match(r"\s*[{\[]", text):
        return read_geojson(text, vertices)
    if "<gpx" in text[:2000]:
        raise InputError(f"A GPX file holds tracks, which need not be boundaries. Use {FORMATS}.")
    if re.match(r"\s*<", text) and re.search(r"<(\w+:)?(kml|Placemark)\b", text):
        return read_kml(text, vertices)
    raise InputError(
        f"The file is {'not a map that can be read' if content.strip() else 'empty'}. Use {FORMATS}."
    )


def _zipped_layers(
    archive: zipfile.ZipFile, limits: Limits, vertices: VertexCount, share: int = 1
) -> Iterator[Layer]:
    """Each KMZ inside a zip gets a `share` of the limit on unzipped size."""
    if share * sum(member.file_size for member in archive.infolist()) > limits.unzipped_mb * 1_000_000:
        raise InputError(f"The file unzips to more than {limits.unzipped_mb} MB, which is the limit.")
    if any(member.flag_bits & 1 for member in archive.infolist()):
        raise InputError("The zip file has a password. Zip the map again without one.")
    paths = {
        PurePosixPath(member.filename.replace("\\", "/").lower()): member for member in archive.infolist()
    }

    def read(path: PurePosixPath) -> bytes:
        if path not in paths:
            return b""
        # Asking for the stated size keeps a file that lies about it from filling the memory.
        with archive.open(paths[path]) as file:
            return file.read(paths[path].file_size)

    for path, member in sorted(paths.items()):
        if "__macosx" in path.parts or path.name.startswith("."):
            continue
        if path.suffix == ".shp":
            vertices.expect(member.file_size // MOST_BYTES_A_VERTEX)
            prj, dbf = read(path.with_suffix(".prj")), read(path.with_suffix(".dbf"))
            yield read_shapefile(PurePosixPath(member.filename).name, read(path), prj, dbf, vertices)
        elif path.suffix in (".kml", ".geojson"):
            if member.file_size > limits.upload_mb * 1_000_000:
                with archive.open(member) as file:
                    _expect_pairs(file, vertices)
            yield _text_layer(read(path), vertices)
        elif path.suffix == ".kmz" and share == 1:
            with zipfile.ZipFile(BytesIO(read(path))) as inner:
                yield from _zipped_layers(inner, limits, vertices, len(paths) + 1)


def _expect_pairs(file: IO[bytes], vertices: VertexCount) -> None:
    """Counts coordinates a piece at a time, so that a huge layer is refused before it is all in memory."""
    pairs = 0
    while piece := file.read(1_000_000):
        pairs += len(COORDINATE_PAIR.findall(piece))
        vertices.expect(pairs)


def _features(layer: Layer) -> Iterator[Feature]:
    try:
        project = None if layer.crs == DEGREES else Transformer.from_crs(layer.crs, DEGREES, always_xy=True)
    except ProjError:
        raise InputError(
            "The map's coordinate system has no place on the earth. Export it as WGS 84."
        ) from None
    for outline in layer.outlines:
        polygons = outline.polygons
        if project:
            polygons = [[np.column_stack(project.transform(*ring.T)) for ring in rings] for rings in polygons]
        if not all((np.abs(ring) <= (180, 90)).all() for rings in polygons for ring in rings):
            raise InputError(
                "The map's coordinates do not fit its coordinate system: they may be feet or meters where "
                "degrees belong. Export it again as WGS 84 (EPSG:4326), or as a shapefile with its own .prj."
            )
        parts = [area_within(rings) for rings in polygons]
        area = only_areas(shapely.union_all(parts))
        repaired = any(isinstance(part, shapely.MultiPolygon) for part in parts)
        yield Feature(outline.name[:100], area, acres_of(area), repaired)


def _why_no_area(lines: int, points: int) -> str:
    if lines:
        return (
            f"The map has {formats.counted(lines, 'line')} but no area. Draw the boundary with the polygon "
            "tool, not the path or line tool, or convert the line to a polygon."
        )
    if points:
        return f"The map has {formats.counted(points, 'point')} but no area. Draw the boundary as a polygon."
    return "The map has no area in it. Draw the boundary as a polygon, and export it again."


def _require_georgia(feature: Feature, subject: str) -> None:
    beyond = only_areas(beyond_georgia(feature.area))
    if not (acres := acres_of(beyond)):
        return
    spot = beyond.point_on_surface()
    if counties_near(spot.x, spot.y):
        raise InputError("The map gives latitude before longitude. Export it again with longitude first.")
    where = f"outside Georgia, near latitude {spot.y:.3f}, longitude {spot.x:.3f}"
    if acres == feature.acres:
        raise InputError(f"{subject} lies {where}. Only land in Georgia can be registered.")
    raise InputError(
        f"{subject} has {formats.acres(acres)} acres {where}. Cut the outline at the state line."
    )
