"""The routes of /api/v1. Each docstring is the route's summary in the OpenAPI document."""

from flask import abort, request

from portal.blueprints.common.access import load, parcel_of
from portal.blueprints.open_data.resources import PAGING, PROJECT, Parameter, given, one_of, page_of, resource
from portal.errors import InputError
from portal.models.base import db
from portal.models.credits import Action, Block, CreditStatus, Issuance, Movement
from portal.models.log import LogEntry
from portal.models.parcels import Parcel
from portal.models.projects import Kind, Method, Project, ProjectType
from portal.registry import log, search
from portal.registry.credits import records as ledger
from portal.registry.forests.activity import parcel_activity, project_activity
from portal.registry.open_data import records, shapes
from portal.registry.open_data.shapes import Page

FILTERS = (
    Parameter("q", "Words in the name of a project, its participant or its landowner.", {"type": "string"}),
    one_of("kind", "The program.", Kind),
    one_of("type", "The type of project.", ProjectType),
    one_of("restriction", "Whether a forest's land use is restricted.", search.RESTRICTIONS),
    one_of("method", "How a forest's carbon is estimated.", Method),
    one_of("availability", "Whether a forest's carbon is on the market.", search.AVAILABILITIES),
    Parameter("county", "A county of Georgia.", {"type": "string"}),
    one_of("flagged", "Whether to include projects that are late or out of compliance.", ("yes", "no")),
)
STATUS = one_of("status", "Only blocks with this status.", CreditStatus)
ACTION = one_of("action", "Only transactions of this kind.", Action)


def public_project(project_id: int, kind: Kind | None = None) -> Project:
    """Logging in makes no difference here, so an answer is the same for everyone."""
    project = db.session.scalar(search.public_projects([project_id]))
    if project is None:
        abort(404, f"No registered project has the id {project_id}.")
    if kind not in (None, project.kind):
        abort(404, f"Project {project_id} is not a {kind} project.")
    return project


@resource("/projects", *FILTERS, *PAGING)
def list_projects() -> Page[shapes.Project]:
    """Registered projects, with the search page's filters, in order of id."""
    try:
        filters = search.filters_from(request.args)
    except InputError as error:
        abort(400, error.message)
    return page_of(search.matching(filters), [Project.id], records.project, search.count(filters))


@resource("/projects/<int:project_id>")
def get_project(project_id: int) -> shapes.Project:
    """One registered project."""
    return records.project(public_project(project_id))


@resource("/projects/<int:project_id>/activity")
def get_activity(project_id: int) -> shapes.Activity:
    """A forest project's stocks and changes, year by year. Other kinds of project have no years."""
    return records.activity(project_activity(public_project(project_id)))


@resource("/projects/<int:project_id>/parcels", *PAGING)
def list_parcels(project_id: int) -> Page[shapes.Parcel]:
    """A forest project's parcels."""
    return page_of(records.signed_parcels(public_project(project_id).id), [Parcel.number], records.parcel)


@resource("/projects/<int:project_id>/parcels/<int:number>/activity")
def get_parcel_activity(project_id: int, number: int) -> shapes.Activity:
    """One parcel's stocks and changes, year by year."""
    report = parcel_activity(parcel_of(public_project(project_id, Kind.FOREST), number))
    return records.activity(report) if report.years else abort(404)


@resource("/buildings", *PAGING)
def list_buildings() -> Page[shapes.Building]:
    """Buildings for which credits were issued."""
    return page_of(records.issuances(), [Issuance.project_id], records.building)


@resource("/buildings/<int:project_id>")
def get_building(project_id: int) -> shapes.Building:
    """One building's verified figures."""
    return records.building(load(Issuance, public_project(project_id, Kind.BUILDING).id))


@resource("/buildings/<int:project_id>/materials")
def get_materials(project_id: int) -> shapes.Bill:
    """The verified bill of materials of a building and its baseline."""
    return shapes.Bill(records.materials(load(Issuance, public_project(project_id, Kind.BUILDING).id)))


@resource("/credits", PROJECT, STATUS, *PAGING)
def list_credits() -> Page[shapes.Block]:
    """Every credit, in serial blocks as they stand today."""
    filters = given(PROJECT), given(STATUS)
    keys = [Block.project_id, Block.first]
    return page_of(ledger.blocks(*filters), keys, records.block, ledger.count_blocks(*filters))


@resource("/transactions", PROJECT, ACTION, *PAGING)
def list_transactions() -> Page[shapes.Transaction]:
    """Every movement of credits, oldest first."""
    filters = given(PROJECT), given(ACTION)
    total = ledger.count_movements(*filters)
    return page_of(ledger.movements(*filters), [Movement.id], records.transaction, total)


@resource("/log", *PAGING)
def list_log() -> Page[shapes.LogEntry]:
    """The public log, oldest first."""
    return page_of(db.select(LogEntry), [LogEntry.number], records.log_entry, log.head().number)
