"""Rows of the database in their public shapes."""

from decimal import Decimal

from msgspec import Raw
from sqlalchemy import Select, select
from sqlalchemy.orm import joinedload

from portal import clock
from portal.carbon.units import rounded
from portal.models.boundaries import Boundary
from portal.models.credits import Block, CreditStatus, Issuance, Movement
from portal.models.forests.years import ParcelRecord
from portal.models.log import LogEntry
from portal.models.parcels import Parcel
from portal.models.projects import Project
from portal.models.verification import Revision
from portal.registry.buildings.claims import submitted_claim
from portal.registry.context import link
from portal.registry.credits.ledger import path_of
from portal.registry.forests.activity import Activity
from portal.registry.open_data import shapes


def project(row: Project) -> shapes.Project:
    return shapes.Project(
        id=row.id,
        reference=row.reference,
        name=row.name,
        kind=row.kind,
        type=row.type,
        participant=row.participant_name,
        landowner=row.landowner_name,
        counties=row.counties,
        method=row.method,
        restricted=row.restricted,
        available=row.available,
        acres=row.acres,
        stock_tco2e=None if row.stock_tco2e is None else rounded(row.stock_tco2e, 2),
        stock_year=row.stock_year,
        credits_issued=row.credits_issued,
        late=row.is_late,
        flagged=row.flagged,
        registered_on=(row.registered_at or row.created_at).astimezone(clock.GEORGIA).date(),
        url=link(f"/projects/{row.id}"),
    )


def signed_parcels(project_id: int) -> Select[Parcel, ParcelRecord, Decimal]:
    """A parcel is public once a forester has signed its classification."""
    rows = (
        select(Parcel, ParcelRecord, Boundary.acres)
        .select_from(Parcel)
        .join(ParcelRecord)
        .outerjoin(Boundary)
    )
    return rows.where(Parcel.project_id == project_id)


def parcel(row: Parcel, record: ParcelRecord, mapped_acres: Decimal | None) -> shapes.Parcel:
    return shapes.Parcel(
        number=row.number,
        name=row.name,
        stand=record.description,
        method=record.method,
        start_year=record.start_year,
        acres=record.acres,
        declared_acres=row.acres,
        mapped_acres=mapped_acres,
        counties={part.county: part.acres for part in row.counties},
        latitude=row.latitude,
        longitude=row.longitude,
    )


def activity(report: Activity) -> shapes.Activity:
    return shapes.Activity([shapes.Year(**year.as_record()) for year in report.years])


def issuances() -> Select[Issuance]:
    return select(Issuance).options(
        joinedload(Issuance.project), joinedload(Issuance.revision).undefer(Revision.content)
    )


def building(issuance: Issuance) -> shapes.Building:
    claim = submitted_claim(issuance.revision)
    assessment = claim.assessment
    return shapes.Building(
        id=issuance.project_id,
        name=issuance.project.name,
        county=claim.site.county,
        completed_on=claim.site.completed_on,
        vintage=issuance.vintage,
        verifier=verifier_of(issuance),
        method=claim.method,
        project_embedded=assessment.project_embedded,
        project_embodied=assessment.project_embodied,
        baseline_embedded=assessment.baseline_embedded,
        baseline_embodied=assessment.baseline_embodied,
        baseline_scale=assessment.baseline_scale,
        net=assessment.net,
        whole=issuance.whole,
        buffer=issuance.buffer,
        issued=issuance.issued,
    )


def verifier_of(issuance: Issuance) -> str:
    opinion = issuance.revision.opinion
    return opinion.body_name if opinion else issuance.revision.body.name


def materials(issuance: Issuance) -> list[shapes.Material]:
    claim = submitted_claim(issuance.revision)
    return [
        shapes.Material(
            building=line.building,
            system=line.system,
            material=line.material,
            quantity=line.quantity,
            unit=line.unit.symbol,
            source=line.factors.source,
            embedded=result.embedded,
            embodied=result.embodied,
            left_out=result.left_out or None,
        )
        for line, result in zip(claim.bill.lines, claim.assessment.lines, strict=True)
    ]


def block(row: Block) -> shapes.Block:
    movement = row.entry.movement
    return shapes.Block(
        project_id=row.project_id,
        vintage=row.issuance.vintage,
        first=row.first,
        last=row.last,
        quantity=row.quantity,
        status=row.status,
        holder=None
        if row.status is CreditStatus.BUFFER
        else movement.public_recipient or movement.holder_name,
        serials=row.issuance.serials(row),
    )


def transaction(row: Movement) -> shapes.Transaction:
    return shapes.Transaction(
        id=row.id,
        project_id=row.project_id,
        action=row.action,
        quantity=row.quantity,
        serials=[shapes.Serials(run.first, run.last) for run in row.runs],
        vintage=row.issuance.vintage,
        at=row.at,
        date=row.day,
        happened_on=row.happened_on,
        proposal_id=row.proposal_id,
        holder=row.holder_name or None,
        recipient=row.public_recipient or None,
        beneficiary=row.beneficiary or None,
        reason=row.reason or None,
        late=row.late,
        url=link(path_of(row)),
    )


def log_entry(row: LogEntry) -> shapes.LogEntry:
    return shapes.LogEntry(row.number, row.hash, Raw(row.body.encode()))
