"""The files that support a claim."""

from dataclasses import replace

from portal.carbon.buildings.claim import Evidence
from portal.carbon.buildings.library import Material
from portal.errors import Refused
from portal.models.base import db
from portal.models.buildings import BuildingAttachment
from portal.models.projects import Project
from portal.models.users import User
from portal.registry import audit, projects
from portal.registry.buildings import library
from portal.registry.buildings.claims import attachments_of, open_for_editing, require_team, why_locked
from portal.registry.transactions import operation
from portal.registry.uploads import Upload, store


def materials_for(project: Project) -> list[Material]:
    """The project's own EPDs, then the library."""
    own = [replace(one.material, key=f"epd-{one.file_id}") for one in attachments_of(project) if one.material]
    return own + library.materials()


@operation
def attach(
    actor: User, project: Project, kind: Evidence, upload: Upload, material: Material | None = None
) -> int:
    """The certificate of occupancy is needed only for issuance, so it may come after the claim is submitted."""
    if kind is Evidence.OCCUPANCY and not project.is_public:
        require_team(actor, project)
        if why_locked(project):
            projects.tell_staff(project, "certificate of occupancy", f"{actor.name} attached {upload.name}.")
    else:
        open_for_editing(actor, project)
    file = store(actor, upload, kind.label, project=project)
    db.session.add(BuildingAttachment(file_id=file.id, project_id=project.id, kind=kind, material=material))
    audit.record(actor, project, "claim.attached", f"Attached {upload.name}: {kind.label}.")
    return file.id


@operation
def detach(actor: User, project: Project, file_id: int) -> None:
    """The file itself stays with the record, since an earlier revision may rest on it."""
    building = open_for_editing(actor, project)
    attachment = next((one for one in attachments_of(project) if one.file_id == file_id), None)
    if not attachment:
        raise Refused("That file was already removed.")
    building.products = tuple(
        replace(product, epd_attachment_id=None) if product.epd_attachment_id == file_id else product
        for product in building.products
    )
    db.session.delete(attachment)
    audit.record(actor, project, "claim.detached", f"Removed {attachment.file.name} from the claim.")
