import pytest

from portal.models.users import Role
from tests.entities.support import listed_body, new_entity
from tests.support.people import make_user


@pytest.fixture
def verifier(admin):
    user = make_user("vera", Role.VERIFIER)
    listed_body(admin, user)
    return user


@pytest.fixture
def entity(admin, owner, verifier):
    return new_entity(admin, owner)
