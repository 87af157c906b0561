"""A classification with its results: the snapshot that is signed, and that documents embed."""

from dataclasses import dataclass
from decimal import Decimal

from portal.carbon.forests.basis import basis_of
from portal.carbon.forests.classification import PROJECTED_YEARS, Classification, PerAcre
from portal.carbon.forests.history import YearRow, history

METHOD = "georgia-forest-2007/1"


@dataclass(frozen=True)
class Statement:
    """`per_acre` holds the table rows that were read, and `years` the whole parcel's short tons of carbon."""

    method: str
    acres: Decimal
    classification: Classification
    per_acre: tuple[PerAcre, ...]
    years: tuple[YearRow, ...]

    @property
    def signed_in(self) -> int:
        """The year in which it was drawn up. That year and later ones are projections."""
        return self.years[-1].year - PROJECTED_YEARS


def statement_of(classification: Classification, acres: Decimal, this_year: int) -> Statement:
    years = history(basis_of(classification, acres), this_year + PROJECTED_YEARS)
    return Statement(METHOD, acres, classification, tuple(classification.years(this_year)), years)
