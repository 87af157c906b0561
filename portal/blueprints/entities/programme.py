from collections.abc import Sequence

from flask import render_template
from sqlalchemy import select

from portal import clock
from portal.blueprints.common.programme import Action, Comparison, Programme, Step
from portal.blueprints.entities import record
from portal.blueprints.entities.common import address
from portal.blueprints.entities.summary_forms import BoundariesForm, DescriptionForm, EntityForm
from portal.blueprints.verification.actions import for_revision
from portal.carbon.entities import cycle
from portal.carbon.entities.summary import OWNERSHIP_NAMES
from portal.drawing.charts import Line
from portal.formats import day, percent, tonnes, tons
from portal.models.base import db
from portal.models.entities import Entity, EntityReport
from portal.models.projects import Part, Project, Status
from portal.models.users import User
from portal.models.verification import Revision
from portal.registry.entities import drafts, reports
from portal.registry.verification import revisions
from portal.registry.verification.bodies import TEAM

STEPS = [
    Step("project", "Your forest", EntityForm),
    Step("boundaries", "What you will report", BoundariesForm),
    Step(
        "description",
        "Describe the land",
        DescriptionForm,
        "A sentence or two for each. This becomes public. You add a map once the application is accepted.",
    ),
]


def staff_panel(project: Project) -> str:
    entity = drafts.entity_of(project)
    return render_template(
        "entities/_staff.html",
        project=project,
        entity=entity,
        revision=revisions.latest(project, entity.year),
        accepted=reports.accepted(project),
    )


def actions(user: User, own: Sequence[Project]) -> dict[int, list[Action]]:
    ids = [project.id for project in own if project.status is not Status.WITHDRAWN]
    newest = {(revision.project_id, revision.period): revision for revision in revisions.newest_of(own)}
    found = {}
    for entity in db.session.scalars(select(Entity).where(Entity.project_id.in_(ids))):
        revision = newest.get((entity.project_id, entity.year))
        found[entity.project_id] = [
            *(for_revision(user, revision) if revision else []),
            _open_year(user, entity, revision),
        ]
    return found


def _open_year(user: User, entity: Entity, revision: Revision | None) -> Action:
    if (revision and revision.locks_editing) or not entity.project.parts_of(user) & set(TEAM):
        return Action(f"See the {entity.year} working papers", address(entity))
    due = f"Due {day(cycle.report_due(entity.year))}"
    return Action(f"Prepare the {entity.year} report", address(entity), due, entity.year < clock.today().year)


def compare(chosen: Sequence[Project]) -> dict[int, Comparison]:
    years: dict[int, list[EntityReport]] = {project.id: [] for project in chosen}
    every = select(EntityReport).where(EntityReport.project_id.in_(years)).order_by(EntityReport.year)
    for row in db.session.scalars(every):
        years[row.project_id].append(row)
    return {key: _comparison(rows) if rows else Comparison({}) for key, rows in years.items()}


def _comparison(rows: list[EntityReport]) -> Comparison:
    latest = rows[-1]
    facts = {
        "Years reported": f"{rows[0].year} to {latest.year}" if len(rows) > 1 else str(latest.year),
        "Carbon in the required pools": f"{tons(latest.results.tons_c)} metric tons",
        "Emissions in all years": f"{tonnes(sum(row.results.emissions_tco2 for row in rows))} tCO2e",
        "Standard error of the inventory": percent(latest.results.worksheet.required.error_percent),
        "Shared ownership": OWNERSHIP_NAMES[latest.summary.ownership],
    }
    return Comparison(facts, Line(latest.project.name, {row.year: row.results.tco2 for row in rows}))


PROGRAMME = Programme(
    title="California forest entity",
    summary="Report the carbon in all of your forest in California, from 100 acres up, and have it verified. "
    "Entities earn no credits.",
    steps=lambda _: STEPS,
    fee=lambda _: None,
    parts=(Part.PARTICIPANT,),
    create=drafts.create,
    page=record.show,
    certificate=record.certificate,
    staff_panel=staff_panel,
    actions=actions,
    compare=compare,
)
