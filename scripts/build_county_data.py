"""Rebuilds the shipped county outlines from the Census 1:500,000 cartographic boundary file.

Usage: python scripts/build_county_data.py GEORGIA_COUNTIES.geojson (each feature has a NAME)
"""

import json
import sys
from itertools import pairwise
from pathlib import Path

import shapely
from shapely.geometry import shape

from portal.carbon.outlines import STEPS_PER_DEGREE
from portal.carbon.shipped import DATA
from portal.drawing.georgia import place

SMALLEST_ISLAND = 12
SIMPLIFY_BY = 2.4


def steps(points):
    """The first point, then each move from the one before."""
    whole = [(round(x), round(y)) for x, y in points]
    moves = [(x - last_x, y - last_y) for (last_x, last_y), (x, y) in pairwise(whole)]
    return [whole[0], *(move for move in moves if move != (0, 0))]


def rings(county):
    scaled = shapely.transform(county, lambda points: points * STEPS_PER_DEGREE)
    return [
        [number for move in steps(ring.coords) for number in move]
        for ring in shapely.get_rings(shapely.get_parts(scaled))
    ]


def path(lines):
    texts = []
    for line in lines:
        (x, y), *moves = steps(line.coords)
        if moves:
            texts.append(f"M{x} {y}l" + " ".join(f"{across} {down}" for across, down in moves))
    return "".join(texts).replace(" -", "-")


def small_map(counties):
    placed = [
        shapely.transform(
            county, lambda points: shapely.get_coordinates(shapely.points([place(y, x) for x, y in points]))
        )
        for county in counties.values()
    ]
    large = [
        shapely.MultiPolygon([p for p in shapely.get_parts(c) if p.area > SMALLEST_ISLAND]) for c in placed
    ]
    simple = shapely.coverage_simplify(large, SIMPLIFY_BY)
    state = shapely.union_all(simple)
    borders = shapely.union_all(shapely.boundary(simple)).difference(state.boundary)
    return {
        "state": path(part.exterior for part in shapely.get_parts(state)),
        "borders": path(long_strokes(shapely.get_parts(shapely.line_merge(borders)))),
        "counties": {
            name: path(part.exterior for part in shapely.get_parts(county))
            for name, county in zip(counties, simple, strict=True)
        },
    }


def long_strokes(lines):
    """Join lines end to end, since each lift of the pen costs bytes."""
    waiting = [list(line.coords) for line in lines]
    while waiting:
        stroke = waiting.pop()
        for _ in range(2):
            while following := next((line for line in waiting if stroke[-1] in (line[0], line[-1])), None):
                waiting.remove(following)
                stroke += following[1:] if following[0] == stroke[-1] else following[-2::-1]
            stroke.reverse()
        yield shapely.LineString(stroke)


def write(name, content):
    (DATA / name).write_text(json.dumps(content, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    features = json.loads(Path(sys.argv[1]).read_text())["features"]
    counties = {feature["properties"]["NAME"]: shape(feature["geometry"]) for feature in features}
    write("county_outlines.json", {name: rings(county) for name, county in counties.items()})
    write("georgia_map.json", small_map(counties))
