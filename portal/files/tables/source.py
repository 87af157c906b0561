"""A user's file, with their choices about it and a record of how it was read."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from portal.errors import FileProblems, InputError, Problem
from portal.files.tables.columns import Column, squash
from portal.files.tables.delimited import NOT_A_TABLE, delimited_sheet
from portal.files.tables.sheets import Sheet
from portal.parsing import fold
from portal.settings import Limits

NOT_IN_FILE = "(none)"


@dataclass(frozen=True)
class Question:
    """`options` maps each answer to its label. Without any, the answer is typed."""

    key: str
    text: str
    options: Mapping[str, str] = field(default_factory=dict)
    hint: str = ""


class Unanswered(FileProblems):
    """The file can be read in more than one way."""

    def __init__(self, questions: Iterable[Question]) -> None:
        self.questions = tuple(questions)
        super().__init__(Problem(question.text) for question in self.questions)


@dataclass
class Layout:
    """Where a table's headings are, and which position and unit each column was given."""

    sheet: Sheet
    columns: dict[str, Column]
    header_row: int
    headings: list[str]
    positions: dict[str, int] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    units_row: int = 0
    rows_read: int = 0
    first_rows: list[tuple[int, dict[str, object]]] = field(default_factory=list)

    @property
    def unused_positions(self) -> list[int]:
        return sorted(set(range(len(self.headings))) - set(self.positions.values()))

    @property
    def unused(self) -> list[str]:
        return [self.headings[position] for position in self.unused_positions]


@dataclass
class Source:
    """`choices` holds `sheet`, `header` (a row number, 0 for none), `column.<key>`, `unit.<key>`,
    `only.<heading>` (values, one a line) and the answers to a reader's own questions.

    Reading fills in the other fields, even when it fails, so that a preview can show how far it got.
    """

    name: str
    data: bytes
    choices: Mapping[str, str] = field(default_factory=dict)
    limits: Limits = field(default_factory=Limits)
    progress: Callable[[int, int], None] | None = None
    layout: Layout | None = field(default=None, init=False)
    questions: dict[str, Question] = field(default_factory=dict, init=False)
    notes: list[str] = field(default_factory=list, init=False)
    left_out: dict[str, list[int]] = field(default_factory=dict, init=False)

    @cached_property
    def sheets(self) -> list[Sheet]:
        if len(self.data) > self.limits.upload_mb * 1_000_000:
            raise InputError(f"The file is larger than the limit of {self.limits.upload_mb:,} MB.")
        if self.data.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"{\\rtf")):
            raise InputError(NOT_A_TABLE)
        if self.data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
            from portal.files.tables.workbooks import workbook_sheets

            sheets = workbook_sheets(self.data, self.limits)
        elif self.data.startswith(b"SQLite format 3\0"):
            from portal.files.tables.databases import database_sheets

            sheets = database_sheets(self.data, self.limits)
        else:
            sheets = [delimited_sheet(self.data, self.limits)]
        if filled := [sheet for sheet in sheets if sheet.head]:
            return filled
        raise InputError("The file is empty.")

    def sheet_named(self, name: str) -> Sheet | None:
        exact = [sheet for sheet in self.sheets if sheet.name == name]
        return next(iter(exact or (sheet for sheet in self.sheets if fold(sheet.name) == fold(name))), None)

    def mentions(self, *headings: str) -> bool:
        """Whether one row near the top of a sheet has all these headings: the way to tell formats apart."""
        wanted = set(map(squash, headings))
        return any(wanted <= set(map(squash, row)) for row in self._top_rows())

    def has_column(self, column: Column) -> bool:
        return any(column.match(cell) for row in self._top_rows() for cell in row if cell)

    def _top_rows(self) -> list[list[str]]:
        chosen = self.sheet_named(self.choices["sheet"]) if self.choices.get("sheet") else None
        return [row for sheet in ([chosen] if chosen else self.sheets) for row in sheet.head.values()]

    def beside(self) -> "Source":
        """The same file without the user's choices, for looking something up on a second sheet."""
        other = Source(self.name, self.data, limits=self.limits)
        other.sheets = self.sheets
        return other

    def answer(self, question: Question) -> str | None:
        """Puts the question on the preview, and returns its answer if it has one yet."""
        self.questions[question.key] = question
        given = self.choices.get(question.key, "").strip()
        if not question.options or given in question.options:
            return given or None
        return next((option for option in question.options if fold(option) == fold(given)), None)

    def ask(self, question: Question) -> str:
        if (answer := self.answer(question)) is None:
            raise Unanswered([question])
        return answer

    def note(self, sentence: str) -> None:
        if sentence and sentence not in self.notes:
            self.notes.append(sentence)

    def leave_out(self, line: int, reason: str) -> None:
        self.left_out.setdefault(reason, []).append(line)

    @property
    def remarks(self) -> list[str]:
        """The notes, then every row that was left out and why."""
        return self.notes + [f"Left out {row_list(lines)}: {why}." for why, lines in self.left_out.items()]


def row_list(lines: list[int], most: int = 8) -> str:
    """`row 4`, or `7 rows (4–9, 12)`."""
    if len(lines) == 1:
        return f"row {lines[0]}"
    runs: list[list[int]] = []
    for line in sorted(lines):
        if runs and line <= runs[-1][1] + 1:
            runs[-1][1] = line
        else:
            runs.append([line, line])
    shown = [str(first) if first == last else f"{first}–{last}" for first, last in runs[:most]]
    return f"{len(lines):,} rows ({', '.join(shown)}{' and more' * (len(runs) > most)})"
