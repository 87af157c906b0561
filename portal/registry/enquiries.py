"""Passing a buyer's message to a project's participant, whose address the buyer never sees."""

from portal.errors import Refused
from portal.models.projects import Part, Project
from portal.registry import audit, mail
from portal.registry.transactions import operation


def takes_enquiries(project: Project) -> bool:
    return project.is_public and project.available and not (project.flagged or project.is_late)


@operation
def send(project: Project, name: str, email: str, message: str) -> None:
    if not takes_enquiries(project):
        raise Refused("This project is not available to buyers just now.")
    recipients = [user for user in project.people(Part.PARTICIPANT) if user.active] or mail.administrators()
    mail.send(
        recipients,
        f"{project.name}: an inquiry from {name}",
        f"{name} ({email}) wrote to you about {project.name} through the registry, which has not checked who "
        f"they are. They will see your address only if you reply.\n\n{message}",
        reply_to=email,
    )
    audit.record(None, project, "project.enquiry", f"Passed on an inquiry from {name} ({email}).")
