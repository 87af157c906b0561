"""An open portal for the Georgia Carbon Sequestration Registry."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from flask import Flask

    from portal.settings import Settings


def create_app(settings: "Settings | None" = None, **config: Any) -> "Flask":
    """The portal, with its database migrated. Settings default to the environment's; `config` is Flask's."""
    # Imported late, so that the calculators load without Flask.
    return import_module("portal.app").build_app(settings, config)
