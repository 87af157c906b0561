"""The one clock. Tests and the demo move it; nothing else asks the system for the date."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

GEORGIA = ZoneInfo("America/New_York")

_offset = timedelta()


def now() -> datetime:
    return datetime.now(UTC) + _offset


def today() -> date:
    """The date in Georgia, by which every deadline runs."""
    return now().astimezone(GEORGIA).date()


def move_to(moment: date | datetime | None) -> None:
    """Let the clock run on from `moment`. A date means noon in Georgia; None means the real time."""
    global _offset
    if moment is None:
        _offset = timedelta()
        return
    if not isinstance(moment, datetime):
        moment = datetime.combine(moment, time(12), GEORGIA)
    _offset = moment - datetime.now(UTC)


@contextmanager
def moved_to(moment: date | datetime) -> Iterator[None]:
    global _offset
    before = _offset
    move_to(moment)
    try:
        yield
    finally:
        _offset = before
