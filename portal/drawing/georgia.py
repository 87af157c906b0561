"""Maps of the whole state, from outlines simplified in advance by scripts/build_county_data.py."""

import json
import math
from bisect import bisect_left
from collections.abc import Iterable, Mapping
from functools import cache
from typing import TypedDict

from markupsafe import Markup, escape

from portal.carbon.shipped import DATA
from portal.drawing import svg
from portal.drawing.axes import round_step
from portal.drawing.svg import filled, group, stroked, text
from portal.formats import Number, number

HEIGHT = 400
# Only the classes' lightness matters, so the map reads the same in gray.
SHADES = ("#c9e0cf", "#9cc6aa", "#67a980", "#357c52", "#173f2d")
MOST_NAMES = 3


class Paths(TypedDict):
    state: str
    borders: str
    counties: dict[str, str]


def place(latitude: Number, longitude: Number) -> tuple[float, float]:
    """Where a point falls on the map. In mid-Georgia a degree east is 0.84 of a degree north."""
    return 36 + (float(longitude) + 85.61) * 69, 9 + (35.0 - float(latitude)) * 82


def georgia_map(
    title: str, counties: Iterable[str] = (), points: Iterable[tuple[Number, Number]] = ()
) -> Markup:
    """The state with some counties picked out, and a dot at each (latitude, longitude)."""
    chosen = sorted(set(counties) & _paths()["counties"].keys())
    spots = sorted({svg.polyline([place(*point)]) for point in points})
    body = [filled("".join(_paths()["counties"][name] for name in chosen), svg.LEAF)] if chosen else []
    names = (
        [f"{name} County" for name in chosen] if len(chosen) <= MOST_NAMES else [f"{len(chosen)} counties"]
    )
    over = [
        text(392, 24 + row * svg.LINE_HEIGHT, name, 'text-anchor="end"') for row, name in enumerate(names)
    ]
    for color, width in ((svg.INK, 9), (svg.AMBER, 6)) if spots else ():
        over.append(stroked("".join(spots), color, f'stroke-width="{width}" stroke-linecap="round"'))
    return _state(title, body, over)


def county_map(title: str, values: Mapping[str, Number], *, unit: str) -> Markup:
    """Counties shaded in up to five classes of equal width; those with nothing stay pale."""
    present = {
        name: value for name, value in sorted(values.items()) if value > 0 and name in _paths()["counties"]
    }
    most = float(max(present.values(), default=0))
    step = round_step(max(most / len(SHADES), 1))
    limits = [step * count for count in range(1, len(SHADES) + 1) if step * (count - 1) < most]
    shades = [SHADES[math.ceil((rank + 1) * len(SHADES) / len(limits)) - 1] for rank in range(len(limits))]
    classes: list[list[str]] = [[] for _ in limits]
    for name, value in present.items():
        shape = (
            f'<path d="{_paths()["counties"][name]}"><title>{escape(name)}: {number(value)}</title></path>'
        )
        classes[bisect_left(limits, float(value), hi=len(limits) - 1)].append(shape)
    labels = {
        number(limit) if step == 1 else f"Up to {number(limit)}": shade
        for limit, shade in zip(limits, shades, strict=True)
    }
    key = [text(392, 20, unit, 'text-anchor="end"')]
    for row, (label, shade) in enumerate([*reversed(labels.items()), ("None", svg.PALE)]):
        y = 40 + row * svg.LINE_HEIGHT
        key += [svg.swatch(380, y, shade), text(374, y, label, 'text-anchor="end"')]
    return _state(
        title, [group(f'fill="{shade}"', shapes) for shade, shapes in zip(shades, classes, strict=True)], key
    )


def _state(title: str, under: list[str], over: list[str]) -> Markup:
    land = f'<path d="{_paths()["state"]}" fill="{svg.PALE}" stroke="{svg.MUTED}" stroke-linejoin="round"/>'
    borders = stroked(_paths()["borders"], svg.MUTED, 'stroke-width=".5" opacity=".5"')
    return svg.drawing("map", title, HEIGHT, [land, *under, borders, *over])


@cache
def _paths() -> Paths:
    return json.loads((DATA / "georgia_map.json").read_bytes())
