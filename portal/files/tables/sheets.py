"""A grid of cells, whatever kind of file it came from."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from portal.errors import InputError
from portal.files.tables.cells import Cell, text_of
from portal.settings import Limits

# Headings are looked for this far down, and so many rows beyond the limit are let through to hold them.
HEAD_ROWS = 50
MOST_COLUMNS = 1_000


@dataclass(frozen=True)
class Sheet:
    """`rows` starts again from the top on each call. Only a text file has a `delimiter`."""

    name: str
    rows: Callable[[], Iterator[Sequence[Cell]]]
    height: int
    delimiter: str = ""
    note: str = ""

    @cached_property
    def head(self) -> dict[int, list[str]]:
        """The first rows that hold anything, by row number."""
        filled = ((line, row) for line, row in enumerate(self.rows(), 1) if not is_blank(row))
        return {line: list(map(text_of, row[:MOST_COLUMNS])) for line, row in islice(filled, HEAD_ROWS)}


def is_blank(row: Sequence[Cell]) -> bool:
    return all(isinstance(cell, str) and not cell.strip() for cell in row)


def too_many_rows(limits: Limits) -> InputError:
    return InputError(
        f"The table is longer than the limit of {limits.rows:,} rows. Split it, or remove rows."
    )


def too_large_unpacked(limits: Limits) -> InputError:
    return InputError(f"Unpacked, the file is larger than the limit of {limits.unzipped_mb:,} MB.")
