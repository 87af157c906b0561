"""Moving a classified forest project onto the public record."""

from portal import clock
from portal.carbon.forests.deadlines import last_complete_year
from portal.errors import Refused
from portal.formats import listed
from portal.models.projects import Kind, Project, Status
from portal.models.users import User
from portal.registry import boundaries, conflicts, projects
from portal.registry.access import require_administrator, require_status
from portal.registry.forests import signing, years
from portal.registry.transactions import operation


def blockers(project: Project) -> list[str]:
    """What still stands between a project and its registration, each as a sentence."""
    found = []
    if project.status is Status.PENDING:
        found.append("A forester has not yet signed every parcel.")
    elif any(not request.objection for request in signing.requests_of(project).values()):
        found.append("A revised classification is waiting for the forester.")
    if not project.fee_received_on:
        found.append("The fee has not been recorded as received.")
    if not project.maps_received_on and (unmapped := boundaries.parcels_without_map(project)):
        numbers = [str(parcel.number) for parcel in unmapped]
        found.append(f"No map has been received for parcel{'s' * (len(numbers) > 1)} {listed(numbers)}.")
    return [*found, *conflicts.blockers(project)]


@operation
def register(actor: User, project: Project) -> None:
    """Records each parcel from its starting year through the last complete year."""
    require_administrator(actor)
    if project.kind is not Kind.FOREST:
        raise Refused("Only a forest project is registered in this way.")
    require_status(project, Status.CLASSIFIED)
    if found := blockers(project):
        raise Refused(" ".join(found))
    records = years.records_of(project)
    facts = {"type": project.type, "method": project.method, "acres": project.acres, "parcels": len(records)}
    projects.mark_registered(actor, project, facts)
    for record in records:
        signing.withdraw_request(record.parcel)
        years.close_years(actor, record, last_complete_year(clock.today()))
    years.settle(actor, project)
