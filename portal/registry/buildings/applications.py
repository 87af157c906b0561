"""A building's application becomes a project, whose claim starts from its answers."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from portal.carbon.buildings.claim import Party, Site, Team
from portal.models.applications import Application
from portal.models.base import db
from portal.models.buildings import Building
from portal.models.projects import Kind, Project, ProjectType
from portal.registry import projects
from portal.registry.applications import person_in


def create_project(application: Application) -> Project:
    about = application.answers["project"]
    team = Team(_party(application.participant), _party(application.answers.get("consultant", {})))
    owner = team.owner.organization
    project = projects.new_project(Kind.BUILDING, ProjectType.BUILDING, about["name"], owner, owner)
    project.set_counties([about["county"]])
    site = Site(about["address"], about["county"], date.fromisoformat(about["completed_on"]))
    db.session.add(Building(project_id=project.id, team=team, site=site))
    return project


def _party(answers: Mapping[str, Any]) -> Party:
    if not answers.get("name"):
        return Party()
    person = person_in(answers)
    contact = person.contact
    return Party(
        person.name, contact.contact_person or person.name, contact.address, person.email, contact.phone
    )
