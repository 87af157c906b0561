from functools import partial

import pytest

from tests.years.support import EXAMPLE_1, register_forest


@pytest.fixture
def plant(admin, owner, forester):
    return partial(register_forest, admin, owner, forester)


@pytest.fixture
def forest(plant):
    """The protocol's Example 1: 75 acres of slash pine, ten years old in 2007."""
    return plant()


@pytest.fixture
def two_parcels(plant):
    return plant((EXAMPLE_1, {"Coffee": 50, "Bacon": 25}), (EXAMPLE_1, {"Coffee": 10}))
