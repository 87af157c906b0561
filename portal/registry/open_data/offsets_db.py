"""The registry in the two tables of CarbonPlan's OffsetsDB. Column names and values are theirs."""

from collections.abc import Iterator
from datetime import UTC, datetime

from sqlalchemy import case, func, select

from portal.files.spreadsheets import Value, csv_chunks
from portal.files.streams import zip_chunks
from portal.models.base import db
from portal.models.credits import Action, Movement
from portal.models.projects import Kind, Project, ProjectType
from portal.registry.context import link, settings
from portal.registry.credits.ledger import path_of
from portal.registry.credits.records import BATCH, every_movement
from portal.registry.open_data.programmes import EXPORTED, PROTOCOLS
from portal.registry.transactions import one_view

PROJECT_COLUMNS = (
    *("project_id", "name", "registry", "proponent", "protocol", "protocol_unassigned", "category"),
    *("project_type", "project_type_source", "status", "country", "listed_at", "first_issuance_at"),
    *("first_retirement_at", "is_compliance", "issued", "retired", "project_url"),
)
CREDIT_COLUMNS = (
    *(
        "id",
        "project_id",
        "quantity",
        "vintage",
        "transaction_date",
        "transaction_type",
        "retirement_account",
    ),
    *("retirement_beneficiary", "retirement_beneficiary_harmonized", "retirement_reason", "retirement_note"),
    "transaction_url",
)
TYPES = {
    ProjectType.AFFORESTATION: "Afforestation + Reforestation",
    ProjectType.FOREST_MANAGEMENT: "Improved Forest Management",
    ProjectType.BUILDING: "Mass Timber Building",
}
# The format has no transfers, and no word for a reversal.
TRANSACTION_TYPES = {
    Action.ISSUANCE: "issuance",
    Action.RETIREMENT: "retirement",
    Action.CANCELLATION: "cancellation",
    Action.REVERSAL: "cancellation",
}


def export() -> Iterator[bytes]:
    """A zip of both tables as they stood at one instant, so that their totals agree."""
    with one_view():
        yield from zip_chunks(
            {
                "projects.csv": csv_chunks(PROJECT_COLUMNS, _projects()),
                "credits.csv": csv_chunks(CREDIT_COLUMNS, _credits()),
            }
        )


def _projects() -> Iterator[list[Value]]:
    figures = (
        total(case((Movement.action == action, column)))
        for total, column in ((func.min, Movement.at), (func.sum, Movement.quantity))
        for action in (Action.ISSUANCE, Action.RETIREMENT)
    )
    totals = select(*figures, Movement.project_id).group_by(Movement.project_id).subquery()
    rows = select(Project, totals).outerjoin(totals, totals.c.project_id == Project.id).where(EXPORTED)
    registry = settings().registry_name
    for project, issued_at, retired_at, issued, retired, _ in db.session.execute(
        rows.order_by(Project.id).execution_options(yield_per=BATCH)
    ):
        yield [
            *(_id(project.id), project.name, "-".join(registry.lower().split()), project.participant_name),
            *(None, repr([PROTOCOLS[project.kind]]), "forest" if project.kind is Kind.FOREST else "unknown"),
            *(TYPES[project.type], registry, "registered", "United States"),
            *map(_timestamp, (project.registered_at, issued_at, retired_at)),
            *("False", int(issued or 0), int(retired or 0), link(f"/projects/{project.id}")),
        ]


def _credits() -> Iterator[list[Value]]:
    for movement in every_movement(*TRANSACTION_TYPES):
        if movement.action is Action.RETIREMENT:
            retirement = [movement.holder_name, movement.beneficiary, None, movement.reason, None]
        else:
            note = movement.reason and f"{movement.action.label}: {movement.reason}"
            retirement = [None, None, None, None, note]
        yield [
            *(movement.id, _id(movement.project_id), movement.quantity, movement.issuance.vintage),
            *(
                _timestamp(movement.at),
                TRANSACTION_TYPES[movement.action],
                *retirement,
                link(path_of(movement)),
            ),
        ]


def _id(project_id: int) -> str:
    return f"GCR{project_id}"


def _timestamp(moment: datetime | None) -> str | None:
    return moment.astimezone(UTC).isoformat(" ", "seconds") if moment else None
