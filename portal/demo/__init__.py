"""A fictional registry, made through the real operations."""

from importlib import import_module
from importlib.util import find_spec

from flask import current_app
from sqlalchemy import select

from portal.demo.common import LOGINS, Cast, assemble_cast
from portal.errors import Refused
from portal.models.base import db
from portal.models.housekeeping import RegistryValue
from portal.models.users import User
from portal.registry import signing
from portal.registry.context import is_demo, settings
from portal.registry.transactions import transaction

PARTS = (
    "forests",
    "forest_years",
    "cruises",
    "maps",
    "boundaries",
    "buildings",
    "credits",
    "entities",
    "applications",
)


__all__ = ["LOGINS", "build_demo", "claim_registry"]


def claim_registry() -> None:
    """Mark the registry as a demo for good. A real one is never filled with fiction."""
    with transaction():
        if not is_demo() and db.session.scalar(select(User.id).limit(1)):
            raise Refused(f"{settings().folder} holds a real registry. Set PORTAL_HOME to an empty folder.")
        db.session.merge(RegistryValue(name="demo", value="yes"))
    current_app.config["DEMO"] = True


def build_demo(password: str) -> Cast:
    claim_registry()
    cast = assemble_cast(password)
    for name in PARTS:
        if find_spec(f"{__name__}.{name}"):
            import_module(f"{__name__}.{name}").build(cast)
    signing.ensure_key()
    return cast
