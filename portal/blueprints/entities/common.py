"""What every working page of an entity needs."""

from collections.abc import Sequence
from typing import Any, TypeVar

from flask import Response, abort, request, url_for

from portal.blueprints.common.access import me, own_project
from portal.blueprints.common.responses import download, page
from portal.blueprints.entities.units import SYSTEMS, system
from portal.carbon.entities.inventory import Inventory
from portal.files.entities.exports import SHEETS
from portal.files.spreadsheets import MEDIA_TYPES, xlsx_chunks
from portal.models.entities import Entity
from portal.models.projects import Kind, Status
from portal.registry.entities import drafts
from portal.registry.verification.bodies import TEAM

T = TypeVar("T")

PREFIX = "/projects/<int:project_id>/entity"


def working_entity(project_id: int) -> Entity:
    """Staff and the verifier may read the working pages. Only the entity's own people may post to them."""
    parts = TEAM if request.method == "POST" else ()
    return drafts.entity_of(own_project(project_id, *parts, kind=Kind.ENTITY))


def address(entity: Entity, endpoint: str = "entity_report.tasks", **values: Any) -> str:
    return url_for(endpoint, project_id=entity.project_id, **values)


def seen() -> str:
    return request.form.get("seen", "")


def nth(items: Sequence[T], number: int) -> T:
    return items[number - 1] if 1 <= number <= len(items) else abort(404)


def without(items: tuple[T, ...], number: int) -> tuple[T, ...]:
    return tuple(item for place, item in enumerate(items, 1) if place != number)


def send_inventory(inventory: Inventory, name: str) -> Response:
    sheets = {title: (headings, rows(inventory)) for title, (headings, rows) in SHEETS.items()}
    return download(xlsx_chunks(sheets), name, MEDIA_TYPES["xlsx"])


def working_page(entity: Entity, template: str, *, partial: str | None = None, **context: Any) -> Response:
    project, frozen = entity.project, drafts.is_frozen(entity)
    on_team = bool(project.parts_of(me()) & set(TEAM))
    return page(
        f"entities/{template}",
        partial=partial and f"entities/{partial}",
        entity=entity,
        project=project,
        frozen=frozen,
        editable=on_team and not frozen and project.status is not Status.WITHDRAWN,
        system=system(),
        units=SYSTEMS[system()],
        **context,
    )
