"""The rows of a table as typed values. Each row is read, reported as a problem, or listed as left out."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from decimal import Decimal
from typing import Any, TypeVar

from portal.errors import FileProblems, InputError, Problem
from portal.files.tables.cells import (
    NO_NUMBER,
    Broken,
    Cell,
    is_number,
    number_of,
    possible_marks,
    quoted,
    text_of,
)
from portal.files.tables.columns import Column, position_of
from portal.files.tables.sheets import is_blank, too_many_rows
from portal.files.tables.source import Layout, Question, Source, Unanswered
from portal.parsing import fold, parse_date

T = TypeVar("T")

MOST_PROBLEMS = 1_000
PREVIEW_ROWS = 6
_PROGRESS_EVERY = 2_000
_TOTAL = re.compile(r"((grand|sub)[ -]?)?totals?(:.*| \(.*\))?|(sum|average|mean):?", re.IGNORECASE)
_LIKE_A_TOTAL = re.compile(r"(grand |sub-?)?totals?\b.*|.*\b(sub)?totals?:?", re.IGNORECASE)
_REMARK = re.compile(r"#\s|(notes?|source):", re.IGNORECASE)
_ESCAPED_FORMULA = re.compile(r"'+[=+\-@]")
_MARKS = {"point": ".", "comma": ","}


class LeftOut(Exception):
    """Raised by a reader for a row that does not count. The reason finishes “Left out row 4: …”."""


class Row(dict[str, Any]):
    """Values by column key. A blank or absent cell is "" in a text column and None in any other."""

    def __init__(self, line: int) -> None:
        self.line = line
        self.units: dict[str, str] = {}

    def unit(self, key: str) -> str:
        """The unit of a quantity as its cell or heading has it, or ""."""
        return self.units.get(key, "")


class Table:
    def __init__(self, source: Source, layout: Layout) -> None:
        self.source = source
        self.layout = layout
        self._filters: dict[int, set[str]] = {}
        self._marks: dict[str, str] = {}
        self._problems: list[Problem] = []
        for key, values in source.choices.items():
            if key.startswith("only.") and values:
                self._keep(key.removeprefix("only."), values.split("\n"))

    def has(self, key: str) -> bool:
        return key in self.layout.positions

    def heading(self, key: str) -> str:
        return (
            self.layout.headings[self.layout.positions[key]]
            if self.has(key)
            else self.layout.columns[key].label
        )

    def distinct(self, key: str) -> Counter[str]:
        """How many rows hold each value of a column. Blanks and totals are not counted."""
        if not self.has(key):
            return Counter()
        position = self.layout.positions[key]
        kept = (cells for _, cells in self._lines() if not self._reason_to_skip(cells))
        return Counter(filter(None, (self._text(cells[position]) for cells in kept)))

    def unused_holding(self, words: Collection[str]) -> list[str]:
        """The headings of unused columns that hold one of these lower-case words."""
        unused = self.layout.unused_positions
        found = {
            position
            for _, cells in (self._lines() if unused else ())
            for position in unused
            if isinstance(cell := cells[position], str) and cell.strip().lower() in words
        }
        return [self.layout.headings[position] for position in sorted(found)]

    def keep_one(self, key: str, question: str) -> str:
        """Where a column holds several values, has the user pick one and leaves out the other rows."""
        values = self.distinct(key)
        if not values or (len(values) == 1 and not self.source.choices.get(key)):
            return next(iter(values), "")
        value = self.source.ask(Question(key, question, {value: value for value in values}))
        self._filters[self.layout.positions[key]] = {fold(value)}
        return value

    def read(self, make: Callable[[Row], T]) -> list[T]:
        """Calls `make` on each row. It may raise LeftOut, or InputError with a column's key as `field`."""
        last_line = self._survey()
        made = []
        self.layout.first_rows, self._problems = [], []
        for line, cells in self._lines():
            if self.source.progress and line % _PROGRESS_EVERY == 0:
                self.source.progress(line, self.layout.sheet.height)
            try:
                if reason := self._reason_to_skip(cells) or ("a note under the table" * (line > last_line)):
                    raise LeftOut(reason)
                if (row := self._row(line, cells)) is not None:
                    made.append(make(row))
                    if len(made) <= PREVIEW_ROWS:
                        self.layout.first_rows.append((line, row))
            except LeftOut as reason:
                self.source.leave_out(line, str(reason))
            except FileProblems:
                raise
            except InputError as error:
                self._complain(error.message, line, error.field)
        self.layout.rows_read = len(made)
        if self.source.progress:
            self.source.progress(self.layout.sheet.height, self.layout.sheet.height)
        if self._problems:
            raise FileProblems(self._problems)
        if not made:
            raise InputError(" ".join(["The table has no rows to read.", *self.source.remarks]))
        return made

    def _keep(self, heading: str, values: list[str]) -> None:
        position = position_of(heading, self.layout.headings)
        if position is None:
            raise InputError(f"Rows cannot be filtered by {quoted(heading)}: no column has that name.")
        self._filters[position] = set(map(fold, values))

    def _complain(self, message: str, line: int, key: str | None) -> None:
        if len(self._problems) == MOST_PROBLEMS:
            raise FileProblems(
                [*self._problems, Problem(f"Reading stopped after {MOST_PROBLEMS:,} problems.")]
            )
        self._problems.append(
            Problem(message, line, self.heading(key) if key in self.layout.columns else key)
        )

    def _lines(self) -> Iterator[tuple[int, Sequence[Cell]]]:
        top = max(self.layout.header_row, self.layout.units_row)
        width = len(self.layout.headings)
        for line, cells in enumerate(self.layout.sheet.rows(), 1):
            if line > top and not is_blank(cells):
                yield line, cells if len(cells) >= width else [*cells, *[""] * (width - len(cells))]

    def _reason_to_skip(self, cells: Sequence[Cell]) -> str:
        first = next(filter(None, map(text_of, cells)), "")[:200]
        if _TOTAL.fullmatch(first) or ("otal" in first.lower() and self._is_subtotal(first, cells)):
            return "a total"
        if not first.strip("-=_ ") and not "".join(map(text_of, cells)).strip("-=_ "):
            return "only a dividing line"
        if _REMARK.match(first) and sum(cell != "" for cell in cells) == 1:
            return "a note"
        headings = self.layout.sheet.head.get(self.layout.header_row)
        if (
            headings
            and first in headings
            and list(filter(None, map(text_of, cells))) == list(filter(None, headings))
        ):
            return "the headings again"
        for position, values in self._filters.items():
            if fold(self._text(cells[position])) not in values:
                return f"another {quoted(self.layout.headings[position])} was chosen"
        return ""

    def _is_subtotal(self, first: str, cells: Sequence[Cell]) -> bool:
        """“Plot 3 total” is one, but a complete row for “Total wall system” is not."""
        required = [(self.layout.columns[key], cells[at]) for key, at in self.layout.positions.items()]
        return bool(_LIKE_A_TOTAL.fullmatch(first)) and any(
            not is_number(cell) if column.numeric else cell == ""
            for column, cell in required
            if column.required
        )

    def _survey(self) -> int:
        """Settles each column's decimal mark and unit. Returns the last line that is not a footnote."""
        numeric = {key: at for key, at in self.layout.positions.items() if self.layout.columns[key].numeric}
        marks: dict[str, Counter[str]] = {key: Counter() for key in numeric}
        doubtful: dict[str, str] = {}
        bare: set[str] = set()
        last_line = previous = 0
        for count, (line, cells) in enumerate(self._lines(), 1):
            if count > self.source.limits.rows:
                raise too_many_rows(self.source.limits)
            if not (last_line and (line > previous + 1 or previous > last_line) and self._is_sentence(cells)):
                last_line = line
            previous = line
            for key, position in numeric.items():
                cell = cells[position]
                if isinstance(cell, str) and (possible := possible_marks(cell)):
                    marks[key][possible] += 1
                    if len(possible) == 2:
                        doubtful.setdefault(key, cell.strip())
                if key not in bare and text_of(cell)[-1:].isdigit() and self._has_no_unit(cell):
                    bare.add(key)
        questions = [self._settle_mark(key, marks, doubtful.get(key)) for key in numeric]
        questions += [self._settle_unit(self.layout.columns[key], key in bare) for key in numeric]
        if open_questions := {question.key: question for question in questions if question}:
            raise Unanswered(open_questions.values())
        return last_line

    @staticmethod
    def _has_no_unit(cell: Cell) -> bool:
        return not re.search(r"[a-df-z]", text_of(cell), re.IGNORECASE)

    def _is_sentence(self, cells: Sequence[Cell]) -> bool:
        filled = [cell for cell in cells if cell != ""]
        return len(self.layout.positions) > 1 and len(filled) == 1 and text_of(cells[0]).count(" ") >= 2

    def _settle_mark(self, key: str, marks: dict[str, Counter[str]], doubtful: str | None) -> Question | None:
        own, everywhere = marks[key], sum(marks.values(), Counter())
        self._marks[key] = "," if own[","] > own["."] else "."
        if not doubtful or own["."] or own[","]:
            return None
        if bool(everywhere["."]) != bool(everywhere[","]):
            self._marks[key] = "." if everywhere["."] else ","
            return None
        if "." in doubtful and not everywhere[","] and self.layout.sheet.delimiter != ";":
            return None
        if (
            not everywhere[","]
            and self.layout.sheet.delimiter == ","
            and "decimal" not in self.source.choices
        ):
            self.source.note(f"Commas in numbers such as {doubtful} were read as thousands separators.")
            return None
        question = Question(
            "decimal",
            f"{quoted(doubtful)} in column {quoted(self.heading(key))} can be read in two ways. "
            "Which mark comes before decimals?",
            {"point": "A point, as in 1,250.5", "comma": "A comma, as in 1.250,5"},
        )
        answer = self.source.answer(question)
        self._marks[key] = _MARKS[answer or "point"]
        return None if answer else question

    def _settle_unit(self, column: Column, needed: bool) -> Question | None:
        key, units = column.key, self.layout.units
        stated = self.source.choices.get(f"unit.{key}") or units.get(key)
        if not column.units:
            units[key] = stated or column.default_unit
            return None
        unit = column.unit_named(stated or column.default_unit)
        units[key] = unit.name if unit else ""
        if unit and needed and not stated and len(column.units) > 1:
            self.source.note(f"{quoted(self.heading(key))} states no unit, so “{unit.name}” was assumed.")
        if unit or not needed:
            return None
        options = {unit.name: unit.name for unit in column.units}
        question = Question(
            f"unit.{key}", f"What unit is {quoted(self.heading(key))} in?", options, column.hint
        )
        self.source.questions[question.key] = question
        return question

    def _row(self, line: int, cells: Sequence[Cell]) -> Row | None:
        layout, known = self.layout, len(self._problems)
        if layout.sheet.delimiter and not is_blank(cells[len(layout.headings) :]):
            raise InputError(
                f"The row has {len(cells)} cells under {len(layout.headings)} headings. "
                f"Put quotation marks around any value that holds {quoted(layout.sheet.delimiter)}."
            )
        row = Row(line)
        for key, column in layout.columns.items():
            position = layout.positions.get(key)
            if position is None:
                row[key] = "" if column.kind == "text" else None
                continue
            try:
                row[key] = self._value(column, cells[position], row)
            except InputError as error:
                self._complain(error.message, line, key)
        return row if len(self._problems) == known else None

    def _text(self, cell: Cell) -> str:
        """Without the apostrophe that keeps an exported cell from running as a formula."""
        text = text_of(cell)
        return text[1:] if self.layout.sheet.delimiter and _ESCAPED_FORMULA.match(text) else text

    def _value(self, column: Column, cell: Cell, row: Row) -> object:
        if isinstance(cell, Broken):
            raise InputError(cell.reason)
        text = self._text(cell)
        if not text or (column.kind != "text" and text.lower() in NO_NUMBER):
            if column.required and not column.blanks:
                raise InputError("A value is needed here.")
            return "" if column.kind == "text" else None
        if column.kind == "text":
            return text
        if column.kind == "date":
            return parse_date(re.sub(r"[ T]\d\d?:\d\d.*", "", text))
        value, unit = number_of(text, self._marks[column.key] if isinstance(cell, str) else ".")
        if value < 0 and not column.negative:
            raise InputError(f"{quoted(text)} is negative. It must be zero or more.")
        if column.kind == "quantity":
            row.units[column.key] = unit or self.layout.units[column.key]
            return value
        value = self._converted(column, value, unit, text)
        if column.kind == "whole" and value != int(value):
            raise InputError(f"{quoted(text)} is not a whole number.")
        return int(value) if column.kind == "whole" else value

    def _converted(self, column: Column, value: Decimal, written: str, text: str) -> Decimal:
        if not column.units and not written:
            return value
        unit = column.unit_named(written or self.layout.units[column.key])
        if unit is None:
            units = ", ".join(unit.name for unit in column.units)
            raise InputError(
                f"{quoted(text)} is not a number{f' in a known unit ({units})' if units else ''}."
            )
        return value if unit.factor == unit.per else value * unit.factor / unit.per
