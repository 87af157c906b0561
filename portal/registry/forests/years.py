"""Keeps each parcel's year rows, and the project's headline figures, in step with what was signed.

Nothing here checks who is asking: call these inside an operation that has.
"""

from collections.abc import Sequence
from decimal import Decimal

from sqlalchemy import bindparam, delete, insert, select, update
from sqlalchemy.orm import joinedload, undefer

from portal import clock
from portal.carbon.forests.basis import basis_of
from portal.carbon.forests.classification import Classification
from portal.carbon.forests.deadlines import deadline
from portal.carbon.forests.history import QUANTITIES, YearRow, history, horizon
from portal.carbon.units import ZERO, tco2e
from portal.errors import InputError, Refused
from portal.models.base import db
from portal.models.forests.events import MOVES_CARBON, ForestEvent
from portal.models.forests.years import ParcelRecord, ParcelYear
from portal.models.parcels import Parcel
from portal.models.projects import Method, Project
from portal.models.users import User
from portal.registry import audit
from portal.registry.forests.activity import project_activity

YEARS_REGISTERED = "years.registered"

# Built once, since building a query takes as long as running it.
_RECORDS = (
    select(ParcelRecord)
    .where(ParcelRecord.project_id == bindparam("id"))
    .options(joinedload(ParcelRecord.parcel).joinedload(Parcel.counties))
    .order_by(ParcelRecord.parcel_id)
)
_EVENTS = select(ForestEvent).filter_by(project_id=bindparam("id"), withdrawn=False).order_by(ForestEvent.id)


def records_of(project: Project, *, with_basis: bool = False) -> list[ParcelRecord]:
    """The project's classified parcels, in the order of their numbers."""
    records = _RECORDS.options(undefer(ParcelRecord.basis)) if with_basis else _RECORDS
    return list(db.session.scalars(records, {"id": project.id}).unique())


def report_year(project: Project) -> int | None:
    """The oldest year that the project has not filed. None if it has nothing left to report on."""
    return project.due_on.year - 1 if project.due_on else None


def earliest_start_year(project: Project) -> int:
    """For a parcel that joins a registered project, whose registered years it must leave alone."""
    return min(record.next_year for record in records_of(project))


def registered_rows(record: ParcelRecord) -> list[YearRow]:
    rows = select(ParcelYear).where(ParcelYear.parcel_id == record.parcel_id, ParcelYear.registered)
    return [year.row for year in db.session.scalars(rows.order_by(ParcelYear.year))]


def events_of(project: Project) -> list[ForestEvent]:
    """Oldest first, without those that were taken back."""
    return list(db.session.scalars(_EVENTS, {"id": project.id}))


def signed_changes(record: ParcelRecord, year: int, events: Sequence[ForestEvent]) -> list[ForestEvent]:
    return [
        event
        for event in events
        if (event.parcel_id, event.year) == (record.parcel_id, year) and event.kind in MOVES_CARBON
    ]


def acres_left(parcel: Parcel, events: Sequence[ForestEvent]) -> dict[str, Decimal]:
    """By county, after every sale and disturbance."""
    left = {part.county: part.acres for part in parcel.counties}
    for event in events:
        for county, acres in event.counties if event.parcel_id == parcel.id else ():
            left[county] -= acres
    return left


def project_parcel(parcel: Parcel, classification: Classification) -> None:
    """Store a signed classification's years, all as projections."""
    project, record = parcel.project, db.session.get(ParcelRecord, parcel.id)
    if project.is_public:
        if record:
            raise Refused(f"{parcel.label} is already on the record. Report a change with an update.")
        if classification.start_year < (earliest := earliest_start_year(project)):
            raise InputError(
                f"The project's years before {earliest} are closed, so this parcel cannot start earlier.",
                field="start_year",
            )
    record = record or ParcelRecord(parcel_id=parcel.id, project_id=project.id)
    record.classification, record.basis = classification, basis_of(classification, parcel.acres)
    record.method = Method.INVENTORY if classification.inventory else Method.TABLES
    record.description, record.acres = classification.stand.description, parcel.acres
    record.start_year = record.next_year = record.last_year = classification.start_year
    db.session.add(record)
    reproject(record)
    settle(None, project)


def reproject(record: ParcelRecord) -> tuple[YearRow, ...]:
    """Replace the parcel's projections from its basis, and give them back."""
    record.reconstructed = record.basis.reconstructed
    registered = registered_rows(record)
    record.last_year = max(record.last_year, horizon(record.start_year, clock.today()))
    projected = history(record.basis, record.last_year, registered)[len(registered) :]
    keys = {"parcel_id": record.parcel_id, "project_id": record.project_id, "registered": False}
    db.session.execute(delete(ParcelYear).filter_by(**keys))
    db.session.execute(insert(ParcelYear), [{**keys, **vars(row)} for row in projected])
    return projected


def close_years(actor: User | None, record: ParcelRecord, through: int) -> None:
    """Register the parcel's projections up to a year, and put their figures in the public log."""
    rows = [row for row in reproject(record) if row.year <= through]
    if not rows:
        return
    closing = update(ParcelYear).filter_by(parcel_id=record.parcel_id, registered=False)
    db.session.execute(closing.where(ParcelYear.year <= through).values(registered=True))
    record.next_year, record.ended = through + 1, not (rows[-1].acres or rows[-1].stock)
    parcel = record.parcel
    span = f"{rows[0].year} to {through}" if len(rows) > 1 else through
    lines = {
        str(row.year): " ".join(f"{getattr(row, name).normalize():f}" for name in QUANTITIES) for row in rows
    }
    facts = {"parcel": parcel.number, "unit": "short tons C", "columns": " ".join(QUANTITIES), "years": lines}
    audit.record(
        actor, parcel.project, YEARS_REGISTERED, f"Registered {span} for {parcel.label}.", public=facts
    )


def settle(actor: User | None, project: Project) -> None:
    """Bring every parcel to the same horizon, and a registered project's headline up to date."""
    records = records_of(project)
    open_years = [record.next_year for record in records if not record.ended]
    next_year = min(open_years, default=max(record.next_year for record in records))
    last_year = max(record.last_year for record in records)
    for record in records:
        if record.last_year < last_year:
            record.last_year = last_year
            reproject(record)
        if record.ended and record.next_year < next_year:
            close_years(actor, record, next_year - 1)
    if not project.is_public:
        return
    project.due_on = deadline(next_year) if open_years else None
    _restate_land(project, records)
    latest = project_activity(project).latest
    project.stock_year = latest.year if latest else None
    project.stock_tco2e = tco2e(latest.best_stock) if latest else None


def _restate_land(project: Project, records: list[ParcelRecord]) -> None:
    held, events = [record for record in records if record.acres], events_of(project)
    project.acres = sum((record.acres for record in held), ZERO)
    if held:
        left = (acres_left(record.parcel, events) for record in held)
        project.set_counties([county for counties in left for county, acres in counties.items() if acres])
        if all(record.method is Method.INVENTORY for record in held):
            project.method = Method.INVENTORY
