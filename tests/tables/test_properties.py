import io
from contextlib import suppress
from datetime import date
from decimal import Decimal

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from portal.errors import InputError
from portal.files.spreadsheets import spreadsheet
from portal.files.tables import Column, Source, open_table
from portal.parsing import tidy
from tests.tables.test_reading import FORMS, read

COLUMNS = (
    Column("id", "Id", kind="whole"),
    Column("text", "Text"),
    Column("figure", "Figure", kind="number", negative=True),
)
texts = st.text(st.sampled_from("=+-@'\",;|\t ñ#a1.") | st.characters(), max_size=12).map(tidy)
figures = st.decimals(-(10**9), 10**9, places=3) | st.decimals(-1, 1, places=20)


def written(extension, rows):
    return b"".join(spreadsheet(extension, [column.label for column in COLUMNS], rows))


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
@settings(max_examples=25, deadline=None)
@given(st.lists(st.tuples(st.integers(0, 999), texts, figures), min_size=1, max_size=20))
def test_what_is_written_reads_back_unchanged(extension, rows):
    table = open_table(Source("export", written(extension, rows)), COLUMNS)
    assert table.read(lambda row: tuple(row.values())) == rows


def test_text_is_never_a_formula_and_a_negative_figure_stays_a_figure():
    rows = [(1, "=1+1", Decimal("-2.5")), (2, "@SUM(A1)", None)]
    assert written("csv", rows).decode("utf-8-sig").splitlines()[1:] == ["1,'=1+1,-2.5", "2,'@SUM(A1),"]
    sheet = openpyxl.load_workbook(io.BytesIO(written("xlsx", rows))).active
    assert (sheet["B2"].data_type, sheet["B2"].value, sheet["C2"].value) == ("s", "=1+1", -2.5)


def test_a_workbook_keeps_dates_and_awkward_text():
    data = b"".join(spreadsheet("xlsx", ["Day", "Text"], [(date(2024, 2, 29), "<a> & _x0041_")], title="A/B"))
    assert openpyxl.load_workbook(io.BytesIO(data))["A B"]["A2"].value.date() == date(2024, 2, 29)
    table = open_table(Source("export", data), [Column("day", "Day", kind="date"), COLUMNS[1]])
    assert table.read(dict) == [{"day": date(2024, 2, 29), "text": "<a> & _x0041_"}]


def test_a_csv_starts_before_its_rows_are_all_made():
    rows = ((number, "text", None) for number in range(10**9))
    assert next(spreadsheet("csv", ["Id", "Text", "Figure"], rows)).count(b"\n") > 1000


@pytest.mark.parametrize("form", ["clean", "UTF-16", "semicolons", "xlsx", "xls", "sqlite"])
@settings(max_examples=30, deadline=None)
@given(st.lists(st.tuples(st.floats(0, 1), st.binary(min_size=1, max_size=4)), min_size=1, max_size=5))
def test_a_damaged_file_is_read_or_refused_but_never_crashes(form, damage):
    data = bytearray(FORMS[form].encode() if isinstance(FORMS[form], str) else FORMS[form])
    for where, bytes_ in damage:
        start = int(where * len(data))
        data[start : start + len(bytes_)] = bytes_
    with suppress(InputError):
        assert all(row["dbh"] >= 0 for row in read(bytes(data)))


@given(st.decimals(0, 10**9, places=2), st.sampled_from([",.", ".,", " ,", "'."]))
def test_a_number_is_the_same_under_any_separators(value, marks):
    text = f"{value:,f}".translate(str.maketrans(",.", marks))
    assert read(f"Name;DBH\na;{text}")[0]["dbh"] == value
