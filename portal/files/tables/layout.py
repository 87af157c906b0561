"""Finds the sheet, the headings and each column, and asks where the file leaves room for doubt."""

from collections import Counter
from collections.abc import Sequence

from portal.errors import InputError
from portal.files.tables.cells import is_number, quoted
from portal.files.tables.columns import DOUBTFUL, Column, letter, position_of, squash
from portal.files.tables.sheets import HEAD_ROWS, Sheet, too_many_rows
from portal.files.tables.source import NOT_IN_FILE, Layout, Question, Source, Unanswered
from portal.files.tables.table import Table
from portal.formats import listed


def open_table(source: Source, columns: Sequence[Column], *, sheet: str = "") -> Table:
    """`sheet` is the one to take if the file has it and the user chose no other."""
    chosen = _choose_sheet(source, columns, sheet)
    if not chosen.delimiter and chosen.height > source.limits.rows + HEAD_ROWS:
        raise too_many_rows(source.limits)
    header_row = _header_row(source, chosen, columns)
    cells = chosen.head.get(header_row, [])
    width = max(len(row) for line, row in chosen.head.items() if line >= header_row)
    if chosen.delimiter and cells:
        width = len(cells)
    cells = cells + [""] * (width - len(cells))
    layout = Layout(chosen, {column.key: column for column in columns}, header_row, _distinct(cells))
    source.layout = layout
    source.note(chosen.note)
    if questions := _place_columns(source, layout, cells):
        raise Unanswered(questions)
    _find_units_row(layout)
    return Table(source, layout)


def _best_row(sheet: Sheet, columns: Sequence[Column]) -> tuple[int, list[Column]]:
    """The row that names the most columns, and those columns."""
    best: tuple[int, list[Column]] = (0, [])
    for line, row in sheet.head.items():
        words = {cell for cell in row if cell and not cell[0].isdigit()}
        found = [column for column in columns if any(column.match(word) for word in words)]
        if len(found) > len(best[1]):
            best = line, found
        if len(best[1]) > 1 and sum(map(is_number, row)) > 1 and line > best[0] + 10:
            break
    return best


def _choose_sheet(source: Source, columns: Sequence[Column], preferred: str) -> Sheet:
    if len(source.sheets) == 1 and not (source.sheets[0].name and source.choices.get("sheet")):
        return source.sheets[0]
    question = Question(
        "sheet", "Which sheet holds the table?", {sheet.name: sheet.name for sheet in source.sheets}
    )
    if source.choices.get("sheet"):
        return source.sheet_named(source.ask(question)) or source.sheets[0]
    if preferred and (sheet := source.sheet_named(preferred)):
        return sheet
    required = {column for column in columns if column.required}
    fitting = [
        sheet for sheet in source.sheets if (found := _best_row(sheet, columns)[1]) and required <= set(found)
    ]
    if len(fitting) != 1:
        source.ask(question)
    source.note(f"Of the {len(source.sheets)} sheets, only {quoted(fitting[0].name)} has the columns needed.")
    return fitting[0]


def _header_row(source: Source, sheet: Sheet, columns: Sequence[Column]) -> int:
    if typed := source.choices.get("header", "").strip():
        if typed not in map(str, (0, *sheet.head)):
            raise InputError(
                f"Row {quoted(typed)} cannot hold the headings. Give a row near the top, or 0 for none."
            )
        return int(typed)
    line, found = _best_row(sheet, columns)
    filled = {line: sum(map(bool, row)) for line, row in sheet.head.items()}
    widest = max(filled.values())
    if len(found) > 1 or (found and filled[line] * 2 > widest and not any(map(is_number, sheet.head[line]))):
        return line
    first = next(line for line, count in filled.items() if count * 2 > widest or not widest)
    return 0 if any(map(is_number, sheet.head[first])) and first != line else first


def _distinct(cells: list[str]) -> list[str]:
    """A name for every position, so that blank and repeated headings can be chosen too."""
    uses = Counter(map(squash, cells))
    return [
        (cell if uses[squash(cell)] == 1 else f"{cell} (column {letter(position)})")
        if cell
        else f"Column {letter(position)}"
        for position, cell in enumerate(cells)
    ]


def _place_columns(source: Source, layout: Layout, cells: list[str]) -> list[Question]:
    chosen = {key: source.choices.get(f"column.{key}", "") for key in layout.columns}
    for key, name in chosen.items():
        if name and name != NOT_IN_FILE and (position := position_of(name, layout.headings)) is not None:
            layout.positions[key] = position
    taken = set(layout.positions.values())
    questions = []
    for key, column in layout.columns.items():
        if key not in layout.positions and (chosen[key] != NOT_IN_FILE or column.required):
            free = {position: cell for position, cell in enumerate(cells) if position not in taken}
            if doubt := _place(layout, column, free, chosen[key]):
                options = [*layout.headings, *([] if column.required else [NOT_IN_FILE])]
                text = f"{doubt} Which column holds {quoted(column.label)}?"
                questions.append(
                    Question(f"column.{key}", text, {name: name for name in options}, column.hint)
                )
        if key in layout.positions and (match := column.match(cells[layout.positions[key]])):
            layout.units[key] = match.unit
        elif key in layout.positions:
            layout.units[key] = column.unit_in(cells[layout.positions[key]])
    source.questions.update({question.key: question for question in questions})
    return questions


def _place(layout: Layout, column: Column, cells: dict[int, str], chosen: str) -> str:
    """Gives the column its position, or returns what stands in the way."""
    if chosen and chosen != NOT_IN_FILE:
        return f"No column is named {quoted(chosen)}."
    ranks = {
        position: match.rank for position, cell in cells.items() if cell and (match := column.match(cell))
    }
    best = [position for position, rank in ranks.items() if rank == max(ranks.values())]
    names = [quoted(cells[position]) for position in best]
    if len(best) > 1 and len({squash(name) for name in names}) == 1:
        count = "Two" if len(best) == 2 else str(len(best))
        return f"{count} columns are named {names[0]} ({listed([letter(position) for position in best])})."
    if len(best) > 1:
        return f"{listed(names)} could each be meant."
    if best and ranks[best[0]] == DOUBTFUL:
        return f"{names[0]} may be in another unit."
    if best:
        layout.positions[column.key] = best[0]
    return f"No column is headed {quoted(column.label)}." if column.required and not best else ""


def _find_units_row(layout: Layout) -> None:
    """Some sheets give the units on a row of their own, under the headings."""
    row = layout.sheet.head.get(layout.header_row + 1, [])
    cells = {
        key: row[position].strip("()[]") for key, position in layout.positions.items() if position < len(row)
    }
    known = {key: cell for key, cell in cells.items() if cell and layout.columns[key].unit_named(cell)}
    if known and not any(map(is_number, row)):
        layout.units |= known
        layout.units_row = layout.header_row + 1
