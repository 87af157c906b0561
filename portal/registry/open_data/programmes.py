"""What the bulk exports cover. A forest entity is no offset project, so it is left out."""

from portal.models.projects import Kind, Project, Status

PROTOCOLS = {
    Kind.FOREST: "Georgia Carbon Sequestration Registry forest project protocol (2007)",
    Kind.BUILDING: "Georgia Carbon Sequestration Registry building protocol (2024)",
}

EXPORTED = (Project.status == Status.REGISTERED) & Project.kind.in_(PROTOCOLS)
