"""When a report is due, how deeply it is checked, and when the check fails (Parts I.G, VI.K and VII)."""

from datetime import date
from decimal import Decimal

from portal.carbon.units import ZERO

EARLIEST_YEAR = 1990
LEAST_ACRES = 100
CYCLE_YEARS = 6
OTHER_GASES_FROM_YEAR = 4
MATERIAL_PERCENT = 15


def report_due(year: int) -> date:
    return date(year + 1, 8, 31)


def verification_due(year: int) -> date:
    return date(year + 1, 12, 31)


def cycle_year(first_year: int, year: int) -> int:
    return (year - first_year) % CYCLE_YEARS + 1


def is_verification_year(first_year: int, year: int) -> bool:
    """Years 1, 6, 7, 12 and so on. The reports between are reviewed, without plots being measured."""
    return cycle_year(first_year, year) in (1, CYCLE_YEARS)


def asks_for_other_gases(first_year: int, year: int) -> bool:
    return year - first_year + 1 >= OTHER_GASES_FROM_YEAR


def difference_percent(reported: Decimal, verifiers: Decimal) -> Decimal | None:
    """How far the report lies from the verifier's figure. None if that is zero and the report is not."""
    if not verifiers:
        return None if reported else ZERO
    return abs(reported - verifiers) / verifiers * 100


def is_material_misstatement(reported: Decimal, verifiers: Decimal) -> bool:
    return abs(reported - verifiers) * 100 > verifiers * MATERIAL_PERCENT
