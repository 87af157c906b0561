"""A forest project's land as it is now, and all that has happened to it, for the public record."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from portal.carbon.units import ZERO, tco2e
from portal.formats import counted, day, listed, tonnes
from portal.models.forests.events import EventKind, ForestEvent
from portal.models.forests.years import ParcelRecord
from portal.models.parcels import Parcel
from portal.models.projects import Project
from portal.registry import field_audits
from portal.registry.forests import years
from portal.registry.forests.activity import Activity
from portal.registry.parcels import parcels_of


@dataclass(frozen=True)
class Holding:
    """A parcel, with its acres left in each county. It has no record until it is classified."""

    parcel: Parcel
    record: ParcelRecord | None
    left: dict[str, Decimal]

    @property
    def acres(self) -> Decimal:
        return sum(self.left.values(), ZERO)


@dataclass(frozen=True)
class Entry:
    """`private` is for staff and the project's people."""

    at: datetime
    title: str
    text: str
    signer: str = ""
    private: str = ""


def holdings(project: Project, events: list[ForestEvent]) -> list[Holding]:
    records = {record.parcel_id: record for record in years.records_of(project)}
    removals = [event for event in events if event.counties]
    # The public sees only what has been signed.
    parcels = [record.parcel for record in records.values()] if project.is_public else parcels_of(project)
    return [Holding(parcel, records.get(parcel.id), years.acres_left(parcel, removals)) for parcel in parcels]


def timeline(
    project: Project, events: list[ForestEvent], activity: Activity, labels: dict[int, str]
) -> list[Entry]:
    """Newest first, for the parcels in `labels`. The closings of a year make one entry."""
    entries = []
    if project.registered_at:
        entries.append(Entry(project.registered_at, "Registered", "The project entered the public record."))
    closings: dict[int, list[ForestEvent]] = {}
    for event in events:
        if event.parcel_id is not None and event.parcel_id not in labels:
            continue
        if event.kind in (EventKind.STANDARD, EventKind.FINAL):
            closings.setdefault(event.year, []).append(event)
            continue
        place = f"{labels[event.parcel_id]}. " if event.parcel_id else ""
        title = f"{event.year}: {event.kind.label}"
        entries.append(Entry(event.at, title, place + event.summary, event.signer_name, event.details))
    entries += map(_closing, closings.values())
    for fix in activity.corrections:
        text = (
            f"{labels[fix.parcel_id]}. Registered as {tonnes(tco2e(fix.registered_stock))} tCO2e and "
            f"corrected to {tonnes(tco2e(fix.stock))}. {fix.reason}"
        )
        entries.append(Entry(fix.at, f"{fix.year}: Correction", text, fix.signer_name))
    for visit in field_audits.completed(project):
        if visit.outcome and visit.recorded_at:
            text = f"Visited on {day(visit.visited_on)}. {visit.outcome.label}."
            entries.append(Entry(visit.recorded_at, "Field audit", text, private=visit.findings))
    return sorted(entries, key=lambda entry: entry.at)[::-1]


def _closing(filed: list[ForestEvent]) -> Entry:
    signers = [event.signer_name for event in filed if event.kind is EventKind.FINAL]
    attested = len(filed) - len(signers)
    parts = (
        [f"The participant attested that nothing changed on {counted(attested, 'parcel')}."]
        if attested
        else []
    )
    if signers:
        parts.append(f"{listed(list(dict.fromkeys(signers)))} finalized {counted(len(signers), 'parcel')}.")
    return Entry(
        filed[-1].at, f"{filed[0].year}: {'Update' if signers else EventKind.STANDARD.label}", " ".join(parts)
    )
