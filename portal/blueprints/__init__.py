"""The pages. A view authorises, validates, calls one operation and responds."""

import pkgutil
from importlib import import_module

from flask import Blueprint


def all_blueprints() -> list[Blueprint]:
    """The `blueprint` of every module in this package that has one."""
    modules = [import_module(found.name) for found in pkgutil.walk_packages(__path__, f"{__name__}.")]
    return list(dict.fromkeys(module.blueprint for module in modules if hasattr(module, "blueprint")))
