"""What a forest application costs, and the project that it becomes."""

from decimal import Decimal

import msgspec

from portal.carbon.forests.fees import registration_fee
from portal.carbon.units import ZERO
from portal.models.applications import Answers, Application
from portal.models.projects import Kind, Method, Project, ProjectType
from portal.registry import projects
from portal.registry.parcels import Land, add_parcel


def lands_in(answers: Answers) -> list[Land]:
    return [msgspec.convert(values, Land) for step, values in answers.items() if step.startswith("parcel-")]


def acres_in(answers: Answers) -> Decimal:
    return sum((deed.acres for land in lands_in(answers) for deed in land.counties), ZERO)


def fee(answers: Answers) -> Decimal:
    return registration_fee(acres_in(answers))


def create_project(application: Application) -> Project:
    about, participant = application.answers["project"], application.participant["name"]
    landowner = application.answers["landowner"].get("name") or participant
    project = projects.new_project(
        Kind.FOREST, ProjectType(about["type"]), about["name"], participant, landowner
    )
    project.method, project.acres = Method(about["method"]), acres_in(application.answers)
    project.restricted, project.available = about["restricted"], about["available"]
    project.purposes, project.certifications = tuple(about["purposes"]), tuple(about["certifications"])
    for land in lands_in(application.answers):
        add_parcel(project, land)
    return project
