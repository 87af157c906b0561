"""Finding public projects, and the registry's totals."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import TypeVar

import msgspec
from sqlalchemy import ColumnElement, Select, and_, column, func, or_, select, table

from portal import clock
from portal.errors import InputError
from portal.files.counties import county_named
from portal.formats import listed
from portal.models.base import db
from portal.models.projects import Kind, Method, Project, ProjectCounty, ProjectType, Status
from portal.parsing import fold, tidy
from portal.registry.context import settings
from portal.registry.transactions import on_sqlite, until_next_change

Choice = TypeVar("Choice")

MOST_COMPARED = 5
MOST_WORDS = 12
TRIGRAM = 3

RESTRICTIONS = {"restricted": True, "unrestricted": False}
AVAILABILITIES = {"available": True, "unavailable": False}

_REGISTERED = Project.status == Status.REGISTERED
_INDEX = table("fts_projects", column("rowid"), column("fts_projects"))


@dataclass(frozen=True)
class Filters:
    q: str = ""
    kind: Kind | None = None
    type: ProjectType | None = None
    restricted: bool | None = None
    method: Method | None = None
    available: bool | None = None
    county: str | None = None
    # Also those that are late or flagged as out of compliance.
    flagged: bool = False

    @property
    def narrowed(self) -> bool:
        return self != Filters(q=self.q)


@dataclass(frozen=True)
class Totals:
    """Of the listed projects of one programme."""

    projects: int = 0
    acres: Decimal = Decimal(0)
    stock_tco2e: Decimal = Decimal(0)
    credits_issued: int = 0


def filters_from(arguments: Mapping[str, str]) -> Filters:
    """Read the search page's query string. An unknown value is an error, since ignoring it would widen the search."""

    def chosen(name: str, choices: Mapping[str, Choice]) -> Choice | None:
        typed = fold(arguments.get(name, ""))
        if typed and typed not in choices:
            raise InputError(
                f"The filter {name} cannot be “{typed[:40]}”. Use {listed(list(choices), 'or')}.", field=name
            )
        return choices.get(typed)

    county = tidy(arguments.get("county", ""))
    if county and not county_named(county):
        raise InputError(f"“{county[:40]}” is not a county of Georgia.", field="county")
    return Filters(
        q=tidy(arguments.get("q", ""))[:200],
        kind=chosen("kind", _by_value(Kind)),
        type=chosen("type", _by_value(ProjectType)),
        restricted=chosen("restriction", RESTRICTIONS),
        method=chosen("method", _by_value(Method)),
        available=chosen("availability", AVAILABILITIES),
        county=county_named(county),
        flagged=bool(chosen("flagged", {"yes": True, "no": False})),
    )


def conditions(filters: Filters) -> list[ColumnElement[bool]]:
    found = [*public(), *named(filters.q)]
    if not filters.flagged:
        found += _in_good_standing(clock.today())
    for name in ("kind", "type", "restricted", "method", "available"):
        if (wanted := getattr(filters, name)) is not None:
            found.append(getattr(Project, name) == wanted)
    if filters.county:
        found.append(
            Project.id.in_(select(ProjectCounty.project_id).where(ProjectCounty.county == filters.county))
        )
    return found


def public() -> list[ColumnElement[bool]]:
    return [_REGISTERED] if settings().entities else [_REGISTERED, Project.kind != Kind.ENTITY]


@lru_cache(maxsize=1)
def _in_good_standing(today: date) -> tuple[ColumnElement[bool], ...]:
    return ~Project.flagged, or_(Project.due_on.is_(None), Project.due_on >= today)


def named(text: str) -> list[ColumnElement[bool]]:
    """Every word is somewhere in the names, or the whole text is the project's reference."""
    match, others = _split(text)
    return others if match is None else [*others, Project.id.in_(select(_INDEX.c.rowid).where(match))]


def _split(text: str) -> tuple[ColumnElement[bool] | None, list[ColumnElement[bool]]]:
    """What to ask of SQLite's trigram table, and what of the projects. PostgreSQL's index serves LIKE itself."""
    words = fold(text).split()[:MOST_WORDS]
    if reference := re.fullmatch(r"gcr-?([0-9]{1,9})", "".join(words)):
        return None, [Project.id == int(reference[1])]
    indexed = [word for word in words if len(word) >= TRIGRAM] if on_sqlite() else []
    phrases = " ".join('"' + word.replace('"', '""') + '"' for word in indexed)
    others = [Project.search_text.contains(word, autoescape=True) for word in words if word not in indexed]
    return _INDEX.c.fts_projects.match(phrases) if indexed else None, others


def matching(filters: Filters) -> Select[Project]:
    """Newest first."""
    return select(Project).where(*conditions(filters)).order_by(Project.id.desc())


@until_next_change
def count(filters: Filters) -> int:
    match, others = _split(filters.q)
    if match is None or others or filters.narrowed:
        return db.session.scalar(select(func.count(Project.id)).where(*conditions(filters))) or 0
    # The usual search. Leaving out the few hidden projects is three times as fast as looking up every match.
    ids = msgspec.json.decode(
        db.session.scalars(select(func.json_group_array(_INDEX.c.rowid)).where(match)).one()
    )
    return len(ids) - len(_hidden().intersection(ids))


@until_next_change
def _hidden() -> frozenset[int]:
    return frozenset(db.session.scalars(select(Project.id).where(~and_(*conditions(Filters())))))


def page_of(filters: Filters, offset: int, size: int) -> Sequence[Project]:
    match, others = _split(filters.q)
    found = select(Project).where(*conditions(replace(filters, q="")), *others)
    if match is None:
        found = found.order_by(Project.id.desc())
    else:
        # Walking the index backwards stops as soon as the page is full.
        found = found.join(_INDEX, _INDEX.c.rowid == Project.id).where(match).order_by(_INDEX.c.rowid.desc())
    return db.session.scalars(found.limit(size).offset(offset)).all()


def public_projects(ids: Collection[int]) -> Select[Project]:
    return select(Project).where(*public(), Project.id.in_(ids)).order_by(Project.id.desc())


def in_order(ids: list[int]) -> list[Project]:
    found: Iterable[Project] = db.session.scalars(public_projects(ids)) if ids else ()
    return sorted(found, key=lambda project: ids.index(project.id))


@until_next_change
def totals(kind: Kind) -> Totals:
    sums = func.sum(Project.acres), func.sum(Project.stock_tco2e), func.sum(Project.credits_issued)
    projects, acres, stock, credits = db.session.execute(
        select(func.count(Project.id), *sums).where(*conditions(Filters(kind=kind)))
    ).one()
    return Totals(projects, acres or Decimal(0), stock or Decimal(0), int(credits or 0))


def projects_by_county() -> dict[str, int]:
    listed_ones = select(ProjectCounty.county, func.count()).join(Project).where(*conditions(Filters()))
    return dict(iter(db.session.execute(listed_ones.group_by(ProjectCounty.county))))


def _by_value(words: Iterable[Choice]) -> dict[str, Choice]:
    return {str(word): word for word in words}
