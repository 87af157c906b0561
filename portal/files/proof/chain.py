"""The hash chain: what an entry is, how it is written to a file, and finding where a chain is broken."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from hashlib import sha256
from typing import Any

import msgspec

from portal.errors import InputError


@dataclass(frozen=True)
class Head:
    """The newest entry at some moment. Its hash depends on every entry up to it."""

    number: int
    hash: str


EMPTY = Head(0, "0" * 64)


@dataclass(frozen=True)
class Entry:
    """In `facts`, decimals and dates are text, as JSON holds them."""

    number: int
    previous: str
    at: datetime
    action: str
    project_id: int | None
    facts: dict[str, Any]


@dataclass(frozen=True)
class Link:
    """An entry's JSON, exactly as it was hashed, and the hash recorded for it."""

    body: str
    hash: str


@dataclass(frozen=True)
class _Line:
    hash: str
    entry: msgspec.Raw


_entries = msgspec.json.Decoder(Entry)
_lines = msgspec.json.Decoder(_Line)


def link_after(
    head: Head, at: datetime, action: str, project_id: int | None, facts: Mapping[str, object]
) -> Link:
    entry = Entry(head.number + 1, head.hash, at, action, project_id, dict(facts))
    body = msgspec.json.encode(entry, order="sorted")
    return Link(body.decode(), sha256(body).hexdigest())


def read_entry(body: str) -> Entry | None:
    """None if it has been damaged beyond reading."""
    try:
        return _entries.decode(body)
    except msgspec.DecodeError:
        return None


def to_line(link: Link) -> str:
    return f'{{"hash":"{link.hash}","entry":{link.body}}}\n'


def read_lines(lines: Iterable[str]) -> Iterator[Link]:
    for number, line in enumerate(lines, 1):
        if line := line.strip():
            try:
                read = _lines.decode(line)
                yield Link(bytes(read.entry).decode(), read.hash)
            except msgspec.DecodeError:
                raise InputError(f"Line {number:,} of the log file is not a log entry.") from None


class Walk:
    """Follows a chain from its start in one pass. `witnesses` are heads recorded elsewhere, by who holds them."""

    def __init__(self, witnesses: Mapping[Head, str]) -> None:
        self.head = EMPTY
        self._highest = 0
        self._gaps: list[range] = []
        self._early: set[int] = set()
        self._witnesses: dict[int, list[tuple[str, str]]] = {}
        for head, holder in witnesses.items():
            self._witnesses.setdefault(head.number, []).append((head.hash, holder))

    def problems(self, links: Iterable[Link]) -> Iterator[str]:
        for link in links:
            yield from self._follow(link)
        for gap in self._gaps:
            yield from _missing(gap, self._early)
        for number, held in sorted(self._witnesses.items()):
            if number > self._highest:
                lost = _entries_were(self._highest + 1, number)
                yield f"{lost} removed from the end: {held[0][1]} records entry {number}."
                break

    def _follow(self, link: Link) -> Iterator[str]:
        entry = read_entry(link.body)
        sound = entry is not None and sha256(link.body.encode()).hexdigest() == link.hash
        number = entry.number if entry and sound else self._highest + 1
        if entry is None or not sound:
            yield f"Log entry {number} was edited: its contents no longer give its hash."
        elif number <= self._highest:
            self._early.add(number)
            yield f"Log entry {number} is out of order: it comes after entry {self.head.number}."
        elif number > self._highest + 1:
            self._gaps.append(range(self._highest + 1, number))
        elif self.head.number == number - 1 and entry.previous != self.head.hash:
            yield (
                f"Log entry {max(number - 1, 1)} was edited and given a new hash: "
                f"entry {number} records a different hash before it."
            )
        for recorded, holder in self._witnesses.get(number, []):
            if recorded != link.hash:
                yield f"The log was rewritten at or before entry {number}: {holder} records another hash for it."
        self.head, self._highest = Head(number, link.hash), max(number, self._highest)


def _missing(gap: range, found_later: set[int]) -> Iterator[str]:
    first = gap.start
    for stop in [*sorted(number for number in found_later if number in gap), gap.stop]:
        if first < stop:
            yield f"{_entries_were(first, stop - 1)} removed."
        first = stop + 1


def _entries_were(first: int, last: int) -> str:
    return f"Log entry {first} was" if first == last else f"Log entries {first} to {last} were"
