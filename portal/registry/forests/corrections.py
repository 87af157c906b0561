"""Correcting a registered year: a new signed entry beside the old figures, which stay as they were."""

from decimal import Decimal

from sqlalchemy import select

from portal.carbon.forests.history import PLACES
from portal.carbon.forests.inventory import check_plausible
from portal.carbon.forests.wood import ROOT_SHARE, Stem
from portal.carbon.units import rounded, tco2e
from portal.errors import InputError, Refused, Stale
from portal.formats import acres as shown_acres
from portal.formats import tonnes
from portal.models.base import db
from portal.models.forests.years import Correction, ParcelYear, Pools
from portal.models.parcels import Parcel
from portal.models.projects import Status
from portal.models.users import User
from portal.registry import audit, projects
from portal.registry.access import require_administrator, require_status
from portal.registry.forests import years
from portal.registry.transactions import fingerprint, operation

CORRECTED = "parcel.corrected"
_POOLS = ("acres", "above_ground", "below_ground", "soil", "products")


def registered_year(parcel: Parcel, year: int) -> ParcelYear:
    found = db.session.get(ParcelYear, (parcel.id, year))
    if not (found and found.registered):
        raise Refused(f"{year} is not a registered year of {parcel.label}, so there is nothing to correct.")
    return found


def standing_figures(parcel: Parcel, year: int) -> Pools:
    """The year's latest correction, or else the year as it was registered."""
    earlier = select(Correction).filter_by(parcel_id=parcel.id, year=year).order_by(Correction.id.desc())
    return db.session.scalars(earlier).first() or registered_year(parcel, year)


def restated(
    parcel: Parcel, year: int, acres: Decimal, stem: Decimal, soil: Decimal, products: Decimal
) -> Correction:
    """Not yet saved. `stem` and `soil` are short tons of carbon an acre, and `products` is in all."""
    if acres > parcel.acres:
        raise InputError(f"The parcel was registered with {shown_acres(parcel.acres)} acres.", field="acres")
    check_plausible(Stem(unsplit=stem), "stem")
    check_plausible(Stem(unsplit=soil), "soil")
    return Correction(
        project_id=parcel.project_id,
        parcel_id=parcel.id,
        year=year,
        registered_stock=registered_year(parcel, year).stock,
        acres=acres,
        above_ground=rounded(stem * acres, PLACES),
        below_ground=rounded(stem * acres * ROOT_SHARE, PLACES),
        soil=rounded(soil * acres, PLACES),
        products=rounded(products, PLACES),
    )


def facts_of(correction: Correction, parcel_number: int) -> dict[str, object]:
    figures = {name: getattr(correction, name) for name in (*_POOLS, "registered_stock", "year", "reason")}
    return {"parcel": parcel_number, "unit": "short tons C", "signer": correction.signer_name, **figures}


def seal(parcel: Parcel, correction: Correction) -> str:
    """The old and new figures that the administrator is shown."""
    both = standing_figures(parcel, correction.year), correction
    return fingerprint([[getattr(figures, name) for name in _POOLS] for figures in both])


@operation
def correct(actor: User, parcel: Parcel, correction: Correction, reason: str, seen: str) -> None:
    """`actor` signs, and has just given their password again."""
    require_administrator(actor)
    project, year = parcel.project, correction.year
    require_status(project, Status.REGISTERED)
    if not reason:
        raise InputError("Give the reason for the correction.", field="reason")
    if seen != seal(parcel, correction):
        raise Stale(
            "The figures changed after they were shown, so nothing was signed. Check them and sign again."
        )
    old = standing_figures(parcel, year)
    if all(getattr(old, name) == getattr(correction, name) for name in _POOLS):
        raise Refused("Those are the figures that already stand, so there is nothing to correct.")
    correction.reason, correction.signer_id, correction.signer_name = reason, actor.id, actor.name
    db.session.add(correction)
    summary = (
        f"Corrected {year} for {parcel.label} from {tonnes(tco2e(old.stock))} "
        f"to {tonnes(tco2e(correction.stock))} tCO2e: {reason}"
    )
    audit.record(actor, project, CORRECTED, summary, public=facts_of(correction, parcel.number))
    years.settle(actor, project)
    projects.tell_people(project, f"{year} was corrected", summary)
