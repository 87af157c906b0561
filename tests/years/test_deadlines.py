from datetime import date

import pytest

from portal.carbon.forests.deadlines import reminder_stage, standing


@pytest.mark.parametrize(
    ("today", "expected"),
    [
        (date(2007, 12, 31), "current"),
        (date(2008, 1, 1), "due"),
        (date(2008, 7, 31), "due"),
        (date(2008, 8, 1), "late"),
        (date(2009, 1, 1), "late"),
    ],
)
def test_an_update_is_due_from_new_year_to_the_end_of_july(today, expected):
    assert standing(2007, today) == expected


def test_only_the_latest_reminder_is_owed():
    days_left = (91, 90, 31, 30, 8, 7, 0, -1)
    assert [reminder_stage(days) for days in days_left] == [None, 90, 90, 30, 30, 7, 7, None]
