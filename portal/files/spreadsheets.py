"""CSV and XLSX out. Text never becomes a formula, and what is written reads back unchanged."""

import csv
import io
import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import chain, zip_longest
from typing import Any

from portal.files.tables import Column

Value = str | int | Decimal | date | None
Rows = Iterable[Sequence[Value]]

MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}

_CHUNK = 64_000
_LIKE_A_FORMULA = re.compile(r"\s*'*[=+\-@]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SPREADSHEET_DIGITS = 15


def spreadsheet(
    extension: str, headings: Sequence[str], rows: Rows, *, title: str = "Data"
) -> Iterator[bytes]:
    """The file in pieces, for a streamed response. Give figures as Decimal or int, never as text."""
    return csv_chunks(headings, rows) if extension == "csv" else xlsx_chunks({title: (headings, rows)})


def template(extension: str, columns: Sequence[Column]) -> bytes:
    """The headings that a reader knows best, over its examples."""
    examples = [
        [Decimal(cell) if cell and column.numeric else cell for cell in column.examples] for column in columns
    ]
    return b"".join(spreadsheet(extension, [column.heading for column in columns], zip_longest(*examples)))


def csv_chunks(headings: Sequence[str], rows: Rows) -> Iterator[bytes]:
    # Without the byte-order mark, Excel garbles accented letters.
    buffer = io.StringIO()
    buffer.write("\ufeff")
    writer = csv.writer(buffer)
    for row in chain([headings], rows):
        writer.writerow(map(_csv_cell, row))
        if buffer.tell() > _CHUNK:
            yield buffer.getvalue().encode(errors="replace")
            buffer.seek(0)
            buffer.truncate()
    yield buffer.getvalue().encode(errors="replace")


def _csv_cell(value: Value) -> object:
    if isinstance(value, str):
        return f"'{value.lstrip()}" if _LIKE_A_FORMULA.match(value) else value.replace("\0", "")
    if isinstance(value, date):
        return value.isoformat()
    return f"{value:f}" if isinstance(value, Decimal) else value


def xlsx_chunks(sheets: Mapping[str, tuple[Sequence[str], Rows]]) -> Iterator[bytes]:
    """A workbook of several sheets: title → (headings, rows). Rows go to disk as they come."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell(sheet: Any, value: Value, font: Font | None = None) -> object:
        # A spreadsheet has no time zones, and would round a longer number.
        too_long = (
            isinstance(value, Decimal) and len(value.normalize().as_tuple().digits) > _SPREADSHEET_DIGITS
        )
        if too_long or isinstance(value, datetime):
            value = str(_csv_cell(value))
        if not isinstance(value, str):
            return value
        written = WriteOnlyCell(sheet, _NOT_IN_XML.sub(" ", value))
        written.data_type = "s"
        if font:
            written.font = font
        return written

    workbook = Workbook(write_only=True)
    for title, (headings, rows) in sheets.items():
        sheet = workbook.create_sheet(re.sub(r"[\\/*?:\[\]]", " ", title)[:31])
        sheet.freeze_panes = "A2"
        for position, heading in enumerate(headings, 1):
            sheet.column_dimensions[get_column_letter(position)].width = min(max(len(heading) + 3, 14), 45)
        sheet.append([cell(sheet, heading, Font(bold=True)) for heading in headings])
        for row in rows:
            sheet.append([cell(sheet, value) for value in row])
    with tempfile.TemporaryFile() as file:
        workbook.save(file)
        file.seek(0)
        yield from iter(lambda: file.read(_CHUNK), b"")
