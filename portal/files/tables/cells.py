"""One cell as text, number or date."""

import re
from dataclasses import dataclass
from decimal import Decimal

from portal.errors import InputError
from portal.parsing import LARGEST, tidy


@dataclass(frozen=True)
class Broken:
    """A workbook cell that holds an error, or a formula that was never calculated."""

    reason: str


Cell = str | float | Broken

NO_NUMBER = frozenset({"", "-", "--", "---", "–", "—", ".", "na", "n/a", "null", "none"})

_NUMBER = re.compile(
    r"([+-]?(?:\d(?:[\d.,]|[ '’](?=\d{3}))*|[.,]\d+))(e[+-]?\d{1,3}(?!\d))? ?(\D.*)?", re.I | re.A
)
# Plot sizes are written 1/10 or 1/10 acre.
_FRACTION = re.compile(r"1/([1-9]\d{0,3}) ?([a-z]+)?", re.I | re.A)
_PLAIN = re.compile(r"\d{1,12}(\.\d{1,30})?", re.ASCII)
_WRITTEN_WITH = {
    ".": re.compile(r"[+-]?(\d*|[1-9]\d{0,2}([, '’])\d{3}(\2\d{3})*)(\.\d*)?", re.ASCII),
    ",": re.compile(r"[+-]?(\d*|[1-9]\d{0,2}([. '’])\d{3}(\2\d{3})*)(,\d*)?", re.ASCII),
}
_LONGEST_NUMBER = 80
_SMALLEST = Decimal("1e-40")


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return tidy(cell)
    if isinstance(cell, Broken):
        return "#ERROR"
    # Spreadsheets keep 15 digits; the rest is binary noise.
    return f"{Decimal(f'{cell:.15g}'):f}"


def quoted(text: str) -> str:
    return f"“{text if len(text) <= 60 else text[:59] + '…'}”"


def _parts(text: str) -> re.Match[str] | None:
    if len(text) > _LONGEST_NUMBER:
        return None
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1]}"
    return _NUMBER.fullmatch(text.replace("−", "-"))


def possible_marks(text: str) -> str:
    """The decimal marks under which a cell is a number. Empty if it is none, or if the mark is no matter."""
    if "." not in text and "," not in text:
        return ""
    parts = _parts(tidy(text))
    if not parts or not ("." in parts[1] or "," in parts[1]):
        return ""
    return "".join(mark for mark, pattern in _WRITTEN_WITH.items() if pattern.fullmatch(parts[1]))


def number_of(text: str, mark: str) -> tuple[Decimal, str]:
    """The number in a cell, and the unit written after it."""
    if mark == "." and _PLAIN.fullmatch(text):
        return Decimal(text), ""
    if fraction := _FRACTION.fullmatch(text):
        return 1 / Decimal(fraction[1]), fraction[2] or ""
    parts = _parts(text)
    if parts and _WRITTEN_WITH[mark].fullmatch(parts[1]):
        digits = re.sub(rf"[^\d+\-{mark}]", "", parts[1]).replace(",", ".")
        value = Decimal(digits + (parts[2] or ""))
        if abs(value) >= LARGEST:
            raise InputError(f"{quoted(text)} is too large.")
        return value if abs(value) >= _SMALLEST else Decimal(0), parts[3] or ""
    if possible_marks(text):
        used = "a point" if mark == "." else "a comma"
        raise InputError(f"{quoted(text)} does not match the other numbers, which use {used} for decimals.")
    raise InputError(f"{quoted(text)} is not a number.")


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or (isinstance(cell, str) and _parts(tidy(cell)) is not None)
