"""Keeping a parcel's cruises and growth projections. They change no figure until a forester signs."""

from sqlalchemy import select

from portal.carbon.forests.cruise import Cruise, Precision
from portal.carbon.forests.inventory import Inventory
from portal.carbon.forests.projection import Projection
from portal.errors import Refused
from portal.models.base import db
from portal.models.forests.cruises import ParcelImport
from portal.models.parcels import Parcel
from portal.models.users import User
from portal.registry import audit, projects, uploads
from portal.registry.access import require_part, require_status
from portal.registry.context import settings
from portal.registry.forests import signing
from portal.registry.transactions import operation


def required_precision() -> Precision:
    return Precision(settings().inventory_confidence_percent, settings().inventory_error_percent)


@operation
def keep(
    actor: User,
    parcel: Parcel,
    result: Cruise | Projection,
    upload: uploads.Upload,
    remarks: tuple[str, ...] = (),
) -> ParcelImport:
    require_part(actor, parcel.project, *signing.PREPARERS)
    require_status(parcel.project, *projects.LIVE)
    if isinstance(result, Cruise):
        if not result.qualifies:
            raise Refused("Only a cruise that gives carbon, and is precise enough, can be used.")
        purpose, kept = "cruise", ParcelImport(cruise=result)
    else:
        purpose, kept = "growth projection", ParcelImport(projection=result)
    kept.parcel_id, kept.remarks, kept.file = (
        parcel.id,
        remarks,
        uploads.store(actor, upload, purpose, parcel=parcel),
    )
    db.session.add(kept)
    audit.record(actor, parcel.project, "parcel.imported", f"Uploaded a {purpose} for {parcel.label}.")
    return kept


def imports_of(parcel: Parcel) -> list[ParcelImport]:
    """The newest first."""
    return list(
        db.session.scalars(
            select(ParcelImport).filter_by(parcel_id=parcel.id).order_by(ParcelImport.id.desc())
        )
    )


def cruise_behind(parcel: Parcel, inventory: Inventory) -> ParcelImport | None:
    """The first upload that gave these very figures. If the forester altered them, there is none."""
    signed = inventory.stem, inventory.error_percent
    cruises = ((kept, kept.cruise) for kept in reversed(imports_of(parcel)) if kept.cruise)
    return next(
        (kept for kept, cruise in cruises if (cruise.stem, cruise.sample.error_percent) == signed), None
    )
