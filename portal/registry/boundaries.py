"""Parcel maps and the boundaries read from them. Geometry libraries load on first use."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import TYPE_CHECKING

from markupsafe import Markup
from sqlalchemy import delete, exists, func, insert, or_, select
from sqlalchemy.orm import aliased

from portal import formats
from portal.drawing.parcels import parcel_map
from portal.errors import Refused
from portal.files.maps import is_picture
from portal.models.applications import Application
from portal.models.base import db
from portal.models.boundaries import Boundary, BoundaryCell, Overlap
from portal.models.forests.years import ParcelRecord
from portal.models.parcels import Parcel
from portal.models.projects import Part, Project, Status
from portal.models.uploads import StoredFile
from portal.models.users import User
from portal.registry import audit, uploads
from portal.registry.access import require_administrator, require_part, require_status
from portal.registry.context import settings
from portal.registry.parcels import parcels_of
from portal.registry.projects import LIVE
from portal.registry.transactions import operation, until_next_change
from portal.registry.uploads import MAP, Upload

if TYPE_CHECKING:
    from portal.files.maps.land import Land
    from portal.files.maps.reader import MapFile

MAPPERS = (Part.PARTICIPANT, Part.LANDOWNER, Part.FORESTER, Part.CONSULTANT)
# A typed point is often the gate or the middle of scattered tracts.
POINT_WITHIN_METRES = 800
# A parcel added to a public project stays private until a forester has signed it.
SHOWN = (Project.status != Status.REGISTERED) | exists().where(ParcelRecord.parcel_id == Parcel.id)


@dataclass(frozen=True)
class Offer:
    """What a map says of a parcel, to fill in a form."""

    name: str
    latitude: Decimal
    longitude: Decimal
    acres: Decimal
    counties: dict[str, Decimal]


def read(content: bytes) -> "MapFile":
    from portal.files.maps.reader import read_map

    return read_map(content, settings().limits)


def offers(upload: Upload, *, together: bool) -> list[Offer]:
    """A parcel for each area in a map, or one for all of them `together`."""
    found = read(upload.content)
    names = [feature.name for feature in found.features]
    if together:
        lands = [(names[0] if len(set(names)) == 1 else "", found.land())]
    else:
        lands = [(name, found.land([place])) for place, name in enumerate(names)]
    return [
        Offer(name, *land.center, sum(land.counties.values(), Decimal(0)), land.counties)
        for name, land in lands
    ]


def upload_map(actor: User, parcel: Parcel, upload: Upload) -> StoredFile | None:
    """Keep a parcel's map. Returns the file if it has several areas, from which someone must now choose."""
    _require_mapper(actor, parcel)
    found = None if is_picture(upload.content) else read(upload.content)
    several = found is not None and len(found.features) > 1
    stored = _keep_map(actor, parcel, upload, found.land() if found and not several else None)
    return stored if several else None


@operation
def _keep_map(actor: User, parcel: Parcel, upload: Upload, land: "Land | None") -> StoredFile:
    _require_mapper(actor, parcel)
    stored = uploads.store(actor, upload, MAP, parcel=parcel)
    audit.record(actor, parcel.project, "parcel.map", f"Uploaded the map {upload.name} for {parcel.label}.")
    if land:
        set_boundary(actor, parcel, stored, land)
    return stored


def adopt_application_maps(actor: User, project: Project, application: Application) -> None:
    """On acceptance, give each parcel the mapped area that holds its point and is nearest its acres."""
    maps = select(StoredFile).where(StoredFile.application_id == application.id, StoredFile.purpose == MAP)
    candidates = []
    for stored in db.session.scalars(maps.order_by(StoredFile.id.desc())).all():
        stored.project_id = project.id
        if not is_picture(stored.content):
            found = read(stored.content)
            choices = [None, *([place] for place in range(len(found.features)))]
            candidates += [(stored, found.land(choice)) for choice in choices]
    for parcel in parcels_of(project) if candidates else ():
        holding = [each for each in candidates if each[1].holds(parcel.latitude, parcel.longitude)]
        if holding:
            set_boundary(actor, parcel, *min(holding, key=lambda each: abs(each[1].acres - parcel.acres)))


@operation
def set_boundary(actor: User, parcel: Parcel, stored: StoredFile, land: "Land") -> None:
    from portal.files.maps.land import grid_cells, metres_from, sketch, to_geojson

    _require_mapper(actor, parcel)
    if stored.project_id != parcel.project_id:
        raise Refused("That map belongs to another project.")
    replaces = db.session.get(Boundary, parcel.id) is not None
    if replaces and parcel.project.is_public and not actor.is_administrator:
        raise Refused(
            "This parcel's boundary is on the public record. Ask the registry's staff to correct it."
        )
    boundary = Boundary(
        parcel_id=parcel.id,
        file_id=stored.id,
        acres=land.acres,
        counties=land.counties,
        notes=land.notes,
        holds_point=metres_from(land.area, parcel.latitude, parcel.longitude) <= POINT_WITHIN_METRES,
        sketch=sketch(str(parcel.number), land.area),
        geometry=to_geojson(land.area),
    )
    db.session.merge(boundary)
    db.session.execute(delete(BoundaryCell).where(BoundaryCell.parcel_id == parcel.id))
    cells = [{"cell": cell, "parcel_id": parcel.id} for cell in grid_cells(land.area)]
    db.session.execute(insert(BoundaryCell), cells)
    _find_overlaps(parcel, land)
    summary = f"Set the boundary of {parcel.label} from {stored.name}: {formats.acres(land.acres)} acres."
    facts = {"parcel": parcel.number, "mapped_acres": land.acres} if parcel.project.is_public else None
    audit.record(actor, parcel.project, "parcel.boundary", summary, public=facts)


def boundaries_of(project: Project) -> dict[int, Boundary]:
    """By parcel id."""
    rows = db.session.scalars(select(Boundary).join(Parcel).where(Parcel.project_id == project.id))
    return {boundary.parcel_id: boundary for boundary in rows}


def maps_with_areas(project: Project) -> set[int]:
    """The ids of the project's maps that are not pictures."""
    starts = select(StoredFile.id, func.substr(StoredFile.content, 1, 16))
    rows = db.session.execute(starts.where(StoredFile.project_id == project.id, StoredFile.purpose == MAP))
    return {file_id for file_id, start in rows if not is_picture(bytes(start))}


def parcels_without_map(project: Project) -> list[Parcel]:
    """Those with neither a boundary nor an uploaded map."""
    filed = select(StoredFile.id).where(StoredFile.parcel_id == Parcel.id, StoredFile.purpose == MAP).exists()
    drawn = select(Boundary.parcel_id).where(Boundary.parcel_id == Parcel.id).exists()
    missing = select(Parcel).where(Parcel.project_id == project.id, ~filed, ~drawn)
    return list(db.session.scalars(missing.order_by(Parcel.number)))


def project_map(project: Project) -> Markup:
    """The project's boundaries, each labelled with its parcel's number. Empty if it has none."""
    return _project_map(project.id, project.name)


@until_next_change
def _project_map(project_id: int, name: str) -> Markup:
    sketches = select(Boundary.sketch).join(Parcel).join(Project).where(Project.id == project_id, SHOWN)
    return parcel_map(
        f"Parcel boundaries of {name}", db.session.scalars(sketches.order_by(Parcel.number)).all()
    )


def overlap_map(parcel: Parcel, other: Parcel) -> Markup:
    ours, theirs = (db.session.get_one(Boundary, each.id).sketch for each in (parcel, other))
    shapes = [replace(ours, label=f"Parcel {parcel.number}"), replace(theirs, label="Other", other=True)]
    return parcel_map(f"{parcel.label}, with the parcel that overlaps it dashed", shapes)


def _require_mapper(actor: User, parcel: Parcel) -> None:
    if actor.is_administrator:
        require_administrator(actor)
    else:
        require_part(actor, parcel.project, *MAPPERS)
    require_status(parcel.project, *LIVE)


def _find_overlaps(parcel: Parcel, land: "Land") -> None:
    """Only parcels that share a square of the grid are measured, however large the registry is."""
    from portal.files.maps.land import from_geojson, overlap_acres

    db.session.execute(
        delete(Overlap).where(or_(Overlap.parcel_id == parcel.id, Overlap.other_id == parcel.id))
    )
    ours = aliased(BoundaryCell)
    near = select(BoundaryCell.parcel_id).join(ours, ours.cell == BoundaryCell.cell)
    near = near.where(ours.parcel_id == parcel.id, BoundaryCell.parcel_id != parcel.id)
    neighbors = select(Boundary.parcel_id, Boundary.geometry).where(Boundary.parcel_id.in_(near))
    for other_id, geometry in db.session.execute(neighbors.order_by(Boundary.parcel_id)).all():
        if acres := overlap_acres(land.area, from_geojson(geometry)):
            db.session.add(Overlap(parcel_id=parcel.id, other_id=other_id, acres=acres))
            db.session.add(Overlap(parcel_id=other_id, other_id=parcel.id, acres=acres))
