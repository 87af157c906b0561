"""A growth model's output as one figure a year."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise

from portal.carbon.forests.wood import Stem
from portal.carbon.units import rounded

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

    @property
    def by_product(self) -> bool:
        return not any(row.stem.unsplit for row in self.years)

    def split(self, sawtimber_percent: Decimal) -> "Projection":
        def divided(total: Decimal) -> Stem:
            sawtimber = rounded(total * sawtimber_percent / 100, PLACES)
            return Stem(total - sawtimber, sawtimber)

        years = tuple(replace(row, stem=divided(row.stem.total)) for row in self.years)
        return Projection(
            years, (*self.method, f"Sawtimber is taken to be {sawtimber_percent:f}% in every year.")
        )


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
