"""Georgia's county lines, from the US Census Bureau's 2016 1:500,000 boundary file (public domain)."""

import json
from functools import cache
from itertools import accumulate

from portal.carbon.shipped import DATA

Point = tuple[float, float]  # longitude, latitude
Ring = list[Point]

STEPS_PER_DEGREE = 100_000


@cache
def county_rings(name: str) -> list[Ring]:
    """A point is in the county when an odd number of these rings surround it."""
    return [
        [
            (x / STEPS_PER_DEGREE, y / STEPS_PER_DEGREE)
            for x, y in zip(accumulate(moves[::2]), accumulate(moves[1::2]), strict=True)
        ]
        for moves in _moves()[name]
    ]


@cache
def _moves() -> dict[str, list[list[int]]]:
    return json.loads((DATA / "county_outlines.json").read_bytes())
