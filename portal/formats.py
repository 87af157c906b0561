"""One function for each kind of figure, so that page, PDF and export agree. All are template filters."""

from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal

from portal.carbon.units import rounded
from portal.clock import GEORGIA

Number = Decimal | int | float

MISSING = "–"


def number(value: Number | None, places: int = 0) -> str:
    return MISSING if value is None else f"{rounded(value, places):,f}"


def exact(value: Number | None, least_places: int = 0) -> str:
    """Every digit that the value has, for inputs and factors: 1,250.5 and 0.000180."""
    if value is None:
        return MISSING
    decimals = f"{Decimal(str(value)):f}".partition(".")[2].rstrip("0")
    return number(value, max(len(decimals), least_places))


def tonnes(value: Number | None) -> str:
    """Metric tons of CO2e."""
    return number(value, 2)


def tons(value: Number | None) -> str:
    """Tons of carbon, in all or per unit of area."""
    return number(value, 2)


def acres(value: Number | None) -> str:
    return exact(None if value is None else rounded(value, 2), 1)


def percent(value: Number | None, places: int = 1) -> str:
    """A value that is already in hundredths: 9.4 gives 9.4%."""
    return MISSING if value is None else f"{number(value, places)}%"


def dollars(value: Number) -> str:
    return f"${number(value, 0 if value == int(value) else 2)}"


def plain(shown: str) -> str:
    """A formatted figure as a program wants it: `plain(tonnes(x))` is the page's figure without commas."""
    return "" if shown == MISSING else shown.replace(",", "")


def day(value: date | datetime | None) -> str:
    if value is None:
        return MISSING
    if isinstance(value, datetime):
        value = value.astimezone(GEORGIA)
    return f"{value:%B} {value.day}, {value.year}"


def moment(value: datetime) -> str:
    local = value.astimezone(GEORGIA)
    return f"{day(local)}, {local.hour % 12 or 12}:{local:%M %p %Z}"


def counted(count: int, singular: str, plural: str | None = None) -> str:
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def listed(words: Sequence[str], conjunction: str = "and") -> str:
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}" if len(words) > 1 else "".join(words)


def file_size(size: int) -> str:
    return f"{number(size / 1_000_000, 1)} MB" if size >= 1_000_000 else f"{max(round(size / 1000), 1)} kB"


FILTERS = (number, exact, tonnes, tons, acres, percent, dollars, day, moment, counted, listed, file_size)
