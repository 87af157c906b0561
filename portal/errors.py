"""The refusals that a user can meet. Each message is a sentence fit to show them."""

from collections.abc import Iterable
from dataclasses import dataclass


class PortalError(Exception):
    """`field` names the form field or argument at fault, where there is one."""

    def __init__(self, message: str, *, field: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.field = field


class InputError(PortalError, ValueError):
    """A value is wrong in itself, whatever the registry holds."""


class Refused(PortalError):
    """A rule of the registry forbids this just now."""


class Stale(Refused):
    """The record changed after the page was drawn."""


class TooMany(Refused):
    """A rate limit was reached."""


class AlreadySent(PortalError):
    """This very form was accepted before."""


class NotAllowed(PortalError):
    """This user may not do this."""


class Unavailable(PortalError):
    """Something that the server needs is missing or down."""


@dataclass(frozen=True)
class Problem:
    """One fault in a file. `row` counts from 1, as a spreadsheet does."""

    message: str
    row: int | None = None
    column: str | None = None

    def __str__(self) -> str:
        place = [f"row {self.row}"] if self.row else []
        place += [f"column “{self.column}”"] if self.column else []
        where = ", ".join(place)
        return f"{where[0].upper()}{where[1:]}: {self.message}" if where else self.message


class FileProblems(InputError):
    """Everything that is wrong with a file, at once."""

    def __init__(self, problems: Iterable[Problem], *, field: str | None = None) -> None:
        self.problems = tuple(problems)
        super().__init__("\n".join(map(str, self.problems)), field=field)
