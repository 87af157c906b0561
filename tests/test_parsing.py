from contextlib import suppress
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from portal import formats, parsing
from portal.errors import InputError


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("1,250.5", "1250.5"),
        (" 75 ", "75"),
        ("1 250", "1250"),
        (".5", "0.5"),
        ("+3.", "3"),
        ("1\u00a0000", "1000"),
    ],
)
def test_numbers_are_read_as_people_type_them(typed, value):
    assert parsing.parse_decimal(typed) == Decimal(value)


@pytest.mark.parametrize(
    "typed", ["NaN", "inf", "1e400", "-1", "1,5", "0,125", "1.250,5", "12,34,567", "7 5", "1_0"]
)
def test_a_doubtful_number_is_an_error(typed):
    with pytest.raises(InputError):
        parsing.parse_decimal(typed)


@pytest.mark.parametrize(
    ("typed", "unit", "left"),
    [
        ("1,250.5 Acres", "acres", "1,250.5"),
        ("75ac.", "acres", "75"),
        ("±9.5%", "%", "9.5"),
        ("$100", "dollars", "100"),
        ("90 ft²/acre", "ft²/acre", "90"),
        ("75 ha", "acres", "75 ha"),
        ("$75", "acres", "$75"),
        ("75.", "", "75."),
    ],
)
def test_a_fields_own_unit_may_be_typed_and_no_other(typed, unit, left):
    assert parsing.without_unit(typed, unit) == left


@given(st.decimals(min_value=0, max_value=10**11, places=6))
def test_a_number_reads_back_from_its_display(value):
    assert parsing.parse_decimal(formats.exact(value)) == value


@pytest.mark.parametrize(
    "typed",
    [
        "-82.85",
        "82.85",
        "82.85 W",
        "w82.85",
        "82 51 0",
        "82°51′00″W",
        "-82° 51'",
        "82:51:00",
        "82d 51m 0s W",
        "82.85 West",
    ],
)
def test_a_longitude_is_west_with_or_without_its_minus_sign(typed):
    assert parsing.parse_longitude(typed) == Decimal("-82.85")


def test_a_hemisphere_that_is_stated_is_believed():
    assert (parsing.parse_latitude("31.5 S"), parsing.parse_longitude("82.85 E")) == (
        Decimal("-31.5"),
        Decimal("82.85"),
    )


@pytest.mark.parametrize("typed", ["91", "31 60 0", "31.5 30", "31,5", "31.5, -82.8", "31 W", "north"])
def test_a_doubtful_latitude_is_an_error(typed):
    with pytest.raises(InputError):
        parsing.parse_latitude(typed)


@pytest.mark.parametrize("typed", ["2024-03-01", "3/1/2024", "March 1, 2024", "1 mar 2024"])
def test_dates_are_read_month_first(typed):
    assert parsing.parse_date(typed) == date(2024, 3, 1)


@given(st.text() | st.text("0123456789,.-+ eE°'NSWdms/@"))
def test_no_text_makes_a_parser_crash(typed):
    for name in ("decimal", "whole", "date", "latitude", "longitude", "email", "username"):
        with suppress(InputError):
            assert getattr(parsing, f"parse_{name}")(typed) is not None


def test_display_rounds_halves_away_from_zero_and_shows_no_minus_zero():
    assert [formats.tonnes(Decimal(value)) for value in ("1234.565", "0.125", "-0.001")] == [
        "1,234.57",
        "0.13",
        "0.00",
    ]
