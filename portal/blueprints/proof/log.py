from flask import Blueprint, Response, request
from sqlalchemy import func, select

from portal.blueprints.common.access import LARGEST_ID, load, public
from portal.blueprints.common.paging import Paging
from portal.blueprints.common.responses import download, page
from portal.files.proof.chain import read_entry
from portal.models.base import db
from portal.models.log import LogEntry
from portal.models.projects import Project, Status
from portal.registry import log

blueprint = Blueprint("log", __name__)

_LISTING = (
    select(LogEntry, Project.name)
    .outerjoin(Project, (Project.id == LogEntry.project_id) & (Project.status == Status.REGISTERED))
    .order_by(LogEntry.number.desc())
)


@blueprint.app_template_filter()
def log_words(name: str) -> str:
    """An action or the name of a fact, as a label: “credits.transferred” is “Credits transferred”."""
    words = name.replace(".", " ").replace("_", " ").replace("sha256", "SHA-256").replace("tco2e", "tCO2e")
    return words if words.startswith("tCO2e") else words[:1].upper() + words[1:]


@blueprint.app_template_filter()
def log_value(value: object) -> str:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, dict):
        return "\n".join(f"{name.replace('_', ' ')}: {log_value(part)}" for name, part in value.items())
    if isinstance(value, list):
        nested = any(isinstance(part, dict | list) for part in value)
        return ("\n" if nested else ", ").join(map(log_value, value))
    return "" if value is None else str(value)


@blueprint.get("/log")
@public
def entries() -> Response:
    head, project_id = log.head(), request.args.get("project", type=int)
    if project_id is None:
        paging = Paging.asked(head.number)
        # Entries are numbered without gaps, so the last page costs no more than the first.
        listing = _LISTING.where(LogEntry.number <= head.number - paging.offset)
    else:
        of_project = LogEntry.project_id == min(max(project_id, 0), LARGEST_ID)
        paging = Paging.asked(db.session.scalar(select(func.count()).where(of_project)) or 0)
        listing = _LISTING.where(of_project).offset(paging.offset)
    rows = [(row, read_entry(row.body), name) for row, name in db.session.execute(listing.limit(paging.size))]
    return page("proof/log.html", rows=rows, paging=paging, head=head, project_id=project_id)


@blueprint.get("/log/<int:number>")
@public
def entry(number: int) -> Response:
    row = load(LogEntry, number)
    _, name = db.session.execute(_LISTING.where(LogEntry.number == number)).one()
    return page("proof/entry.html", row=row, entry=read_entry(row.body), name=name, head=log.head())


@blueprint.get("/log.jsonl")
@public
def whole_log() -> Response:
    return download(log.as_file(), "log.jsonl", "application/jsonl")
