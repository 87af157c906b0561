"""Land that may be claimed twice, and maps at odds with the application. Each blocks registration."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from sqlalchemy import Select, select
from sqlalchemy.orm import aliased, contains_eager

from portal import formats
from portal.errors import InputError, Stale
from portal.models.base import db
from portal.models.boundaries import Boundary, Overlap, Resolution
from portal.models.parcels import Parcel, ParcelCounty
from portal.models.projects import Project, Status
from portal.models.users import User
from portal.registry import audit
from portal.registry.access import require_administrator, require_status
from portal.registry.projects import LIVE
from portal.registry.transactions import fingerprint, operation

GAP_PERCENT = Decimal(5)
OVERLAP = "Overlap"

Ids = list[int] | Select[int]


@dataclass(frozen=True)
class Conflict:
    """`finding` never names another project, which may be private, so the project's own people can read it."""

    key: str
    kind: str
    finding: str
    parcel: Parcel
    other: Parcel | None = None
    resolution: Resolution | None = None


def conflicts_of(project: Project) -> list[Conflict]:
    """Resolved and open, by parcel. One between two parcels of this project is listed once."""
    return _conflicts([project.id])


def open_conflicts() -> list[Conflict]:
    """Those of projects that await registration, and of any that has an overlap."""
    owner = aliased(Project)
    overlapping = select(Parcel.project_id).join(Overlap, Overlap.parcel_id == Parcel.id).correlate(None)
    waiting = owner.status.in_((Status.PENDING, Status.CLASSIFIED)) | owner.id.in_(overlapping)
    found = _conflicts(select(owner.id).where(owner.status.in_(LIVE), waiting))
    return [conflict for conflict in found if not conflict.resolution]


def conflict_with(project: Project, key: str) -> Conflict | None:
    return next((conflict for conflict in conflicts_of(project) if conflict.key == key), None)


def blockers(project: Project) -> list[str]:
    """A sentence for each conflict that still stands in the way of registration."""
    return [conflict.finding for conflict in conflicts_of(project) if not conflict.resolution]


@operation
def resolve(actor: User, project: Project, key: str, reason: str) -> None:
    """Record why a conflict is no bar. The other ways out are a corrected map or a withdrawal."""
    require_administrator(actor)
    require_status(project, *LIVE)
    conflict = conflict_with(project, key)
    if conflict is None or conflict.resolution:
        raise Stale("That conflict was resolved, or its map changed, after you opened the page.")
    if not reason.strip():
        raise InputError("Say why this does not stop registration.", field="reason")
    db.session.add(Resolution(key=key, reason=reason, resolved_by_id=actor.id))
    audit.record(actor, project, "conflict.resolved", f"{conflict.finding} Accepted: {reason}")


def _gap_percent(declared: Decimal, mapped: Decimal) -> Decimal | None:
    """How far the map is from the declared acres, if that is far enough to question."""
    gap = abs(mapped - declared) * 100 / declared
    return gap if gap > GAP_PERCENT else None


def _conflicts(projects: Ids) -> list[Conflict]:
    every = [*_overlaps(projects), *_shared_deeds(projects), *_disagreements(projects)]
    found: dict[str, Conflict] = {}
    # One that two projects share is listed under the newer.
    for conflict in sorted(every, key=lambda each: (-each.parcel.project_id, each.parcel.number)):
        found.setdefault(conflict.key, conflict)
    for resolution in db.session.scalars(select(Resolution).where(Resolution.key.in_(found))):
        found[resolution.key] = replace(found[resolution.key], resolution=resolution)
    return list(found.values())


def _overlaps(projects: Ids) -> Iterator[Conflict]:
    ours, our_map, their_map = aliased(Parcel), aliased(Boundary), aliased(Boundary)
    rows = (
        select(ours, Parcel, Overlap.acres, our_map.file_id, their_map.file_id)
        .select_from(ours)
        .join(Overlap, Overlap.parcel_id == ours.id)
        .join(Parcel, Parcel.id == Overlap.other_id)
        .join(Parcel.project)
        .join(our_map, our_map.parcel_id == ours.id)
        .join(their_map, their_map.parcel_id == Parcel.id)
        .where(ours.project_id.in_(projects), Project.status.in_(LIVE))
        .options(contains_eager(Parcel.project))
        .order_by(ours.number, Parcel.id)
    )
    for parcel, other, acres, our_file, their_file in db.session.execute(rows).all():
        whose = (
            f"parcel {other.number}"
            if other.project_id == parcel.project_id
            else "a parcel of another project"
        )
        key = fingerprint("overlap", sorted([(parcel.id, our_file), (other.id, their_file)]), acres)
        finding = f"Parcel {parcel.number} overlaps {whose} by {formats.acres(acres)} acres."
        yield Conflict(key, OVERLAP, finding, parcel, other)


def _shared_deeds(projects: Ids) -> Iterator[Conflict]:
    """One deed may cover several parcels of one project, so only other projects count."""
    ours, our_deed = aliased(Parcel), aliased(ParcelCounty)
    rows = (
        select(ours, our_deed, Parcel)
        .select_from(ours)
        .join(our_deed, our_deed.parcel_id == ours.id)
        .join(ParcelCounty, ParcelCounty.deed_key == our_deed.deed_key)
        .join(Parcel, Parcel.id == ParcelCounty.parcel_id)
        .join(Parcel.project)
        .where(ours.project_id.in_(projects), Project.id != ours.project_id, Project.status.in_(LIVE))
        .options(contains_eager(Parcel.project))
        .order_by(ours.number, Parcel.id, our_deed.county)
    )
    for parcel, deed, other in db.session.execute(rows).all():
        key = fingerprint("deed", sorted([parcel.project_id, other.project_id]), deed.deed_key)
        cited = f"deed book {deed.deed_book}, page {deed.deed_page}, of {deed.county} County"
        yield Conflict(
            key, "Same deed", f"Parcel {parcel.number} cites {cited}. So does another project.", parcel, other
        )


def _disagreements(projects: Ids) -> Iterator[Conflict]:
    rows = (
        select(Parcel, Boundary).join(Boundary).where(Parcel.project_id.in_(projects)).order_by(Parcel.number)
    )
    for parcel, boundary in db.session.execute(rows).all():
        findings = {}
        if gap := _gap_percent(parcel.acres, boundary.acres):
            findings["Acres differ"] = (
                f"The map of parcel {parcel.number} measures {formats.acres(boundary.acres)} acres, "
                f"{formats.percent(gap)} {'more' if boundary.acres > parcel.acres else 'less'} than the "
                f"{formats.acres(parcel.acres)} declared."
            )
        if not boundary.holds_point:
            findings["Place differs"] = (
                f"The map of parcel {parcel.number}, in {formats.listed(list(boundary.counties))} County, "
                "is about half a mile or more from the latitude and longitude declared."
            )
        for kind, finding in findings.items():
            yield Conflict(
                fingerprint(finding, parcel.id, boundary.file_id, boundary.acres), kind, finding, parcel
            )
