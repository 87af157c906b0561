"""CSV, TSV and pasted rows, in whatever encoding and with whatever separator."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from portal.errors import FileProblems, InputError, Problem
from portal.files.tables.sheets import HEAD_ROWS, MOST_COLUMNS, Sheet, too_many_rows
from portal.settings import Limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DELIMITERS = "\t;|,"
_LONGEST_LINE = 200_000
NOT_A_TABLE = "This file is not a table. Use a CSV, TSV, XLSX or XLS file, or paste the rows."


def delimited_sheet(data: bytes, limits: Limits) -> Sheet:
    encoding = text_encoding(data)

    def lines() -> Iterator[str]:
        text = io.TextIOWrapper(io.BytesIO(data), encoding, newline="")
        for line in iter(lambda: text.readline(_LONGEST_LINE), ""):
            if len(line) == _LONGEST_LINE or "\0" in line:
                raise InputError(NOT_A_TABLE)
            yield line.strip("\ufeff\x1a")

    delimiter = _delimiter(list(islice(filter(str.strip, lines()), HEAD_ROWS)))

    def rows(strict: bool = False) -> Iterator[list[str]]:
        return csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=strict)

    try:
        height = _height(rows(strict=True), limits)
    except FileProblems:
        # A stray quotation mark is harmless as long as it swallows no line break.
        height = _height(rows(), limits)
        if any("\n" in cell or "\r" in cell for row in rows() for cell in row):
            raise
    note = "The text was read as Windows-1252. Check any accented letters." if encoding == "cp1252" else ""
    return Sheet("", rows, height, delimiter, note)


def text_encoding(data: bytes) -> str:
    candidates = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not candidates and b"\0" in data[:200]:
        candidates = ["utf-16-le" if data[1:200:2].count(0) > data[0:200:2].count(0) else "utf-16-be"]
        if data[:200].count(0) * 3 < len(data[:200]):
            raise InputError(NOT_A_TABLE)
    for encoding in candidates or ["utf-8-sig", "cp1252"]:
        try:
            data.decode(encoding)
        except UnicodeError:
            continue
        return encoding
    raise InputError(f"{NOT_A_TABLE} If it is one, save it as “CSV UTF-8”.")


def _delimiter(lines: list[str]) -> str:
    if lines and (declared := re.match(r'"?sep=([\t;|,])', lines[0], re.IGNORECASE)):
        return declared[1]
    bare = [re.sub(r'"[^"]*"', "", line) for line in lines]
    # Beside another separator, a comma between digits is a decimal mark.
    bare = [re.sub(r"(?<=\d),(?=\d)", "", line) if re.search("[\t;|]", line) else line for line in bare]

    def regularity(delimiter: str) -> int:
        widths = Counter(line.count(delimiter) for line in bare if delimiter in line)
        return widths.total() + max(widths.values(), default=0)

    best = max(_DELIMITERS, key=regularity)
    return best if regularity(best) else ","


def _height(rows: Iterator[list[str]], limits: Limits) -> int:
    height = filled = 0
    try:
        for row in rows:
            height += 1
            filled += any(row)
            if filled > limits.rows + HEAD_ROWS or height > 10 * limits.rows + HEAD_ROWS:
                raise too_many_rows(limits)
            if any(row[MOST_COLUMNS:]):
                raise InputError(f"Row {height} is wider than the limit of {MOST_COLUMNS:,} columns.")
    except csv.Error:
        message = 'A quotation mark (") opens a cell and does not close it.'
        raise FileProblems([Problem(message, height + 1)]) from None
    return height
