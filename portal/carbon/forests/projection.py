"""A growth model's output as one figure a year."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from portal.carbon.forests.wood import Stem

PLACES = 4


@dataclass(frozen=True)
class ProjectedYear:
    year: int
    stem: Stem
    interpolated: bool = False


@dataclass(frozen=True)
class Projection:
    years: tuple[ProjectedYear, ...]
    method: tuple[str, ...] = ()


def every_year(given: Mapping[int, Decimal]) -> dict[int, Decimal]:
    """Straight lines between the years given. Nothing is extended beyond them."""
    years = dict(given)
    for (first, start), (last, end) in pairwise(sorted(given.items())):
        years |= {
            year: start + (end - start) * (year - first) / (last - first) for year in range(first + 1, last)
        }
    return dict(sorted(years.items()))


def projected_years(given: Mapping[int, Stem]) -> tuple[ProjectedYear, ...]:
    parts = [every_year({year: stem.parts[part] for year, stem in given.items()}) for part in range(3)]
    return tuple(
        ProjectedYear(year, Stem(*(part[year] for part in parts)).rounded(PLACES), year not in given)
        for year in parts[0]
    )
