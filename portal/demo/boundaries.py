"""Invented outlines for the demo's parcels, and an application that claims some of the same land."""

import json
import math
import random
from decimal import Decimal
from itertools import pairwise

from sqlalchemy import select

from portal.carbon.units import SQUARE_METRES_PER_ACRE
from portal.demo.common import Cast, forest_answers, pending_forest
from portal.files.counties import METRES_PER_DEGREE
from portal.models.base import db
from portal.models.parcels import Parcel
from portal.models.projects import Part, Project, Status
from portal.models.users import User
from portal.registry import boundaries, conflicts
from portal.registry.parcels import Deed, Land, parcels_of
from portal.registry.uploads import Upload


def build(cast: Cast) -> None:
    surveyed = select(Parcel).join(Project).where(Project.status.in_((Status.CLASSIFIED, Status.REGISTERED)))
    parcels = db.session.scalars(surveyed.order_by(Parcel.id)).all()
    for parcel in parcels:
        _upload_outline(cast.admin, parcel)
    for conflict in conflicts.open_conflicts():
        if conflict.other and conflict.other.project_id == conflict.parcel.project_id:
            reason = "These acres left the older parcel after a loss, and were replanted as the newer one."
            conflicts.resolve(cast.admin, conflict.parcel.project, conflict.key, reason)
    _claim_again(cast, next(parcel for parcel in parcels if parcel.project.is_public))


def _claim_again(cast: Cast, registered: Parcel) -> None:
    cited = registered.counties[0]
    deed = Deed(cited.county, registered.acres, cited.deed_book, cited.deed_page)
    land = Land(registered.latitude, registered.longitude + Decimal("0.004"), [deed], "Fence line")
    answers = forest_answers("Disputed Corner", [land], cast.participant.name)
    people = {
        Part.PARTICIPANT: cast.participant,
        Part.LANDOWNER: cast.landowner,
        Part.FORESTER: cast.forester,
    }
    project = cast.projects["Disputed Corner"] = pending_forest(cast.admin, answers, people)
    _upload_outline(cast.participant, parcels_of(project)[0])


def _upload_outline(actor: User, parcel: Parcel) -> None:
    corners = _tract(random.Random(parcel.id))
    area = sum(x1 * y2 - x2 * y1 for (x1, y1), (x2, y2) in pairwise(corners)) / 2
    degrees = math.sqrt(float(parcel.acres * SQUARE_METRES_PER_ACRE) / abs(area)) / METRES_PER_DEGREE
    latitude, longitude = float(parcel.latitude), float(parcel.longitude)
    narrowing = math.cos(math.radians(latitude))
    ring = [
        [round(longitude + x * degrees / narrowing, 6), round(latitude + y * degrees, 6)] for x, y in corners
    ]
    content = json.dumps({"type": "Polygon", "coordinates": [ring]}).encode()
    boundaries.upload_map(actor, parcel, Upload(f"parcel-{parcel.number}.geojson", content))


def _tract(chance: random.Random) -> list[tuple[float, float]]:
    """Surveyed lines on three sides, a notch, and a creek on the fourth."""
    notch, step, bend = chance.uniform(-0.6, 0.3), chance.uniform(0.3, 0.7), chance.uniform(0, 6)
    creek = [(1 + 0.2 * math.sin(bend + y / 2) + chance.uniform(-0.05, 0.05), y / 6) for y in range(-6, 7)]
    corners = [(-1.0, -1.0), *creek, (notch, 1.0), (notch, step), (-1.0, step), (-1.0, -1.0)]
    turn = complex(math.cos(bend), math.sin(bend))
    return [(point.real, point.imag) for point in (complex(*corner) * turn for corner in corners)]
