"""The three programmes, by kind."""

from portal.blueprints.buildings.programme import PROGRAMME as BUILDINGS
from portal.blueprints.common.programme import Programme
from portal.blueprints.entities.programme import PROGRAMME as ENTITIES
from portal.blueprints.forests.programme import PROGRAMME as FORESTS
from portal.models.projects import Kind
from portal.registry.context import settings

PROGRAMMES = {Kind.FOREST: FORESTS, Kind.BUILDING: BUILDINGS, Kind.ENTITY: ENTITIES}


def programme(kind: Kind) -> Programme:
    return PROGRAMMES[kind]


def offered() -> dict[Kind, Programme]:
    return {kind: each for kind, each in PROGRAMMES.items() if kind is not Kind.ENTITY or settings().entities}
