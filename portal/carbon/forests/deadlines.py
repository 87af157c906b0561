"""When an annual update may be filed and when it is late. Every date is a date in Georgia."""

from datetime import date
from typing import Literal

Standing = Literal["current", "due", "late"]

# Days before the deadline at which a participant is reminded.
REMINDER_DAYS = (90, 30, 7)


def last_complete_year(today: date) -> int:
    return today.year - 1


def opens(report_year: int) -> date:
    return date(report_year + 1, 1, 1)


def deadline(report_year: int) -> date:
    """The last day on which the update is on time."""
    return date(report_year + 1, 7, 31)


def standing(report_year: int | None, today: date) -> Standing:
    """`report_year` is the oldest year not yet filed, or None if nothing is left to report on."""
    if report_year is None or today < opens(report_year):
        return "current"
    return "due" if today <= deadline(report_year) else "late"


def reminder_stage(days_left: int) -> int | None:
    """The latest reminder whose day has come. One that was missed is overtaken, not sent late."""
    return min((days for days in REMINDER_DAYS if 0 <= days_left <= days), default=None)
