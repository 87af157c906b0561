"""Registered forest years and their corrections agree with the log."""

from collections.abc import Iterator
from decimal import Decimal, InvalidOperation
from typing import Any

import msgspec
from sqlalchemy import func, select

from portal.carbon.forests.history import PLACES, QUANTITIES
from portal.carbon.units import rounded, tco2e
from portal.formats import acres
from portal.models.base import db
from portal.models.forests.years import ParcelRecord, ParcelYear
from portal.models.log import LogEntry
from portal.models.parcels import Parcel
from portal.models.projects import Kind, Project, Status, reference
from portal.registry.forests.activity import Activity, project_activity
from portal.registry.forests.corrections import CORRECTED, facts_of
from portal.registry.forests.years import YEARS_REGISTERED


def problems() -> Iterator[str]:
    forests = select(Project).where(Project.kind == Kind.FOREST).order_by(Project.id)
    for project in db.session.scalars(forests.execution_options(yield_per=200)):
        parcels = select(Parcel.id, Parcel.number).where(Parcel.project_id == project.id)
        numbers = {parcel.id: parcel.number for parcel in db.session.execute(parcels)}
        activity = project_activity(project)
        try:
            yield from _years_against_log(project, numbers)
            yield from _corrections_against_log(project, activity, numbers)
        except (ValueError, AttributeError, KeyError, TypeError, InvalidOperation):
            yield f"{project.reference}: its years or corrections cannot be matched with the log."
        latest = activity.latest
        headline = (latest.year, rounded(tco2e(latest.best_stock), PLACES)) if latest else (None, None)
        if (project.stock_year, project.stock_tco2e) != headline:
            yield f"{project.reference}: its headline stock is not that of its last registered year."
    yield from _acres_against_parcels()


def _acres_against_parcels() -> Iterator[str]:
    held = func.sum(ParcelRecord.acres)
    rows = (
        select(Project.id, Project.acres, held)
        .select_from(ParcelRecord)
        .join(ParcelRecord.parcel)
        .join(Parcel.project)
        .where(Project.status == Status.REGISTERED)
        .group_by(Project.id, Project.acres)
        .having(Project.acres != held)
    )
    for project_id, shown, total in db.session.execute(rows.order_by(Project.id)):
        yield f"{reference(project_id)}: it shows {acres(shown)} acres, but its parcels hold {acres(total)}."


def _years_against_log(project: Project, numbers: dict[int, int]) -> Iterator[str]:
    entries = _logged(project, YEARS_REGISTERED)
    logged = {
        (facts["parcel"], int(year)): dict(zip(facts["columns"].split(), line.split(), strict=True))
        for facts in entries
        for year, line in facts["years"].items()
    }
    rows = select(ParcelYear).where(ParcelYear.project_id == project.id, ParcelYear.registered)
    stored = {(numbers[row.parcel_id], row.year): row for row in db.session.scalars(rows)}
    for key in sorted(logged.keys() | stored.keys()):
        place = f"{project.reference}, parcel {key[0]}, year {key[1]}"
        if key not in stored:
            yield f"{place}: the log registers this year, but the records do not."
        elif key not in logged:
            yield f"{place}: the records hold this year as registered, but the log does not."
        else:
            yield from _differences(
                place, {name: getattr(stored[key], name) for name in QUANTITIES}, logged[key]
            )


def _corrections_against_log(project: Project, activity: Activity, numbers: dict[int, int]) -> Iterator[str]:
    entries, corrections = _logged(project, CORRECTED), activity.corrections
    if len(entries) != len(corrections):
        yield f"{project.reference}: the log has {len(entries)} corrections, the records {len(corrections)}."
    for correction, entry in zip(corrections, entries, strict=False):
        place = f"{project.reference}, parcel {entry['parcel']}, correction of {entry['year']}"
        yield from _differences(place, facts_of(correction, numbers[correction.parcel_id]), entry)


def _differences(place: str, stored: dict[str, Any], logged: dict[str, Any]) -> Iterator[str]:
    for name, value in stored.items():
        if value != (Decimal(logged[name]) if isinstance(value, Decimal) else logged[name]):
            yield f"{place}: {name.replace('_', ' ')} is {value}, but the log has {logged[name]}."


def _logged(project: Project, action: str) -> list[dict[str, Any]]:
    bodies = select(LogEntry.body).filter_by(project_id=project.id, action=action).order_by(LogEntry.number)
    return [msgspec.json.decode(body)["facts"] for body in db.session.scalars(bodies)]
