"""The three programmes, by kind."""

from importlib import import_module
from pathlib import Path

from portal.blueprints.common.programme import Programme
from portal.models.projects import Kind
from portal.registry.context import settings

PACKAGES = {Kind.FOREST: "forests", Kind.BUILDING: "buildings", Kind.ENTITY: "entities"}


def programme(kind: Kind) -> Programme:
    return import_module(f"portal.blueprints.{PACKAGES[kind]}.programme").PROGRAMME


def offered() -> dict[Kind, Programme]:
    kinds = [kind for kind in Kind if (Path(__file__).parent / PACKAGES[kind] / "programme.py").exists()]
    return {kind: programme(kind) for kind in kinds if kind is not Kind.ENTITY or settings().entities}
