"""Reading a claim, as it stands or as it was submitted, and who may change it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from sqlalchemy import select
from sqlalchemy.orm import undefer

from portal.carbon.buildings.assessment import assess
from portal.carbon.buildings.bill import Bill, Line
from portal.carbon.buildings.claim import Attachment, Claim, Evidence, products_claimed
from portal.carbon.buildings.prototypes import prototype_lines
from portal.errors import Refused
from portal.models.base import db
from portal.models.buildings import Building, BuildingAttachment, MaterialLine
from portal.models.projects import Project
from portal.models.users import User
from portal.models.verification import Revision, State
from portal.registry.access import require_part, require_status
from portal.registry.buildings.library import prototype_values
from portal.registry.projects import LIVE
from portal.registry.verification import revisions
from portal.registry.verification.bodies import TEAM


def building_of(project: Project) -> Building:
    return db.session.get_one(Building, project.id)


def lines_of(project: Project) -> list[Line]:
    rows = select(MaterialLine.id, MaterialLine.content).where(MaterialLine.project_id == project.id)
    return [replace(line, id=line_id) for line_id, line in db.session.execute(rows.order_by(MaterialLine.id))]


def attachments_of(project: Project) -> list[BuildingAttachment]:
    rows = select(BuildingAttachment).where(BuildingAttachment.project_id == project.id)
    return list(db.session.scalars(rows.order_by(BuildingAttachment.file_id)))


def has_occupancy_certificate(project: Project) -> bool:
    return any(attachment.kind is Evidence.OCCUPANCY for attachment in attachments_of(project))


def current_bill(project: Project) -> Bill:
    building, lines = building_of(project), tuple(lines_of(project))
    if building.baseline.from_prototypes:
        lines += prototype_lines(building.site.uses, building.terms.area_unit, prototype_values())
    return Bill(lines, building.terms)


def current_claim(project: Project) -> Claim:
    building, bill = building_of(project), current_bill(project)
    assessment = assess(bill)
    return Claim(
        name=project.name,
        team=building.team,
        site=building.site,
        methods=building.methods,
        baseline=building.baseline,
        products=products_claimed(bill, assessment, building.products),
        attachments=tuple(
            Attachment(one.file_id, one.kind, one.file.name, one.file.sha256)
            for one in attachments_of(project)
        ),
        waiver=building.waiver if building.waived_date == building.site.completed_on else "",
        bill=bill,
        assessment=assessment,
    )


def submitted_claim(revision: Revision) -> Claim:
    kept = _slot(revision.digest)
    if not kept:
        kept.append(revision.read(Claim))
    return kept[0]


@lru_cache(maxsize=16)
def _slot(digest: str) -> list[Claim]:
    """Where a decoded revision is kept. Its content never changes, and may run to 5,000 lines."""
    return []


def claim_on_record(project: Project, revision: Revision | None) -> Claim:
    """The latest revision for as long as it stands, and otherwise the draft."""
    return submitted_claim(revision) if revision and revision.locks_editing else current_claim(project)


def issued_claims(projects: Sequence[Project]) -> dict[int, Claim]:
    """By project id, in one query."""
    issued = select(Revision).where(
        Revision.project_id.in_([project.id for project in projects]), Revision.state == State.ACCEPTED
    )
    found = db.session.scalars(issued.options(undefer(Revision.content)).order_by(Revision.id))
    return {revision.project_id: submitted_claim(revision) for revision in found}


def why_locked(project: Project) -> str:
    if project.status not in LIVE:
        return "This project was withdrawn, so its claim cannot be changed."
    if project.is_public:
        return "Credits were issued on this claim, so it cannot be changed."
    revision = revisions.latest(project)
    if revision and revision.locks_editing:
        return f"Revision {revision.number} was submitted, so the claim cannot be changed unless it is taken back."
    return ""


def require_team(actor: User, project: Project) -> None:
    require_part(actor, project, *TEAM)
    require_status(project, *LIVE)


def open_for_editing(actor: User, project: Project) -> Building:
    require_team(actor, project)
    if reason := why_locked(project):
        raise Refused(reason)
    return building_of(project)
