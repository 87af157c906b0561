"""Mending a parcel's acres, deeds or center before its project is registered."""

from sqlalchemy import delete

from portal import formats
from portal.carbon.forests.fees import registration_fee
from portal.carbon.units import ZERO
from portal.errors import Refused
from portal.models.base import db
from portal.models.forests.years import ParcelRecord, ParcelYear
from portal.models.parcels import Parcel
from portal.models.projects import Part, Project, Status
from portal.models.users import User
from portal.registry import audit, projects
from portal.registry.access import require_administrator, require_status
from portal.registry.parcels import Land, describe_parcel, land_of, parcels_of
from portal.registry.transactions import fingerprint, operation, refuse_if_changed


@operation
def correct_land(actor: User, parcel: Parcel, land: Land, reason: str, seen: str) -> None:
    """A forester signed for the land as it was described, so a signed parcel must be signed again."""
    require_administrator(actor)
    project, before = parcel.project, land_of(parcel)
    require_status(project, Status.PENDING, Status.CLASSIFIED)
    refuse_if_changed(seen, fingerprint(before))
    describe_parcel(parcel, land)
    db.session.flush()
    db.session.refresh(parcel)
    if land_of(parcel) == before:
        raise Refused("Nothing was changed.")
    for signed in (ParcelYear, ParcelRecord):
        db.session.execute(delete(signed).filter_by(parcel_id=parcel.id))
    project.status = Status.PENDING
    _add_up(project)
    news = f"Corrected parcel {parcel.number} from {_in_words(before)} to {_in_words(land)}. {reason}"
    audit.record(actor, project, "parcel.land", news)
    body = f"{news}\n\nThe parcel now needs to be classified and signed as it stands."
    projects.tell_people(
        project, "a parcel was corrected", body, Part.PARTICIPANT, Part.LANDOWNER, Part.FORESTER
    )


def _add_up(project: Project) -> None:
    parcels = parcels_of(project)
    project.set_counties([part.county for parcel in parcels for part in parcel.counties])
    project.acres = sum((parcel.acres for parcel in parcels), ZERO)
    project.fee_due = registration_fee(project.acres)
    if project.fee_paid is not None and project.fee_paid < project.fee_due:
        # Staff record it again once the rest has come. The audit trail keeps the first payment.
        project.fee_paid = project.fee_received_on = None


def _in_words(land: Land) -> str:
    deeds = [
        f"{formats.acres(deed.acres)} acres in {deed.county} (book {deed.deed_book}, page {deed.deed_page})"
        for deed in land.counties
    ]
    return f"{formats.listed(deeds)} at {formats.exact(land.latitude)}, {formats.exact(land.longitude)}"
