"""What anyone may see of a building, and of how buildings are assessed."""

from flask import Response, abort

from portal.blueprints.buildings.shared import LINES_A_PAGE, bill_entries, blueprint
from portal.blueprints.common.access import public, visible_project, visitor
from portal.blueprints.common.paging import Paging
from portal.blueprints.common.responses import download, page
from portal.blueprints.proof.sending import send_document
from portal.carbon.buildings import notices
from portal.carbon.buildings.assessment import METHOD
from portal.carbon.buildings.bill import FREIGHT
from portal.files.buildings.bills import write_bill
from portal.files.buildings.tally import STORED_PER_KG
from portal.files.spreadsheets import MEDIA_TYPES
from portal.models.projects import Kind, Project
from portal.registry.access import sees_private
from portal.registry.buildings import claims, library
from portal.registry.buildings.report import team_report
from portal.registry.verification import revisions


def building_page(project: Project) -> Response:
    revision = revisions.latest(project)
    claim = claims.claim_on_record(project, revision)
    return page("buildings/project.html", project=project, claim=claim, revision=revision)


@blueprint.get("/buildings/<int:project_id>/working")
@public
def working(project_id: int) -> Response:
    project = visible_project(project_id, Kind.BUILDING)
    revision = revisions.latest(project)
    claim = claims.claim_on_record(project, revision)
    paging = Paging.asked(len(claim.bill.lines), LINES_A_PAGE)
    entries = bill_entries(claim.bill, claim.assessment)[paging.offset : paging.offset + paging.size]
    return page(
        "buildings/working.html",
        project=project,
        claim=claim,
        revision=revision,
        entries=entries,
        paging=paging,
    )


@blueprint.get("/buildings/<int:project_id>/working/<int(signed=True):line_id>")
@public
def line_working(project_id: int, line_id: int) -> Response:
    project = visible_project(project_id, Kind.BUILDING)
    revision = revisions.latest(project)
    claim = claims.claim_on_record(project, revision)
    entries = bill_entries(claim.bill, claim.assessment)
    entry = next((entry for entry in entries if entry.line.id == line_id), None) or abort(404)
    return page("buildings/line_working.html", project=project, claim=claim, revision=revision, entry=entry)


@blueprint.get("/buildings/<int:project_id>/bill.<any(csv, xlsx):extension>")
@public
def download_bill(project_id: int, extension: str) -> Response:
    project = visible_project(project_id, Kind.BUILDING)
    lines = claims.claim_on_record(project, revisions.latest(project)).bill.lines
    return download(
        write_bill(extension, lines), f"{project.reference}-bill.{extension}", MEDIA_TYPES[extension]
    )


@blueprint.get("/buildings/<int:project_id>/report-<int:number>.pdf")
@public
def report(project_id: int, number: int) -> Response:
    """The public sees only the revision on which credits were issued."""
    project = visible_project(project_id, Kind.BUILDING)
    every = revisions.revisions_of(project)
    offered = every if sees_private(visitor(), project) else every[-1:]
    document = team_report(next((one for one in offered if one.number == number), None) or abort(404))
    return send_document(document)


@blueprint.get("/materials")
@public
def materials() -> Response:
    return page("buildings/materials.html", materials=library.materials())


@blueprint.get("/methodology/buildings")
@public
def methodology() -> Response:
    return page(
        "buildings/methodology.html", method=METHOD, freight=FREIGHT, stored=STORED_PER_KG, limits=notices
    )
