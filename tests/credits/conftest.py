import pytest

from tests.credits.support import World


@pytest.fixture
def world(admin, owner):
    return World(admin, owner)
