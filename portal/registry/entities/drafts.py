"""The year that an entity is working on: its summary, inventory, baseline and draft report."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

import msgspec

from portal import clock
from portal.carbon.entities.baseline import Baseline, check_span
from portal.carbon.entities.inventory import Inventory
from portal.carbon.entities.report import Draft, ReportInputs
from portal.carbon.entities.summary import Ownership, Summary, check_forest
from portal.errors import InputError, Refused
from portal.models.applications import Application
from portal.models.base import db
from portal.models.entities import Entity
from portal.models.projects import Kind, Project, ProjectType
from portal.models.users import User
from portal.registry import audit, projects, uploads
from portal.registry.access import require_part, require_status
from portal.registry.context import settings
from portal.registry.transactions import operation, refuse_if_changed
from portal.registry.uploads import Upload
from portal.registry.verification import revisions
from portal.registry.verification.bodies import TEAM


def require_programme() -> None:
    if not settings().entities:
        raise Refused("This registry no longer takes reports from forest entities.")


def check_summary(summary: Summary) -> None:
    check_forest(summary.acres, summary.first_year, summary.latitude, summary.longitude, clock.today())


def summary_from(values: Mapping[str, Any]) -> Summary:
    """From the fields of the summary's forms, side by side."""
    return msgspec.convert({**values, "description": values}, Summary)


def create(application: Application) -> Project:
    """Inside the operation that accepts the application."""
    require_programme()
    answers = application.answers
    values = {**answers["project"], **answers["boundaries"], **answers["description"]}
    summary = summary_from(values)
    check_summary(summary)
    project = projects.new_project(
        Kind.ENTITY, ProjectType.ENTITY, values["name"], application.participant["name"], values["owner"]
    )
    project.acres = summary.acres
    db.session.add(Entity(project=project, year=summary.first_year, summary=summary))
    return project


def entity_of(project: Project) -> Entity:
    return db.session.get_one(Entity, project.id)


def as_reported(inventory: Inventory, summary: Summary) -> Inventory:
    """Under management control a stratum counts in full, whatever share was once given for it."""
    if summary.ownership is Ownership.EQUITY_SHARE:
        return inventory
    return replace(inventory, strata=tuple(replace(s, share_percent=Decimal(100)) for s in inventory.strata))


def inputs_of(entity: Entity) -> ReportInputs:
    inventory = as_reported(entity.inventory, entity.summary)
    return ReportInputs(
        entity.year, entity.summary, inventory, entity.draft, entity.baseline, entity.brought_forward
    )


def is_frozen(entity: Entity) -> bool:
    revision = revisions.latest(entity.project, entity.year)
    return revision is not None and revision.locks_editing


def require_editable(actor: User, entity: Entity, seen: str | None) -> None:
    """`seen` is the edition that the user's page showed. An upload has none: it is merged with what is there."""
    require_part(actor, entity.project, *TEAM)
    require_status(entity.project, *projects.LIVE)
    require_programme()
    if is_frozen(entity):
        raise Refused(f"The {entity.year} report is frozen for its verifier. Take it back to change it.")
    if seen is not None:
        refuse_if_changed(seen, str(entity.edition))


@operation
def save_summary(actor: User, entity: Entity, summary: Summary, seen: str) -> None:
    require_editable(actor, entity, seen)
    check_summary(summary)
    if entity.brought_forward is None:
        entity.year, entity.project.acres = summary.first_year, summary.acres
    elif summary.first_year != entity.summary.first_year:
        raise Refused("The first year cannot change once a report is accepted.", field="first_year")
    entity.summary = summary
    _record(actor, entity, "summary", "Changed the entity summary.")


@operation
def add_map(actor: User, entity: Entity, upload: Upload) -> None:
    require_editable(actor, entity, None)
    uploads.store(actor, upload, uploads.MAP, project=entity.project)
    _record(actor, entity, "map", f"Added the map {upload.name}.")


@operation
def edit_inventory(
    actor: User,
    entity: Entity,
    edit: Callable[[Inventory], Inventory],
    what: str,
    seen: str | None,
    original: Upload | None = None,
) -> None:
    require_editable(actor, entity, seen)
    entity.inventory = edit(entity.inventory)
    if original:
        uploads.store(actor, original, "inventory", project=entity.project)
    _record(actor, entity, "inventory", what)


@operation
def save_draft(actor: User, entity: Entity, draft: Draft, what: str, seen: str) -> None:
    require_editable(actor, entity, seen)
    added = [change for change in draft.changes if change not in entity.draft.changes]
    if any(change.day.year != entity.year or change.day > clock.today() for change in added):
        raise InputError(
            f"The date must be a past day in {entity.year}, the year of this report.", field="day"
        )
    entity.draft = draft
    _record(actor, entity, "report", what)


@operation
def save_baseline(
    actor: User, entity: Entity, baseline: Baseline | None, seen: str | None, original: Upload | None = None
) -> None:
    require_editable(actor, entity, seen)
    if baseline and original:
        check_span(baseline.points, entity.year)
        uploads.store(actor, original, "baseline projection", project=entity.project)
    entity.baseline = baseline
    _record(actor, entity, "baseline", "Saved the baseline." if baseline else "Removed the baseline.")


def _record(actor: User, entity: Entity, part: str, what: str) -> None:
    entity.edition += 1
    audit.record(actor, entity.project, f"entity.{part}", what)
