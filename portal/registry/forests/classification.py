"""Classifying a parcel (section 7.6): the forester's first statement of what stands on it."""

import msgspec
from sqlalchemy import Select, func, select
from sqlalchemy.orm import joinedload, undefer

from portal import clock
from portal.carbon.forests.classification import EARLIEST_YEAR, Classification
from portal.carbon.forests.statement import Statement, statement_of
from portal.errors import InputError, Refused, Stale
from portal.models.base import db
from portal.models.forests.signatures import Signature
from portal.models.forests.years import ParcelRecord
from portal.models.parcels import Parcel
from portal.models.projects import Method, Project, ProjectType, Status
from portal.models.users import User
from portal.registry import audit, projects
from portal.registry.access import require_status
from portal.registry.context import settings
from portal.registry.forests import signing, table_sets, years
from portal.registry.transactions import operation

SUBJECT = "classification"


def require_open(parcel: Parcel) -> None:
    """A parcel may be classified, and classified again, until it is on the public record."""
    require_status(parcel.project, *projects.LIVE)
    if parcel.project.is_public and db.session.get(ParcelRecord, parcel.id) is not None:
        raise Refused(f"{parcel.label} is already on the record. Report a change with an update.")


def statement_for(parcel: Parcel, classification: Classification) -> Statement:
    """The figures to show and to sign, if the protocol allows this classification for this parcel."""
    require_open(parcel)
    project, today = parcel.project, clock.today()
    if (project.method is Method.INVENTORY) != bool(classification.inventory):
        raise Refused("Every parcel of a project is estimated by the method that it applied with.")
    if classification.inventory:
        classification.inventory.check(today, settings().inventory_error_percent)
    classification.check(today.year)
    check_eligible(classification, project.type, today.year)
    if project.is_public and classification.start_year < (earliest := years.earliest_start_year(project)):
        raise InputError(
            f"The project's earlier years are closed. Enter {earliest} or later.", field="start_year"
        )
    return statement_of(classification, parcel.acres, today.year)


def check_eligible(classification: Classification, type: ProjectType, this_year: int) -> None:
    stand, established = classification.stand, classification.start_year - classification.start_age
    if type is ProjectType.AFFORESTATION and established < EARLIEST_YEAR:
        raise InputError(
            f"At that age the trees date from {established}. Afforestation must have begun in "
            f"{EARLIEST_YEAR} or later.",
            field="age" if classification.inventory else "start_age",
        )
    if classification.soil and type is not ProjectType.AFFORESTATION:
        raise InputError("Soil counts only for afforestation of farmed land.", field="soil")
    if stand.thinned_at and stand.thinned_at > max(
        classification.start_age, classification.age_in(this_year - 1)
    ):
        raise InputError(
            f"The stand reaches that age in {established + stand.thinned_at}, which has not ended. "
            "Report that thinning in the year's update.",
            field="thinned_at",
        )


@operation
def classify(actor: User, forester: User, parcel: Parcel, classification: Classification, seen: str) -> None:
    """`seen` is the seal of the statement that the forester was shown."""
    if classification.tables != table_sets.tables_for(classification.stand):
        raise Stale("The registry has just changed its default tables. Check the figures and sign again.")
    signing.sign(actor, forester, parcel, SUBJECT, statement_for(parcel, classification), seen)
    years.project_parcel(parcel, classification)
    project = parcel.project
    unsigned = select(Parcel.id).outerjoin(ParcelRecord).where(ParcelRecord.parcel_id.is_(None))
    if project.status is Status.PENDING and not db.session.scalar(
        unsigned.where(Parcel.project_id == project.id).limit(1)
    ):
        project.status = Status.CLASSIFIED
        audit.record(actor, project, "project.classified", "Every parcel is classified and signed.")
        projects.tell_staff(
            project,
            "classified",
            "A forester has signed every parcel. It can be registered once its fee and maps are in.",
        )


def signatures_in_force(project: Project) -> list[Signature]:
    """Each classified parcel's latest."""
    return list(db.session.scalars(_in_force(project)))


def signed_statements(project: Project) -> list[tuple[Signature, Statement]]:
    loaded = db.session.scalars(
        _in_force(project).options(undefer(Signature.figures), joinedload(Signature.parcel))
    )
    return [(signature, msgspec.json.decode(signature.figures, type=Statement)) for signature in loaded]


def _in_force(project: Project) -> Select[Signature]:
    latest = (
        select(func.max(Signature.id))
        .join(ParcelRecord, ParcelRecord.parcel_id == Signature.parcel_id)
        .where(ParcelRecord.project_id == project.id, Signature.subject == SUBJECT)
        .group_by(Signature.parcel_id)
    )
    return select(Signature).where(Signature.id.in_(latest)).order_by(Signature.parcel_id)
