"""Runs of serial numbers. Each project's credits are numbered from 1."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, order=True)
class Run:
    """Both ends are included."""

    first: int
    last: int

    def __str__(self) -> str:
        return str(self.first) if self.first == self.last else f"{self.first} to {self.last}"

    @property
    def quantity(self) -> int:
        return self.last - self.first + 1

    def split(self, quantity: int) -> "tuple[Run, Run | None]":
        """Its lowest `quantity` serials, or all of them if it has no more, and what is left."""
        if quantity >= self.quantity:
            return self, None
        return Run(self.first, self.first + quantity - 1), Run(self.first + quantity, self.last)


def total(runs: Iterable[Run]) -> int:
    return sum(run.quantity for run in runs)


def joined(runs: Iterable[Run]) -> list[Run]:
    """The same serials in the fewest runs. Runs that are backwards or that overlap are a ValueError."""
    fewest: list[Run] = []
    for run in sorted(runs):
        if not 1 <= run.first <= run.last or (fewest and run.first <= fewest[-1].last):
            raise ValueError(f"serials {run.first} to {run.last} are out of order or counted twice")
        if fewest and run.first == fewest[-1].last + 1:
            fewest[-1] = Run(fewest[-1].first, run.last)
        else:
            fewest.append(run)
    return fewest


def first_runs(issued: int, buffer: int) -> tuple[Run, Run]:
    """At issuance the owner takes the low serials, and the buffer pool the rest."""
    return Run(1, issued), Run(issued + 1, issued + buffer)
