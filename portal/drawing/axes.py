"""The plotting area of a chart, with round-numbered gridlines and labels along the bottom."""

import math
from collections.abc import Iterable, Sequence

from portal.drawing.svg import EDGE, INK, LETTER_WIDTH, MUTED, WIDTH, group, stroked, text

TOP = 32
BOTTOM = 200
LABELS = BOTTOM + 18


class Axes:
    def __init__(self, values: Iterable[float], unit: str, right_margin: int = 18) -> None:
        every = [0.0, *values]
        low, high = min(every), max(every)
        step = round_step((high - low) / 5 or 1)
        first, last = math.floor(low / step), math.ceil(high / step)
        self.ticks = [count * step for count in range(first, max(last, first + 1) + 1)]
        self.labels = _tick_labels(self.ticks, step)
        self.unit = unit
        self.left = round(EDGE + 5 + max(map(len, self.labels)) * LETTER_WIDTH)
        self.right = WIDTH - right_margin
        self.width = self.right - self.left

    def y(self, value: float) -> int:
        return round(BOTTOM - (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0]) * (BOTTOM - TOP))

    def grid(self) -> str:
        lines = "".join(f"M{self.left} {self.y(tick)}H{self.right}" for tick in self.ticks)
        labels = (
            text(self.left - 5, self.y(tick) + 4, label)
            for tick, label in zip(self.ticks, self.labels, strict=True)
        )
        return (
            stroked(lines, INK, 'opacity=".12"')
            + stroked(f"M{self.left} {self.y(0)}H{self.right}", MUTED)
            + text(EDGE, 17, self.unit)
            + group('text-anchor="end"', labels)
        )

    def along_bottom(self, labels: Iterable[tuple[float, object]]) -> str:
        return group('text-anchor="middle"', (text(x, LABELS, label) for x, label in labels))


def round_step(least: float) -> float:
    """The smallest of 1, 2, 5, 10, 20 ... that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * (1 - 1e-9))


def labelled_years(years: Sequence[int]) -> list[int]:
    step = max(round(round_step(len(years) / 7)), 1)
    return [year for year in years if year % step == 0]


def _tick_labels(ticks: list[float], step: float) -> list[str]:
    divisor, suffix = (1e6, "M") if max(map(abs, ticks)) >= 2e6 else (1, "")
    places = max(0, -math.floor(math.log10(step / divisor)))
    return [f"{tick / divisor:,.{places}f}{suffix}".replace("-", "−") if tick else "0" for tick in ticks]
