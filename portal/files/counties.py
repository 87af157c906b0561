"""Georgia's 159 counties: their names, and which of them holds a point."""

import math
import re
from decimal import Decimal
from itertools import pairwise

from portal.carbon.outlines import Point, county_rings
from portal.carbon.shipped import shipped_rows
from portal.parsing import fold

# The county lines are generalized, so a point this close to one may be on either side of it.
MARGIN_METRES = 500
METRES_PER_DEGREE = 111_000

_ROWS = {row["name"]: row for row in shipped_rows("counties.csv")}
_BOXES = {
    name: [float(row[side]) for side in ("min_lon", "min_lat", "max_lon", "max_lat")]
    for name, row in _ROWS.items()
}

COUNTY_NAMES = tuple(sorted(_ROWS, key=str.lower))


def _key(text: str) -> str:
    words = re.sub(r"(\s+(county|co))?(\s+(ga|georgia))?$", "", " ".join(re.findall(r"\w+", fold(text))))
    return words.replace(" ", "")


_BY_KEY = {_key(name): name for name in COUNTY_NAMES}


def county_named(text: str) -> str | None:
    """The proper name for “de kalb”, “BEN HILL COUNTY” or “Ware Co., GA”."""
    return _BY_KEY.get(_key(text))


def inside_point(name: str) -> tuple[Decimal, Decimal]:
    """The latitude and longitude of a point well inside the county."""
    return Decimal(_ROWS[name]["inside_lat"]), Decimal(_ROWS[name]["inside_lon"])


def counties_near(latitude: Decimal | float, longitude: Decimal | float) -> list[str]:
    """The county that holds the point, then any within the margin, nearest first. Empty outside Georgia."""
    x, y = float(longitude), float(latitude)
    distances = {name: _metres_to(name, (x, y)) for name in counties_meeting(x, y, x, y)}
    return sorted((name for name in distances if distances[name] <= MARGIN_METRES), key=distances.__getitem__)


def counties_meeting(west: float, south: float, east: float, north: float) -> list[str]:
    """The counties that could reach into a box of degrees."""
    slack = 2 * MARGIN_METRES / METRES_PER_DEGREE
    return [
        name
        for name, (left, bottom, right, top) in _BOXES.items()
        if left - slack <= east and west <= right + slack and bottom - slack <= north and south <= top + slack
    ]


def _metres_to(county: str, point: Point) -> float:
    x, y = point
    narrowing = math.cos(math.radians(y))
    inside, nearest = False, math.inf
    for ring in county_rings(county):
        # Measured from the point itself, in degrees of latitude.
        for (x1, y1), (x2, y2) in pairwise(((east - x) * narrowing, north - y) for east, north in ring):
            across, up = x2 - x1, y2 - y1
            if (y1 > 0) != (y2 > 0) and x1 - y1 * across / up > 0:
                inside = not inside
            along = min(max(-(x1 * across + y1 * up) / (across**2 + up**2), 0), 1)
            nearest = min(nearest, math.hypot(x1 + along * across, y1 + along * up))
    return 0 if inside else nearest * METRES_PER_DEGREE
