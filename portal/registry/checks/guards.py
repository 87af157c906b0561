"""The database refuses to change the log, the ledger and signed documents."""

from collections.abc import Iterator

from sqlalchemy import text

from portal.models.base import db
from portal.registry.transactions import on_sqlite

APPEND_ONLY = (
    "log_entries",
    "documents",
    "credit_issuances",
    "credit_movements",
    "credit_entries",
    "issuance_approvals",
    "opinions",
    "finding_replies",
    "signatures",
    "entity_reports",
)

_SQLITE = "SELECT name FROM sqlite_master WHERE type = 'trigger'"
_POSTGRESQL = "SELECT tgname FROM pg_trigger WHERE tgenabled <> 'D' AND pg_table_is_visible(tgrelid)"


def guards_of(table: str) -> list[str]:
    return [
        f"{table}_no_{change}" for change in ("update", "delete", "replace" if on_sqlite() else "truncate")
    ]


def problems() -> Iterator[str]:
    present = set(db.session.scalars(text(_SQLITE if on_sqlite() else _POSTGRESQL)))
    for table in APPEND_ONLY:
        if missing := [guard for guard in guards_of(table) if guard not in present]:
            yield f"The table {table} can be changed. These triggers are missing or off: {', '.join(missing)}."
