"""Short ways to read a cruise or a projection from text."""

from decimal import Decimal

import pytest

from portal.carbon.forests.cruise import Precision
from portal.files.forests.cruises import read_cruise
from portal.files.forests.projections import read_projection
from portal.files.tables import Source


def cruise(data, **choices):
    data = data.encode() if isinstance(data, str) else data
    return read_cruise(Source("cruise", data, {"origin": "natural"} | choices), Precision())


def projection(text, **choices):
    return read_projection(Source("projection", text.encode(), choices))


def near(value, within=0.001):
    return pytest.approx(Decimal(str(value)), abs=Decimal(str(within)))
