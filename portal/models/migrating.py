"""How Alembic compares the models with a database and writes the difference."""

from typing import Any

from sqlalchemy import TypeDecorator

# The search and spatial indexes differ by database, and their migrations are written by hand.
BY_HAND = ("fts_", "trgm_", "rtree_")


def _include_name(name: str | None, kind: str, parents: Any) -> bool:
    return not (name or "").startswith(BY_HAND)


def _render_item(kind: str, item: Any, context: Any) -> str | bool:
    """Name the stored type, so that a migration never imports code that may change."""
    return f"sa.{item.impl_instance!r}" if kind == "type" and isinstance(item, TypeDecorator) else False


COMPARISON = {"include_name": _include_name, "render_item": _render_item}
