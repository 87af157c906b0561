from dataclasses import dataclass
from hashlib import sha256

from sqlalchemy import select

from portal.models.applications import Application
from portal.models.base import db
from portal.models.parcels import Parcel
from portal.models.projects import Project
from portal.models.uploads import StoredFile
from portal.models.users import User

MAP = "map"


@dataclass(frozen=True)
class Upload:
    name: str
    content: bytes


def store(
    actor: User | None,
    upload: Upload,
    purpose: str,
    *,
    project: Project | None = None,
    parcel: Parcel | None = None,
    application: Application | None = None,
) -> StoredFile:
    """Keep a file with its record. Call it inside the operation that has checked who may."""
    stored = StoredFile(
        project_id=project.id if project else parcel.project_id if parcel else None,
        parcel_id=parcel.id if parcel else None,
        application_id=application.id if application else None,
        purpose=purpose,
        name=upload.name,
        size=len(upload.content),
        sha256=sha256(upload.content).hexdigest(),
        uploaded_by_id=actor.id if actor else None,
        content=upload.content,
    )
    db.session.add(stored)
    db.session.flush()
    return stored


def files_of(project: Project, purpose: str | None = None) -> list[StoredFile]:
    files = select(StoredFile).where(StoredFile.project_id == project.id).order_by(StoredFile.id)
    return list(db.session.scalars(files.where(StoredFile.purpose == purpose) if purpose else files))


def sent_with(application: Application) -> list[StoredFile]:
    files = select(StoredFile).where(StoredFile.application_id == application.id)
    return list(db.session.scalars(files.order_by(StoredFile.id)))
