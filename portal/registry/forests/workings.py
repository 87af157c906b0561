"""The working behind one year's figure, for "How was this computed?"."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import Select, select
from sqlalchemy.orm import joinedload, undefer

from portal.carbon.forests.history import Working, workings
from portal.models.base import db
from portal.models.forests.events import EventKind, ForestEvent
from portal.models.forests.signatures import Signature
from portal.models.forests.years import ParcelRecord, ParcelYear
from portal.models.projects import Project
from portal.registry.forests import classification, signing, years


@dataclass(frozen=True)
class ParcelWorking:
    """`events` are those that changed the parcel up to the year, and the filing of the year itself."""

    record: ParcelRecord
    working: Working
    registered: bool
    signature: Signature | None
    events: list[ForestEvent]

    @property
    def thinned_at(self) -> int | None:
        """The age at the latest thinning by this year, which decides the table."""
        basis, year = self.record.basis, self.working.row.year
        thinnings = [change.year for change in basis.changes if change.kind == "thinning"]
        if done := [thinned for thinned in thinnings if thinned <= year]:
            return basis.age_in(done[-1])
        signed = self.record.classification.stand.thinned_at
        return signed if signed and signed <= basis.age_in(year) else None


def records_in(project: Project, year: int) -> Select[ParcelRecord]:
    records = select(ParcelRecord).where(
        ParcelRecord.project_id == project.id, ParcelRecord.start_year <= year
    )
    loaded = (
        joinedload(ParcelRecord.parcel),
        undefer(ParcelRecord.basis),
        undefer(ParcelRecord.classification),
    )
    return records.options(*loaded).order_by(ParcelRecord.parcel_id)


def workings_of(project: Project, records: Sequence[ParcelRecord], year: int) -> list[ParcelWorking]:
    """Recomputed from what was signed. A registered year's totals are the stored ones."""
    stored = select(ParcelYear).where(
        ParcelYear.parcel_id.in_([record.parcel_id for record in records]), ParcelYear.registered
    )
    registered = db.session.scalars(stored.order_by(ParcelYear.year)).all()
    classified = signing.signatures_of(project).where(Signature.subject == classification.SUBJECT)
    signatures = {signature.parcel_id: signature for signature in db.session.scalars(classified)}
    filings = (EventKind.STANDARD, EventKind.WITHDRAWAL, EventKind.FINAL)
    events = [
        event
        for event in years.events_of(project)
        if event.year == year or (event.year < year and event.kind not in filings)
    ]
    found = []
    for record in records:
        rows = [row.row for row in registered if row.parcel_id == record.parcel_id]
        *_, working = workings(record.basis, year, rows)
        own = [event for event in events if event.parcel_id == record.parcel_id]
        found.append(
            ParcelWorking(record, working, year < record.next_year, signatures.get(record.parcel_id), own)
        )
    return found
