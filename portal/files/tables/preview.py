"""What a reader made of a file, as plain values for a page to show."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import islice
from typing import TypeVar

from portal.carbon.units import rounded
from portal.errors import FileProblems, InputError, Problem
from portal.files.tables.cells import text_of
from portal.files.tables.columns import position_of
from portal.files.tables.source import NOT_IN_FILE, Layout, Question, Source, Unanswered
from portal.formats import exact

T = TypeVar("T")

_TOP_ROWS = 6
_WIDEST_CELL = 40
_MOST_FILTER_VALUES = 200


@dataclass(frozen=True)
class Placing:
    """The heading and unit that a column was given."""

    key: str
    label: str
    heading: str
    unit: str
    units: list[str]
    numeric: bool


@dataclass(frozen=True)
class Preview:
    """`faults` are refusals of the user's own answers, by question. `filters` holds each one's possible values."""

    problems: tuple[Problem, ...] = ()
    faults: dict[str, str] = field(default_factory=dict)
    questions: tuple[Question, ...] = ()
    unanswered: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    sheet: str = ""
    header_row: int | None = None
    headings: tuple[str, ...] = ()
    placings: tuple[Placing, ...] = ()
    filters: dict[str, list[str]] = field(default_factory=dict)
    top_rows: tuple[tuple[int, list[str]], ...] = ()
    first_rows: tuple[tuple[int, list[str]], ...] = ()
    rows_read: int = 0


def try_reading(source: Source, read: Callable[[Source], T]) -> tuple[Preview, T | None]:
    """The result if there is one, and in any case how far the reader got."""
    result, preview = None, Preview()
    try:
        result = read(source)
    except Unanswered as error:
        source.questions |= {question.key: question for question in error.questions}
        preview = Preview(unanswered=tuple(question.key for question in error.questions))
    except FileProblems as error:
        preview = Preview(problems=error.problems)
    except InputError as error:
        answered = error.field in source.questions
        preview = (
            Preview(faults={str(error.field): error.message})
            if answered
            else Preview((Problem(error.message),))
        )
    preview = replace(preview, questions=tuple(source.questions.values()), remarks=tuple(source.remarks))
    return (_with_layout(preview, source, source.layout) if source.layout else preview), result


def _with_layout(preview: Preview, source: Source, layout: Layout) -> Preview:
    placings = tuple(
        Placing(
            key,
            column.label,
            layout.headings[layout.positions[key]] if key in layout.positions else NOT_IN_FILE,
            layout.units.get(key, ""),
            [unit.name for unit in column.units],
            column.numeric,
        )
        for key, column in layout.columns.items()
    )
    placed = [key for key in layout.columns if key in layout.positions]
    below = ((line, row) for line, row in layout.sheet.head.items() if line > layout.header_row)
    blanks = [""] * len(layout.headings)
    filtered = [key.removeprefix("only.") for key in source.choices if key.startswith("only.")]
    return replace(
        preview,
        sheets=tuple(sheet.name for sheet in source.sheets),
        sheet=layout.sheet.name,
        header_row=layout.header_row,
        headings=tuple(layout.headings),
        placings=placings,
        filters={heading: _values(layout, heading) for heading in filtered},
        top_rows=tuple(
            (line, [_shown(cell) for cell in (row + blanks)[: len(blanks)]])
            for line, row in islice(below, _TOP_ROWS)
        ),
        first_rows=tuple((line, [_shown(row.get(key)) for key in placed]) for line, row in layout.first_rows),
        rows_read=layout.rows_read,
    )


def _values(layout: Layout, heading: str) -> list[str]:
    position = position_of(heading, layout.headings)
    values: dict[str, None] = {}
    for row in islice(layout.sheet.rows(), layout.header_row, layout.sheet.height):
        if position is not None and position < len(row) and len(values) < _MOST_FILTER_VALUES:
            values[text_of(row[position])] = None
    return list(filter(None, values))


def _shown(value: object) -> str:
    text = exact(rounded(value, 6)) if isinstance(value, Decimal) else "" if value is None else str(value)
    return text if len(text) <= _WIDEST_CELL else text[: _WIDEST_CELL - 1] + "…"
