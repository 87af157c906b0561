import pytest

from portal.demo.buildings import complete_claim, new_building
from portal.models.projects import Kind
from portal.models.users import Role
from portal.registry.verification import bodies
from tests.support.people import make_user


@pytest.fixture
def project(admin, owner):
    return new_building(admin, owner)


@pytest.fixture
def claimed(project, owner):
    complete_claim(owner, project)
    return project


@pytest.fixture
def verifier(app):
    return make_user("vera", Role.VERIFIER)


@pytest.fixture
def body(admin, verifier):
    listed = bodies.add_body(admin, bodies.Listing("Test Assurance", "ISO 14065", [Kind.BUILDING]))
    bodies.add_verifier(admin, listed, verifier)
    return listed


@pytest.fixture
def open_page(login, owner, project):
    """`open_page("/bill")` is that page of the claim, as its owner sees it."""
    client = login(owner)
    return lambda path="": client.get(f"/buildings/{project.id}{path}")
