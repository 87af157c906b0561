"""Charts. Each belongs beside a table of its figures, and is empty when there is nothing to draw."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import cycle, pairwise

from markupsafe import Markup

from portal.drawing import svg
from portal.drawing.axes import BOTTOM, LABELS, TOP, Axes, labelled_years
from portal.drawing.svg import EDGE, LETTER_WIDTH, LINE_HEIGHT, WIDTH, filled, group, stroked, text
from portal.formats import Number, number

# Neighbors differ in lightness as well as hue, so they stay apart in gray and to color-blind readers.
FILLS = (svg.FOREST, svg.SAGE, svg.SOIL, svg.AMBER, svg.SLATE, svg.LEAF)
STROKES = (svg.FOREST, svg.AMBER, svg.SLATE, svg.SOIL, svg.LEAF)
LEGEND = LABELS + 24
BAR = 16


@dataclass(frozen=True)
class Line:
    name: str
    values: Mapping[int, Number]
    projected_from: int | None = None


def stacked_chart(
    title: str,
    years: Sequence[int],
    pools: Mapping[str, Sequence[Number]],
    *,
    unit: str = "tCO2e",
    projected_from: int | None = None,
) -> Markup:
    """A column for each of consecutive years, the first pool lowest. Pools that stay at zero are left out."""
    if not years:
        return Markup()
    colors = {name: color for name, color in zip(pools, cycle(FILLS)) if any(pools[name])}
    levels, tops = [0.0] * len(years), []
    for name in colors:
        levels = [level + float(value) for level, value in zip(levels, pools[name], strict=True)]
        tops.append(levels)
    axes = Axes(levels, unit)
    step = axes.width / len(years)
    body = [_columns(axes, top, color) for top, color in zip(tops, colors.values(), strict=True)][::-1]
    body.append(_gaps(axes, len(years)))
    projected = 0 if projected_from is None else sum(year >= projected_from for year in years)
    if projected:
        colors["Projected"] = svg.MUTED
        body.append(_stripes(axes.right - projected * step, TOP, projected * step, BOTTOM - TOP))
    key, (x, y) = svg.legend(colors, LEGEND) if colors else ("", (0, LABELS))
    labels = ((axes.left + (years.index(year) + 0.5) * step, year) for year in labelled_years(years))
    body += [axes.grid(), axes.along_bottom(labels), key, _stripes(x, y - 11, 12, 12) if projected else ""]
    return svg.drawing("chart", title, y + 10, body)


def column_chart(title: str, columns: Mapping[str, Number], *, unit: str, across: str) -> Markup:
    """Columns with short labels, such as diameter classes. `across` says what the labels are."""
    if not columns:
        return Markup()
    values = [float(value) for value in columns.values()]
    axes = Axes(values, unit)
    step = axes.width / len(columns)
    every = math.ceil((max(map(len, columns)) + 1) * LETTER_WIDTH / step)
    labels = [(axes.left + (place + 0.5) * step, label) for place, label in enumerate(columns)][::every]
    caption = text(axes.left + axes.width / 2, LEGEND - 4, across, 'text-anchor="middle"')
    body = [
        _columns(axes, values, svg.LEAF),
        _gaps(axes, len(values)),
        axes.grid(),
        axes.along_bottom(labels),
    ]
    return svg.drawing("chart", title, LEGEND + 6, [*body, caption])


def line_chart(title: str, lines: Sequence[Line], *, unit: str = "tCO2e") -> Markup:
    """Up to five lines over years, dashed where projected, and numbered when there are several."""
    lines = [line for line in lines if line.values]
    if not lines:
        return Markup()
    several = len(lines) > 1
    axes = Axes((float(value) for line in lines for value in line.values.values()), unit, 24)
    first, last = min(min(line.values) for line in lines), max(max(line.values) for line in lines)

    def x(year: int) -> float:
        return axes.left + axes.width * ((year - first) / (last - first) if last > first else 0.5)

    paths, key, ends = [], [], []
    y = LEGEND
    for place, (line, color) in enumerate(zip(lines, cycle(STROKES)), 1):
        points = [(x(year), axes.y(float(line.values[year]))) for year in sorted(line.values)]
        solid = sum(line.projected_from is None or year < line.projected_from for year in line.values)
        sample = f"M{EDGE} {y - 4}h20"
        paths.append(stroked(sample + (svg.polyline(points[:solid]) if solid else ""), color))
        if solid < len(points):
            paths.append(stroked(svg.polyline(points[max(solid - 1, 0) :]), color, 'stroke-dasharray="3 6"'))
        key.append(text(EDGE + 28, y, svg.shortened(f"{place}. " * several + line.name, WIDTH - 44)))
        ends.append((points[-1][1] + 4, points[-1][0] + 7, place))
        y += LINE_HEIGHT
    if len(paths) > len(lines):
        paths.append(stroked(f"M{EDGE} {y - 4}h21", svg.MUTED, 'stroke-dasharray="3 6"'))
        key.append(text(EDGE + 28, y, "Projected"))
        y += LINE_HEIGHT
    body = [
        axes.grid(),
        axes.along_bottom((x(year), year) for year in labelled_years(range(first, last + 1))),
        group('stroke-width="2.5" stroke-linecap="round"', paths),
        *key,
        *(_end_numbers(ends) if several else ()),
    ]
    return svg.drawing("chart", title, y - 9, body)


def bar_chart(
    title: str, labels: Sequence[str], series: Mapping[str, Sequence[Number]], *, unit: str, places: int = 2
) -> Markup:
    """Under each label, a horizontal bar for each series, with its value, which may be negative."""
    every = [float(value) for values in series.values() for value in values]
    if not every:
        return Markup()
    low, high = min(0, *every), max(0, *every)
    room = WIDTH - 2 * EDGE - 6 - LETTER_WIDTH * max(len(number(value, places)) for value in (low, high))
    scale = room / (high - low or 1)
    zero = round(EDGE - low * scale)
    colors = dict(zip(series, cycle(FILLS)))
    bars, words, axis = dict.fromkeys(series, ""), [], ""
    y: float = 22
    for row, label in enumerate(labels):
        words.append(text(EDGE, y + 16, svg.shortened(label, WIDTH - 2 * EDGE)))
        y += 22
        axis += f"M{zero} {y - 1}v{len(series) * (BAR + 2)}"
        for name, values in series.items():
            length = round(float(values[row]) * scale)
            bars[name] += f"M{zero} {y}h{length}v{BAR}H{zero}"
            words.append(
                text(zero + max(length, 0) + 6, y + 13, number(values[row], places).replace("-", "−"))
            )
            y += BAR + 2
    body = [text(EDGE, 17, unit), *(filled(bars[name], colors[name]) for name in series)]
    body += [stroked(axis, svg.MUTED), group(f'fill="{svg.INK}"', words)]
    if len(series) > 1:
        key, (_, y) = svg.legend(colors, y + 22)
        body.append(key)
    return svg.drawing("chart", title, y + 10, body)


def _columns(axes: Axes, values: Sequence[float], color: str) -> str:
    step = f"h{axes.width / len(values):.2f}"
    # Each rise is relative to the last, which compresses best.
    outline = "".join(f"v{top - last}{step}" for last, top in pairwise(map(axes.y, [0, *values])))
    return filled(f"M{axes.left} {axes.y(0)}{outline}V{axes.y(0)}", color)


def _gaps(axes: Axes, count: int) -> str:
    """One broad dashed stroke cuts a stepped outline into columns, in fewer bytes than a shape each."""
    step = round(axes.width / count, 2)
    gap = round(max(step * 0.18, step - 48), 2)
    dashes = f'stroke-dasharray="{gap} {step - gap:.2f}" stroke-dashoffset="{gap / 2:.1f}"'
    return stroked(
        f"M{axes.left} {(TOP + BOTTOM) // 2}H{axes.right + 1}",
        "#fff",
        f'stroke-width="{BOTTOM - TOP}" {dashes}',
    )


def _stripes(x: float, y: float, width: float, height: float) -> str:
    stripes = f'stroke-width="{width:.0f}" stroke-dasharray="2.5 1.5" opacity=".75"'
    return stroked(f"M{x + width / 2:.0f} {y:.0f}v{height}", "#fff", stripes)


def _end_numbers(ends: list[tuple[int, float, int]]) -> list[str]:
    """Each line's number at its end, moved up where it would cover another."""
    numbers, last_x, last_y = [], 0.0, BOTTOM + LINE_HEIGHT
    for y, x, place in sorted(ends, reverse=True):
        last_x, last_y = x, min(y, last_y - 12) if abs(x - last_x) < 10 else y
        numbers.append(text(last_x, last_y, place))
    return numbers
