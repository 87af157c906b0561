"""Multiplies a registry's first projects inside the database, far faster than the operations could."""

from collections.abc import Callable, Iterator
from itertools import count, islice
from typing import Any

from sqlalchemy import Column, ColumnElement, Subquery, Table, exists, func, insert, select, true

from portal.files.proof.chain import Head, link_after, read_entry
from portal.models import all_tables
from portal.models.base import db
from portal.models.log import LogEntry
from portal.models.projects import Project
from portal.registry import database, log
from portal.registry.projects import search_text

Names = tuple[str, str, str]

BATCH = 2000
# Staff's paperwork is left out. The log is chained afresh, entry by entry.
NOT_COPIED = ("applications", "audit_events", "log_entries")


def copy_projects(total: int, names_for: Callable[[int], Names]) -> None:
    """Repeat the projects in turn until there are `total`. Each id moves on by its table's size for each round."""
    tables = _tables_of_projects()
    spans = {
        table: db.session.scalar(select(func.max(table.c.id))) or 0 for table in tables if "id" in table.c
    }
    originals = spans[tables[0]]
    _insert(tables[0], _project_rows(tables[0], total, names_for))
    starts = (Project.id % originals == 1) & (Project.id > originals)
    rounds = select((Project.id // originals).label("number")).where(starts).subquery()
    for table in tables[1:]:
        _copy_rows(table, tables, spans, rounds)
    movements = spans[all_tables().tables["credit_movements"]]
    _insert(all_tables().tables["log_entries"], _log_rows(originals, movements, total, names_for))
    for table in tables:
        database.resume_numbering(table)


def _tables_of_projects() -> list[Table]:
    found = [all_tables().tables["projects"]]
    for table in all_tables().sorted_tables:
        if table.name not in NOT_COPIED and any(key.column.table in found for key in table.foreign_keys):
            found.append(table)
    return found


def _project_rows(projects: Table, total: int, names_for: Callable[[int], Names]) -> Iterator[dict[str, Any]]:
    originals = db.session.execute(select(projects).order_by(projects.c.id)).mappings().all()
    for number in range(len(originals) + 1, total + 1):
        names = names_for(number)
        renamed = dict(zip(("name", "participant_name", "landowner_name"), names, strict=True))
        yield {
            **originals[(number - 1) % len(originals)],
            **renamed,
            "id": number,
            "search_text": search_text(*names),
        }


def _copy_rows(table: Table, tables: list[Table], spans: dict[Table, int], rounds: Subquery) -> None:
    def moved(column: Column[Any]) -> ColumnElement[Any]:
        source = column
        while source.foreign_keys:
            source = next(iter(source.foreign_keys)).column
        if source.name == "id" and source.table in spans:
            return column + rounds.c.number * spans[source.table]
        # No two copies claim one deed.
        return column.concat("/").concat(rounds.c.number) if column.name == "deed_key" else column

    # The last round may be partial, so a row is copied only where what it belongs to was.
    keys = [key for key in table.foreign_keys if key.column.table in tables and key.column.table is not table]
    owner = min(
        keys, key=lambda key: (bool(key.parent.nullable), key.column.table is not tables[0], key.parent.name)
    )
    rows = select(*map(moved, table.c)).select_from(table.join(rounds, true()))
    db.session.execute(
        insert(table).from_select(
            table.c.keys(), rows.where(exists().where(owner.column == moved(owner.parent)))
        )
    )


def _log_rows(
    originals: int, movements: int, total: int, names_for: Callable[[int], Names]
) -> Iterator[dict[str, Any]]:
    entries = list(
        filter(None, map(read_entry, db.session.scalars(select(LogEntry.body).order_by(LogEntry.number))))
    )
    head = log.head()
    for round_number in count(1):
        if round_number * originals >= total:
            break
        for entry in entries:
            if (
                entry.project_id is None
                or (project_id := entry.project_id + round_number * originals) > total
            ):
                continue
            facts = dict(entry.facts)
            facts |= {
                name: facts[name] + round_number * movements
                for name in ("transaction", "proposal")
                if name in facts
            }
            if entry.action == "project.registered":
                facts |= zip(("name", "participant", "landowner"), names_for(project_id), strict=True)
            link = link_after(head, entry.at, entry.action, project_id, facts)
            head = Head(head.number + 1, link.hash)
            yield {
                "number": head.number,
                "project_id": project_id,
                "action": entry.action,
                "body": link.body,
                "hash": link.hash,
            }
    log.set_head(head)


def _insert(table: Table, rows: Iterator[dict[str, Any]]) -> None:
    while batch := list(islice(rows, BATCH)):
        db.session.execute(insert(table), batch)
