"""How buildings take part in the application, start, administration and compare pages."""

from collections.abc import Iterator, Sequence

from flask import render_template
from wtforms import Field

from portal.blueprints.buildings.answer_forms import PlaceForm
from portal.blueprints.buildings.public_pages import building_page
from portal.blueprints.buildings.shared import path_to
from portal.blueprints.common import fields
from portal.blueprints.common.forms import Form
from portal.blueprints.common.programme import Action, Comparison, Programme, Step
from portal.blueprints.credits import building as credits
from portal.errors import InputError
from portal.formats import day, exact, listed, number, tonnes
from portal.models.projects import Part, Project, Status
from portal.models.users import User
from portal.registry.buildings import answers, applications, claims
from portal.registry.verification import revisions
from portal.registry.verification.bodies import TEAM


class BuildingForm(PlaceForm):
    name = fields.Text("Name of the building")
    commercial = fields.Tick("It is a commercial building that uses wood or other sustainable materials")

    def __iter__(self) -> Iterator[Field]:
        return (self[name] for name in ("name", "address", "county", "completed_on", "commercial"))


class ConsultantForm(Form):
    name = fields.Text("Name of the firm or person", optional=True)
    contact_person = fields.Text("Contact person", optional=True)
    email = fields.Email("Email address", optional=True)

    def check(self) -> None:
        if self.name.data and not self.email.data:
            raise InputError(
                "Enter the consultant’s email address, so that we can invite them.", field="email"
            )
        if self.email.data and not self.name.data:
            raise InputError("Enter the consultant’s name.", field="name")


STEPS = [
    Step(
        "project",
        "Which building is it?",
        BuildingForm,
        intro="The figures come later, once we accept the application.",
    ),
    Step(
        "consultant",
        "Who is your consultant?",
        ConsultantForm,
        intro="Usually the architect or green-building consultant. They get an account, so that they can prepare "
        "the claim with you. Leave this empty if you have none yet.",
    ),
]


def staff_panel(project: Project) -> str:
    own = render_template(
        "buildings/_staff_panel.html", project=project, needs_waiver=answers.needs_waiver(project)
    )
    return own + credits.staff_panel(project)


def actions(user: User, projects: Sequence[Project]) -> dict[int, list[Action]]:
    found = credits.actions(user, projects)
    newest = {revision.project_id: revision for revision in revisions.newest_of(projects)}
    for project in projects:
        revision = newest.get(project.id)
        if project.parts_of(user) & set(TEAM) and project.status is not Status.WITHDRAWN:
            editing = not (revision and revision.locks_editing)
            label = "Work on the claim" if editing else "See the claim"
            found[project.id].insert(0, Action(label, path_to("tasks", project), due=editing))
        if revision:
            report = path_to("report", project, number=revision.number)
            found[project.id].append(Action("Project team report (PDF)", report))
    return found


def compare(projects: Sequence[Project]) -> dict[int, Comparison]:
    columns = {project.id: Comparison({}) for project in projects}
    for project_id, claim in claims.issued_claims(projects).items():
        result, terms = claim.assessment, claim.bill.terms
        columns[project_id] = Comparison(
            {
                "Completed": day(claim.site.completed_on),
                "Uses": listed([use.name for use in claim.site.uses]),
                "Floor area": f"{exact(terms.floor_area)} {terms.area_unit.symbol}",
                "Stored in the building": f"{tonnes(result.project_embedded)} tCO2e",
                "Emitted for the building": f"{tonnes(result.project_embodied)} tCO2e",
                "Emitted for its baseline": f"{tonnes(result.baseline_embodied)} tCO2e",
                "Net benefit": f"{tonnes(result.net)} tCO2e",
                "Credits in the buffer pool": number(result.buffer),
            }
        )
    return columns


PROGRAMME = Programme(
    title="A building",
    summary="A commercial building in Georgia, made with mass timber or other sustainable materials. "
    "Once verified, it earns credits that you can sell or retire.",
    steps=lambda _: STEPS,
    fee=lambda _: None,
    parts=(Part.PARTICIPANT, Part.CONSULTANT),
    create=applications.create_project,
    page=building_page,
    certificate=credits.certificate,
    staff_panel=staff_panel,
    actions=actions,
    compare=compare,
)
