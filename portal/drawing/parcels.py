"""Parcel boundaries, north up, with a scale bar."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from portal.carbon.outlines import Point, Ring
from portal.drawing import svg
from portal.drawing.svg import EDGE, WIDTH, group, stroked, text

TALLEST = 360
MARGIN = 20
FEET_PER_DEGREE = 363_800  # of latitude, in mid-Georgia; within 0.1% across the state
SCALE_BARS = {feet: f"{feet:,} ft" for feet in (10, 20, 50, 100, 200, 500, 1000, 2000)} | {
    miles * 5280: f"{miles} mi" for miles in (1, 2, 5, 10, 20, 50, 100)
}
MOST_POINTS = 1200
MOST_LABELS = 40
OURS = f'fill="{svg.SAGE}" stroke="{svg.FOREST}"'
OTHERS = f'fill="{svg.AMBER}" fill-opacity=".35" stroke="{svg.SOIL}" stroke-dasharray="5 3"'


@dataclass(frozen=True)
class Shape:
    """`rings` are outlines and holes alike. An `other` shape is another project's, and is dashed."""

    label: str
    rings: list[Ring]
    label_at: Point
    other: bool = False


def parcel_map(title: str, shapes: Sequence[Shape]) -> Markup:
    points = [point for shape in shapes for ring in shape.rings for point in ring]
    if not points:
        return Markup()
    eastings, northings = zip(*points, strict=True)
    west, east, south, north = min(eastings), max(eastings), min(northings), max(northings)
    narrowing = math.cos(math.radians((south + north) / 2))
    across, down = (east - west) * narrowing or 1e-6, north - south or 1e-6
    scale = min((WIDTH - 2 * MARGIN) / across, (TALLEST - 2 * MARGIN) / down)
    left, bottom = (WIDTH - across * scale) / 2, down * scale + 2 * MARGIN

    def place(point: Point) -> Point:
        return left + (point[0] - west) * narrowing * scale, MARGIN + (north - point[1]) * scale

    outlines = _within_budget(
        [[[place(point) for point in ring] for ring in shape.rings] for shape in shapes]
    )
    paths = {False: "", True: ""}
    for shape, rings in zip(shapes, outlines, strict=True):
        paths[shape.other] += f'<path d="{"".join(svg.polyline(ring) + "z" for ring in rings)}"/>'
    layers = [group(look, paths[other]) for other, look in ((False, OURS), (True, OTHERS)) if paths[other]]
    body = [group('fill-rule="evenodd" stroke-width="1" stroke-linejoin="round"', layers)]
    if 1 < len(shapes) <= MOST_LABELS:
        body.append(_labels([(shape.label, place(shape.label_at)) for shape in shapes]))
    body += [_scale_bar(scale / FEET_PER_DEGREE, bottom + 8), _north_arrow(bottom + 8)]
    return svg.drawing("map", title, bottom + 20, body)


def _within_budget(shapes: list[list[Ring]]) -> list[list[Ring]]:
    """Drop ever coarser detail until the drawing is small enough for a slow connection."""
    for spacing in (1.5, 3, 6, 12):
        shapes = [_thinned_rings(rings, spacing) for rings in shapes]
        if sum(len(ring) for rings in shapes for ring in rings) <= MOST_POINTS:
            break
    return shapes


def _thinned_rings(rings: list[Ring], spacing: float) -> list[Ring]:
    thinned = []
    for first, *rest in rings:
        kept = [first]
        for point in rest:
            if math.dist(point, kept[-1]) >= spacing:
                kept.append(point)
        thinned.append(kept)
    # A parcel too small to see at this scale is still marked.
    x, y = rings[0][0]
    return [ring for ring in thinned if len(ring) > 2] or [[(x, y), (x + 3, y), (x + 3, y + 3), (x, y + 3)]]


def _labels(labels: list[tuple[str, Point]]) -> str:
    written: list[tuple[float, float, float]] = []
    words = []
    for label, (x, y) in labels:
        label = svg.shortened(label, 150)
        half = len(label) * svg.LETTER_WIDTH / 2
        x = min(max(x, half), WIDTH - half)
        if all(abs(x - x2) > half + half2 or abs(y - y2) > 14 for x2, y2, half2 in written):
            written.append((x, y, half))
            words.append(text(x, y + 4, label))
    halo = group('stroke="#fff" stroke-width="5" stroke-linejoin="round"', words)
    return group(f'text-anchor="middle" fill="{svg.INK}"', [halo, *words])


def _scale_bar(units_per_foot: float, y: float) -> str:
    feet = max((feet for feet in SCALE_BARS if feet * units_per_foot <= 130), default=min(SCALE_BARS))
    length = feet * units_per_foot
    return stroked(f"M{EDGE} {y - 6:.0f}v6h{length:.1f}v-6", svg.INK) + text(
        EDGE + length + 6, y + 1, SCALE_BARS[feet]
    )


def _north_arrow(y: float) -> str:
    return svg.filled(f"M{WIDTH - 14} {y - 13:.0f}l5 15-5-4-5 4", svg.INK) + text(WIDTH - 34, y + 1, "N")
