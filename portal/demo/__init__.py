"""A fictional registry, made through the real operations."""

from flask import current_app
from sqlalchemy import select

from portal.demo import applications, boundaries, buildings, credits, cruises, entities, forest_years, forests
from portal.demo.common import LOGINS, Cast, assemble_cast
from portal.errors import Refused
from portal.models.base import db
from portal.models.housekeeping import RegistryValue
from portal.models.users import User
from portal.registry import signing
from portal.registry.context import is_demo, settings
from portal.registry.transactions import transaction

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
    for part in (forests, forest_years, cruises, boundaries, buildings, credits, entities, applications):
        part.build(cast)
    signing.ensure_key()
    return cast
