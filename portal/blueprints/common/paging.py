from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from flask import request
from sqlalchemy import Select, func, select

from portal.models.base import db

T = TypeVar("T")


@dataclass(frozen=True)
class Paging:
    number: int
    size: int
    total: int

    @classmethod
    def asked(cls, total: int, size: int = 25) -> "Paging":
        """The page in the address, or the nearest that exists."""
        last = cls(1, size, total).last
        return cls(min(max(request.args.get("page", 1, type=int), 1), last), size, total)

    @property
    def last(self) -> int:
        return max(1, -(-self.total // self.size))

    @property
    def offset(self) -> int:
        return (self.number - 1) * self.size


@dataclass(frozen=True)
class Paged(Generic[T]):
    rows: Sequence[T]
    paging: Paging


def count_of(query: Select[T]) -> int:
    return db.session.scalar(select(func.count()).select_from(query.order_by(None).subquery())) or 0


def paged(query: Select[T], size: int = 25, *, total: int | None = None) -> Paged[T]:
    """Give `total` where it is known more cheaply than by counting the query."""
    paging = Paging.asked(count_of(query) if total is None else total, size)
    return Paged(db.session.scalars(query.limit(size).offset(paging.offset)).all(), paging)
