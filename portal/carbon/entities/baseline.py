"""The optional 100-year projection of an entity's stocks (Part V)."""

from dataclasses import dataclass
from decimal import Decimal

from portal.carbon.forests.projection import every_year
from portal.errors import InputError

SPAN_YEARS = 100
REVISION_PERCENT = 10


@dataclass(frozen=True)
class BaselinePoint:
    year: int
    tons_c: Decimal


@dataclass(frozen=True)
class Baseline:
    """`drawn_up_for` is the first report year that is held against this version."""

    objectives: str
    practices: str
    model: str
    points: tuple[BaselinePoint, ...]
    drawn_up_for: int

    def tons_c_in(self, year: int) -> Decimal | None:
        """Models report every five or ten years; the years between lie on a straight line."""
        return every_year({point.year: point.tons_c for point in self.points}).get(year)


def check_span(points: tuple[BaselinePoint, ...], year: int) -> None:
    """`points` are in order of year, and must include the report year."""
    first, last = points[0].year, points[-1].year
    if last - first + 1 < SPAN_YEARS:
        raise InputError(f"The projection runs from {first} to {last}. It must cover {SPAN_YEARS} years.")
    if not first <= year <= last:
        raise InputError(f"The projection runs from {first} to {last}, which leaves out {year}.")
