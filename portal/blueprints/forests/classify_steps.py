"""What classification puts on the start page and on staff's page for a project."""

from collections.abc import Sequence

from flask import render_template, url_for
from markupsafe import Markup
from sqlalchemy import case, func, select

from portal.blueprints.common.programme import Action
from portal.formats import counted
from portal.models.base import db
from portal.models.forests.signatures import SignatureRequest
from portal.models.forests.years import ParcelRecord
from portal.models.parcels import Parcel
from portal.models.projects import Part, Project, Status
from portal.models.users import User
from portal.registry.forests import classification, signing


def actions(user: User, projects: Sequence[Project]) -> dict[int, list[Action]]:
    """For projects that are not registered yet."""
    open_projects = {each.id: each for each in projects if each.status in (Status.PENDING, Status.CLASSIFIED)}
    sent = func.count(case(((SignatureRequest.objection == "") & ParcelRecord.parcel_id.is_(None), 1)))
    counts = (
        select(Parcel.project_id, func.count(), func.count(ParcelRecord.parcel_id), sent)
        .select_from(Parcel)
        .outerjoin(ParcelRecord)
        .outerjoin(SignatureRequest, SignatureRequest.parcel_id == Parcel.id)
        .where(Parcel.project_id.in_(open_projects))
        .group_by(Parcel.project_id)
        .order_by(Parcel.project_id)
    )
    found: dict[int, list[Action]] = {project.id: [] for project in projects}
    for project_id, parcels, signed, waiting in db.session.execute(counts):
        parts, url = (
            open_projects[project_id].parts_of(user),
            url_for("classify.parcels", project_id=project_id),
        )
        if signed == parcels:
            found[project_id] = [
                Action("Parcels and maps", url, "Every parcel is signed. The registry registers it next.")
            ]
            continue
        detail = f"{signed} of {counted(parcels, 'parcel')} signed" + f", {waiting} with the forester" * bool(
            waiting
        )
        label = "Classify" if parts & set(signing.PREPARERS) else "Parcels"
        found[project_id] = [
            Action(label, url, f"{detail}.", due=Part.PARTICIPANT in parts and signed + waiting < parcels)
        ]
    return found


def tasks(user: User) -> list[Action]:
    if not user.is_approved_forester:
        return []
    waiting = len(signing.queue(user))
    detail = (
        f"{counted(waiting, 'parcel')} to check and sign."
        if waiting
        else "Nothing is waiting for your signature."
    )
    return [Action("Your sign-off queue", url_for("sign_offs.queue"), detail, due=bool(waiting))]


def staff_lines(project: Project) -> Markup:
    signatures = classification.signatures_in_force(project)
    return Markup(render_template("forests/_staff_lines.html", project=project, signatures=signatures))
