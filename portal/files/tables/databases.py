"""The tables of a SQLite file, which is how FVS keeps its input and output."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from functools import partial

from portal.errors import InputError
from portal.files.tables.cells import Cell
from portal.files.tables.sheets import Sheet, too_many_rows
from portal.settings import Limits

# Views, virtual tables and computed columns run the file's own SQL, so only stored values are read.
_TABLES = "SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0 ORDER BY name LIMIT 200"
_COLUMNS = "SELECT name FROM pragma_table_info(?) ORDER BY cid"
_LONGEST_VALUE = 1_000_000
_DAMAGE = (sqlite3.Error, UnicodeError, MemoryError)
_DAMAGED = "The database is damaged. Export the table from it as CSV, or save it again."


def database_sheets(data: bytes, limits: Limits) -> list[Sheet]:
    # A database in memory cannot use a write-ahead log, so the header's flags for one are cleared.
    data = data[:18] + b"\1\1" + data[20:]
    try:
        with closing(_connect(data)) as database:
            heights = {
                name: database.execute(f"SELECT count(*) FROM {_quote(name)}").fetchone()[0]
                for (name,) in database.execute(_TABLES).fetchall()
                if isinstance(name, str)
            }
    except _DAMAGE:
        raise InputError(_DAMAGED) from None
    return [
        Sheet(name, partial(_rows, data, name, limits), rows + 1) for name, rows in heights.items() if rows
    ]


def _connect(data: bytes) -> sqlite3.Connection:
    database = sqlite3.connect(":memory:")
    database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, _LONGEST_VALUE)
    database.text_factory = partial(bytes.decode, errors="replace")
    database.deserialize(data)
    database.execute("PRAGMA trusted_schema = OFF")
    return database


def _quote(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _rows(data: bytes, table: str, limits: Limits) -> Iterator[list[Cell]]:
    try:
        with closing(_connect(data)) as database:
            names = [name for (name,) in database.execute(_COLUMNS, [table])]
            yield names
            rows = database.execute(f"SELECT {', '.join(map(_quote, names))} FROM {_quote(table)}")
            for count, row in enumerate(rows, 1):
                if count > limits.rows:
                    raise too_many_rows(limits)
                yield [_cell(value) for value in row]
    except _DAMAGE:
        raise InputError(_DAMAGED) from None


def _cell(value: object) -> Cell:
    if isinstance(value, float | str):
        return value
    return "" if value is None else str(value) if isinstance(value, int) else "(binary data)"
