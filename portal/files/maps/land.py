"""Measures land given in longitude and latitude."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cache, reduce

import numpy as np
import shapely
from pyproj import Geod, Transformer

from portal.carbon.outlines import county_rings
from portal.carbon.units import SQUARE_METRES_PER_ACRE, rounded
from portal.drawing.parcels import Shape
from portal.files.counties import MARGIN_METRES, METRES_PER_DEGREE, counties_meeting
from portal.files.maps.outlines import only_areas

# Where neighbors' lines were drawn a little apart, the strip between them is no real overlap.
SLIVER_METRES = 10
SLIVER_ACRES = Decimal("0.1")
SKETCH_DETAIL = 600
CELLS_PER_DEGREE = 50

_EARTH = Geod(ellps="GRS80")


@dataclass(frozen=True)
class Land:
    """`center` is the centroid if that is on the land, else a point that is; each as latitude, longitude."""

    area: shapely.Geometry
    acres: Decimal
    centroid: tuple[Decimal, Decimal]
    center: tuple[Decimal, Decimal]
    counties: dict[str, Decimal]
    notes: tuple[str, ...]

    def holds(self, latitude: Decimal, longitude: Decimal) -> bool:
        return bool(shapely.intersects_xy(self.area, float(longitude), float(latitude)))


def measure(area: shapely.Geometry, notes: tuple[str, ...] = ()) -> Land:
    centroid = _to_degrees(_to_metres(area).centroid)
    center = centroid if area.contains(centroid) else area.point_on_surface()
    return Land(area, acres_of(area), _position(centroid), _position(center), _acres_by_county(area), notes)


def acres_of(area: shapely.Geometry) -> Decimal:
    """On the GRS80 ellipsoid, less holes."""
    square_metres = sum(
        abs(_EARTH.polygon_area_perimeter(*shapely.get_coordinates(ring).T)[0]) * (-1 if is_hole else 1)
        for polygon in only_areas(area).geoms
        for is_hole, ring in enumerate(shapely.get_rings(polygon))
    )
    return rounded(Decimal(square_metres) / SQUARE_METRES_PER_ACRE, 2)


def beyond_georgia(area: shapely.Geometry) -> shapely.Geometry:
    """What lies farther from every county than the generalized lines can explain."""
    if _county_around(area):
        return shapely.MultiPolygon()
    names = counties_meeting(*area.bounds)
    rest = reduce(shapely.difference, map(_county, names), area)
    return rest if rest.is_empty else reduce(shapely.difference, map(_county_with_margin, names), rest)


def overlap_acres(one: shapely.Geometry, other: shapely.Geometry) -> Decimal:
    """The acres that two areas share, leaving out slivers: pieces nowhere wider than SLIVER_METRES."""
    shared = only_areas(one.intersection(other))
    pieces = [piece for piece in shared.geoms if not _to_metres(piece).buffer(-SLIVER_METRES / 2).is_empty]
    acres = acres_of(shapely.MultiPolygon(pieces))
    return acres if acres >= SLIVER_ACRES else Decimal(0)


def sketch(label: str, area: shapely.Geometry) -> Shape:
    """As much of an outline as a drawing can show."""
    west, south, east, north = area.bounds
    simple = only_areas(area.simplify(max(east - west, north - south) / SKETCH_DETAIL))
    rings = [np.round(ring.coords, 6).tolist() for ring in shapely.get_rings(shapely.get_parts(simple))]
    middle = max(simple.geoms, key=lambda part: part.area).point_on_surface()
    return Shape(label, rings, (round(middle.x, 6), round(middle.y, 6)))


def grid_cells(area: shapely.Geometry) -> set[int]:
    """The numbered squares that hold any part's bounding box. Areas that share none cannot overlap."""
    boxes = np.floor(np.add(shapely.bounds(shapely.get_parts(area)), (180, 90, 180, 90)) * CELLS_PER_DEGREE)
    return {
        column * 180 * CELLS_PER_DEGREE + row
        for west, south, east, north in np.unique(boxes, axis=0).astype(int).tolist()
        for column in range(west, east + 1)
        for row in range(south, north + 1)
    }


def metres_from(area: shapely.Geometry, latitude: Decimal, longitude: Decimal) -> float:
    gap = shapely.shortest_line(area, shapely.Point(float(longitude), float(latitude)))
    return _EARTH.geometry_length(gap)


def to_geojson(area: shapely.Geometry) -> str:
    """Outer rings run counterclockwise, as RFC 7946 asks."""
    return shapely.to_geojson(shapely.orient_polygons(area))


def from_geojson(text: str) -> shapely.Geometry:
    return shapely.from_geojson(text)


def _acres_by_county(area: shapely.Geometry) -> dict[str, Decimal]:
    """Largest share first. Land just past the generalized coast or state line goes to the county beside it."""
    if only := _county_around(area):
        return {only: acres_of(area)}
    names = counties_meeting(*area.bounds)
    shares = {name: area.intersection(_county(name)) for name in names}
    acres = {name: acres_of(share) for name, share in shares.items()}
    rest = reduce(shapely.difference, map(_county, names), area)
    for name in sorted(names, key=lambda name: (-acres[name], _county(name).distance(area))):
        if not rest.is_empty:
            acres[name] += acres_of(rest.intersection(_county_with_margin(name)))
            rest = rest.difference(_county_with_margin(name))
    return {name: acres[name] for name in sorted(names, key=lambda name: -acres[name]) if acres[name]}


def _county_around(area: shapely.Geometry) -> str | None:
    """Most land is well inside one county, which spares cutting a detailed outline along any line."""
    hull = area.convex_hull
    return next((name for name in counties_meeting(*area.bounds) if _county(name).contains(hull)), None)


@cache
def _county(name: str) -> shapely.Geometry:
    polygons = (shapely.make_valid(shapely.Polygon(ring)) for ring in county_rings(name))
    return reduce(shapely.symmetric_difference, polygons)


@cache
def _county_with_margin(name: str) -> shapely.Geometry:
    return _county(name).buffer(MARGIN_METRES / METRES_PER_DEGREE)


@cache
def _equal_area() -> Transformer:
    return Transformer.from_crs(4269, 5070, always_xy=True)


def _to_metres(geometry: shapely.Geometry) -> shapely.Geometry:
    return shapely.transform(geometry, _equal_area().transform, interleaved=False)


def _to_degrees(point: shapely.Point) -> shapely.Point:
    return shapely.Point(_equal_area().transform(point.x, point.y, direction="INVERSE"))


def _position(point: shapely.Point) -> tuple[Decimal, Decimal]:
    return rounded(point.y, 5), rounded(point.x, 5)
