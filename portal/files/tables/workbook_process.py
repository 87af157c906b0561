"""Turns the workbook on standard input into JSON. Run as a script, in a process of its own.

The parser is native code that lays a sheet out as a full rectangle, so one far-flung cell or damaged byte
can ask for gigabytes and abort the process. Here that costs the server nothing.
"""

import io
import json
import sys
from datetime import datetime
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

MEMORY_BYTES = 1_000_000_000
TOO_LONG, LOCKED = 3, 4


def _plain(cell: object) -> str | float | None:
    if cell is None:
        return None
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, int | float):
        return float(cell)
    return str(cell.date() if isinstance(cell, datetime) else cell)


def _errors_in_xls(data: bytes) -> dict[str, list[tuple[int, int]]]:
    """The row and column of each error cell, by sheet. The main parser passes them off as empty."""
    import xlrd

    return {
        sheet.name: [
            (row, column)
            for row in range(sheet.nrows)
            for column, kind in enumerate(sheet.row_types(row))
            if kind == xlrd.XL_CELL_ERROR
        ]
        for sheet in xlrd.open_workbook(
            file_contents=data, logfile=sys.stderr, ragged_rows=True, ignore_workbook_corruption=True
        ).sheets()
    }


def _cap_memory() -> None:
    if sys.platform == "linux":
        import resource

        allowed, _ = resource.getrlimit(resource.RLIMIT_AS)
        cap = MEMORY_BYTES if allowed == resource.RLIM_INFINITY else min(allowed, MEMORY_BYTES)
        resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def main(most_rows: int, most_characters: int) -> int:
    """Prints a line for each sheet's name, followed by a line for each of its rows. An error cell is null."""
    _cap_memory()
    data = sys.stdin.buffer.read()
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except PasswordError:
        return LOCKED
    errors = {} if data.startswith(b"PK") else _errors_in_xls(data)
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        if sheet.height > most_rows:
            return TOO_LONG
        print(json.dumps(about.name))
        rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
        for line, position in errors.get(about.name, ()):
            rows[line][position] = None
        for row in rows:
            while row and row[-1] == "":
                row.pop()
            most_characters -= sys.stdout.write(json.dumps([_plain(cell) for cell in row]) + "\n")
            if most_characters < 0:
                raise MemoryError
    return 0


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]), int(sys.argv[2])))
