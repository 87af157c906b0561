"""Esri shapefiles, in whatever projection their .prj file states."""

import struct
import warnings
from io import BytesIO

import shapefile
import shapely
from pyproj import CRS
from pyproj.exceptions import CRSError

from portal.errors import InputError
from portal.files.maps.outlines import (
    Coordinates,
    Layer,
    Outline,
    VertexCount,
    area_within,
    decode,
    name_among,
    ring,
)

AREAS = (shapefile.POLYGON, shapefile.POLYGONZ, shapefile.POLYGONM)
LINES = (shapefile.POLYLINE, shapefile.POLYLINEZ, shapefile.POLYLINEM)
# The most that a vertex can take, with its height, its measure and its share of a record's header.
MOST_BYTES_A_VERTEX = 60
DAMAGE = (shapefile.ShapefileException, struct.error, ValueError, LookupError, TypeError, OverflowError)


def read_shapefile(
    name: str, shp: bytes, prj: bytes | None, dbf: bytes | None, vertices: VertexCount
) -> Layer:
    layer = Layer()
    with warnings.catch_warnings(action="ignore"):
        names = _names(dbf) if dbf else {}
        try:
            for place, shape in enumerate(shapefile.Reader(shp=BytesIO(shp)).iterShapes()):
                vertices.add(len(shape.points) or 1)
                if shape.shapeType in AREAS:
                    ends = [*shape.parts[1:], len(shape.points)]
                    rings = [ring(shape.points[a:b]) for a, b in zip(shape.parts, ends, strict=True)]
                    layer.outlines.append(Outline(names.get(place, ""), _polygons(rings)))
                elif shape.shapeType in LINES:
                    layer.lines += 1
                elif shape.shapeType != shapefile.NULL:
                    layer.points += 1
        except InputError:
            raise
        except DAMAGE:
            raise InputError(f"“{name}” is damaged. Export the shapefile again.") from None
    if layer.outlines:
        layer.crs = _projection(name, prj)
    return layer


def _projection(name: str, prj: bytes | None) -> CRS:
    if not prj or not prj.strip():
        raise InputError(
            f"“{name}” has no .prj file, which says what its coordinates mean (feet, meters or degrees, and "
            "from where). Zip the .prj file with it, or export the map again as KML."
        )
    try:
        return CRS.from_wkt(decode(prj).strip())
    except CRSError:
        raise InputError(f"The .prj file of “{name}” cannot be read. Export the map again.") from None


def _names(dbf: bytes) -> dict[int, str]:
    """Names only label the choices, so a table that cannot be read costs nothing else."""
    for encoding in ("utf-8", "cp1252"):
        try:
            records = shapefile.Reader(dbf=BytesIO(dbf), encoding=encoding).iterRecords()
            return {record.oid: name_among(record.as_dict()) for record in records if record is not None}
        except DAMAGE:
            continue
    return {}


def _polygons(rings: list[Coordinates]) -> list[list[Coordinates]]:
    """Holes are found by nesting, because programs disagree on which way they should wind."""
    rings = [points for points in rings if len(points) >= 4]
    if len(rings) < 2:
        return [rings]
    areas = [area_within([points]) for points in rings]
    sizes, winding = shapely.area(areas), [shapely.LinearRing(points).is_ccw for points in rings]
    tree = shapely.STRtree(areas)
    polygons: dict[int, list[Coordinates]] = {}
    for place in sorted(range(len(rings)), key=lambda place: -sizes[place]):
        around = (
            other
            for other in tree.query(areas[place].point_on_surface(), "within")
            if sizes[other] > sizes[place]
            and (winding[other] != winding[place] or areas[other].covers(areas[place]))
        )
        parent = min(around, key=sizes.__getitem__, default=None)
        polygons.setdefault(parent if parent in polygons else place, []).append(rings[place])
    return list(polygons.values())
