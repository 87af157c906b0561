"""What each format's reader hands on: named outlines, in the file's own coordinates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import CRS

from portal.errors import InputError
from portal.files.tables.delimited import text_encoding
from portal.parsing import tidy

Coordinates = NDArray[np.float64]

DEGREES = CRS.from_epsg(4326)
NAME_FIELDS = (
    "name",
    "parcel",
    "parcel_name",
    "tract",
    "tract_name",
    "stand",
    "stand_name",
    "unit_name",
    "label",
)
# A real outline's sides each come near a few others. A scribble's meet thousands, and take minutes to repair.
MOST_MEETINGS_PER_SIDE = 12


@dataclass(frozen=True)
class Outline:
    """Each polygon is its outer ring, then its holes."""

    name: str
    polygons: list[list[Coordinates]]


@dataclass
class Layer:
    crs: CRS = DEGREES
    outlines: list[Outline] = field(default_factory=list)
    lines: int = 0
    points: int = 0


@dataclass
class VertexCount:
    """Counts across all the layers of one upload."""

    limit: int
    seen: int = 0

    def expect(self, count: int) -> None:
        if self.seen + count > self.limit:
            raise InputError(
                f"The map has more than {self.limit:,} vertices (corner points), which is the limit. "
                "Export only your own land, or simplify its outline."
            )

    def add(self, count: int) -> None:
        self.expect(count)
        self.seen += count


def decode(content: bytes) -> str:
    """Empty if the content is not text."""
    try:
        return content.decode(text_encoding(content))
    except InputError:
        return ""


def name_among(attributes: Mapping[str, object]) -> str:
    by_field = {key.lower(): value for key, value in attributes.items()}
    names = (tidy(str(by_field[key])) for key in NAME_FIELDS if isinstance(by_field.get(key), str | int))
    return next(filter(None, names), "")


def ring(points: Sequence[Sequence[float]]) -> Coordinates:
    """Drops heights, and closes a ring that was left open."""
    flat = np.array([(point[0], point[1]) for point in points], dtype=float).reshape(-1, 2)
    if not (np.abs(flat) < 1e9).all():
        raise ValueError("a coordinate is no number")
    return np.vstack([flat, flat[:1]]) if (flat[:1] != flat[-1:]).any() else flat


def area_within(rings: list[Coordinates]) -> shapely.Geometry:
    """A valid area from a ring and its holes. A “hole” outside the ring is a tract of its own."""
    rings = [points for points in rings if len(points) >= 4]
    if not rings:
        return shapely.Polygon()
    polygon = shapely.Polygon(rings[0], rings[1:])
    if polygon.is_valid:
        return polygon
    _refuse_scribble(rings)
    return only_areas(shapely.make_valid(polygon))


def only_areas(geometry: shapely.Geometry) -> shapely.MultiPolygon:
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return shapely.MultiPolygon([part for part in parts if isinstance(part, shapely.Polygon) and part.area])


def _refuse_scribble(rings: list[Coordinates]) -> None:
    sides = shapely.linestrings(np.vstack([np.stack([points[:-1], points[1:]], axis=1) for points in rings]))
    tree, allowed = shapely.STRtree(sides), MOST_MEETINGS_PER_SIDE * len(sides) + 50_000
    for start in range(0, len(sides), 20):
        allowed -= tree.query(sides[start : start + 20]).shape[1]
        if allowed < 0:
            raise InputError("An outline crosses itself too often to repair. Draw it again as a simple area.")
