"""The database tables, a module per subject."""

import pkgutil
from importlib import import_module

from sqlalchemy import MetaData

from portal.models.base import Base


def all_tables() -> MetaData:
    for module in pkgutil.walk_packages(__path__, f"{__name__}."):
        import_module(module.name)
    return Base.metadata
