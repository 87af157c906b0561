"""CSV and XLSX out. Text never becomes a formula, and what is written reads back unchanged."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import chain, zip_longest

from portal.files.tables import Column
from portal.files.xlsx import Rows, Value, xlsx_chunks

__all__ = ["MEDIA_TYPES", "Rows", "Value", "csv_chunks", "spreadsheet", "template", "xlsx_chunks"]

MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}

_CHUNK = 64_000
_LIKE_A_FORMULA = re.compile(r"\s*'*[=+\-@]")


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
