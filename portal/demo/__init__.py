"""A fictional registry, made through the real operations."""

from importlib import import_module
from importlib.util import find_spec

from flask import current_app

from portal.demo.common import Cast, assemble_cast
from portal.models.base import db
from portal.models.housekeeping import RegistryValue
from portal.registry import signing
from portal.registry.transactions import transaction

PARTS = ("forests", "forest_years", "maps", "boundaries", "buildings", "credits", "entities", "applications")


def mark_as_demo() -> None:
    with transaction():
        db.session.merge(RegistryValue(name="demo", value="yes"))
    current_app.config["DEMO"] = True


def build_demo(password: str) -> Cast:
    mark_as_demo()
    cast = assemble_cast(password)
    for name in PARTS:
        if find_spec(f"{__name__}.{name}"):
            import_module(f"{__name__}.{name}").build(cast)
    signing.ensure_key()
    return cast
