"""Heights for the trees that a cruise did not measure."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, linear_regression

LEAST_MEASURED = 5
BREAST_HEIGHT = 4.5


@dataclass(frozen=True)
class HeightCurve:
    """ln(height − 4.5) = intercept + slope ÷ DBH, and never above the tallest tree measured."""

    intercept: float
    slope: float
    tallest: float
    measured: int

    def height(self, dbh: float) -> float:
        above_breast = min(self.intercept + self.slope / dbh, math.log(self.tallest - BREAST_HEIGHT))
        return BREAST_HEIGHT + math.exp(above_breast)


def fit_heights(measured: Sequence[tuple[float, float]]) -> HeightCurve | None:
    """From (DBH, height) pairs. Where height does not rise with diameter, the curve is level."""
    if len(measured) < LEAST_MEASURED:
        return None
    inverses = [1 / dbh for dbh, _ in measured]
    logs = [math.log(height - BREAST_HEIGHT) for _, height in measured]
    varied = max(inverses) - min(inverses) > 1e-6
    slope = min(linear_regression(inverses, logs).slope, 0.0) if varied else 0.0
    tallest = max(height for _, height in measured)
    return HeightCurve(fmean(logs) - slope * fmean(inverses), slope, tallest, len(measured))
