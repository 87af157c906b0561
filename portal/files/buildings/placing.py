"""Which building and system each row of a file belongs to. What the words do not settle is asked."""

import re
from collections.abc import Callable
from difflib import get_close_matches

from portal.carbon.buildings.bill import Side, System
from portal.errors import InputError
from portal.files.tables import Column, LeftOut, Question, Row, Table, Unanswered
from portal.parsing import fold

BUILDING = Column(
    "building",
    "Building",
    ("option", "design option", "Revit design option", "scenario", "alternative"),
    hint="Project or baseline.",
)
SYSTEM = Column(
    "system",
    "System",
    ("building system", "building element", "Revit building element", "L2"),
    hint="Foundation, structure, envelope or other.",
)

_SIDES = {
    Side.PROJECT: r"(project|proposed|sustainable( materials?)?|sbm|sb)( building)?",
    Side.BASELINE: r"(base ?line|reference|conventional)( building)?",
}
_SYSTEMS = {
    System.FOUNDATION: r"foundations?|sub-?structure|footings?",
    System.STRUCTURE: r"(super-?)?structur(e|al)( frame| skeleton)?|frame|framing|construction processes",
    System.ENVELOPE: r"(building |vertical |horizontal |exterior )?(envelope|enclosure)|facade|roof(ing)?"
    r"|glazing|insulation|(external|exterior) walls?",
    System.OTHER: r"other|interiors?|(interior )?finishes|fit-?out|partitions|furnishings|furniture|services"
    r"|mep|hvac|mechanical|electrical|plumbing|site ?works?|landscap(e|ing)",
}
_SYSTEM_ANSWERS = {system.value: system.capitalize() for system in System} | {
    "other": "None of these: not counted"
}
_MOST_QUESTIONS = 25
_NEITHER = "(none)"


class Headings:
    """A table may name a building or system once, above its rows, as the protocol's own table does."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._above: dict[str, str] = {}
        # A filter can hide the row that a blank refers to.
        self._filtered = any(key.startswith("only.") and kept for key, kept in table.source.choices.items())

    def remember(self, row: Row) -> None:
        if row["building"] not in ("", self._above.get("building")):
            self._above = {"building": row["building"]}
        if row["system"]:
            self._above["system"] = row["system"]

    def fill_in(self, row: Row) -> None:
        for key, above in self._above.items():
            if row[key] or self._filtered:
                continue
            question = Question(
                f"blank.{key}",
                f"Some rows leave “{self._table.heading(key)}” blank. Do they belong with the row above?",
                {"yes": "Yes", "no": "No"},
            )
            if self._table.source.ask(question) == "yes":
                row[key] = above


def side_named(text: str) -> Side | None:
    return next((side for side, words in _SIDES.items() if re.fullmatch(words, fold(text))), None)


def system_named(text: str) -> System | None:
    name = fold(text).removesuffix(" system")
    return next((system for system, words in _SYSTEMS.items() if re.fullmatch(words, name)), None)


def placer(table: Table) -> Callable[[Row], tuple[Side, System]]:
    """Asks all its questions at once, then gives the function that places a row."""
    unanswered = []

    def answer(question: Question) -> str:
        if (given := table.source.answer(question)) is None:
            unanswered.append(question)
        return given or ""

    sides, systems = _sides(table, answer), _systems(table, answer)
    if unanswered:
        raise Unanswered(unanswered)

    def place(row: Row) -> tuple[Side, System]:
        side, system = sides.get(row["building"]), systems.get(row["system"])
        if side == _NEITHER:
            raise LeftOut("another design option")
        for key, found in (("building", side), ("system", system)):
            if not (found or row[key]):
                raise InputError(f"Say which {key} this row belongs to.", field=key)
        if not side:
            raise InputError(f"“{row['building']}” is neither “project” nor “baseline”.", field="building")
        if not system:
            raise InputError(
                f"“{row['system']}” is not foundation, structure, envelope or other.", field="system"
            )
        return Side(side), System(system)

    return place


def _sides(table: Table, answer: Callable[[Question], str]) -> dict[str, str]:
    values = list(table.distinct("building"))
    known = {value: side.value for value in values if (side := side_named(value))}
    # “Projekt” is a slip, to be reported on its row; “Mass timber” beside “Baseline” is a design option.
    named = [
        value
        for value in values
        if value not in known and not get_close_matches(fold(value), Side, cutoff=0.8)
    ]
    if known and (not named or set(known.values()) == set(Side)):
        return known
    if len(values) < 2:
        labels = {"project": "The project building", "baseline": "The baseline building"}
        return dict.fromkeys([*values, ""], answer(Question("building", "Which building is this?", labels)))
    options = {value: value for value in values} | {_NEITHER: "It is not in this file"}
    chosen = {
        side.value: answer(
            Question(side.value, f"Which “{table.heading('building')}” is the {side} building?", options)
        )
        for side in Side
    }
    if chosen["project"] == chosen["baseline"] != "":
        raise InputError("Choose different options for the project and the baseline.")
    return dict.fromkeys(values, _NEITHER) | {value: side for side, value in chosen.items()}


def _systems(table: Table, answer: Callable[[Question], str]) -> dict[str, str]:
    values = list(table.distinct("system"))
    if not values:
        return {"": answer(Question("system", "Which system do these materials belong to?", _SYSTEM_ANSWERS))}
    systems = {value: system.value for value in values if (system := system_named(value))}
    unknown = [value for value in values if value not in systems]
    if len(unknown) <= _MOST_QUESTIONS:
        for value in unknown:
            systems[value] = answer(
                Question(f"system.{value}", f"Which system is “{value}”?", _SYSTEM_ANSWERS)
            )
    return systems
