"""Typing and reading an inventory in metric or US units. It is always kept in metric."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from flask import request, session

from portal.blueprints.common.fields import Number
from portal.carbon.units import (
    CM_PER_INCH,
    HECTARES_PER_ACRE,
    KG_PER_POUND,
    METRES_PER_FOOT,
    TONNES_PER_SHORT_TON,
    rounded,
)
from portal.formats import MISSING, exact


@dataclass(frozen=True)
class Unit:
    name: str
    in_metric: Decimal = Decimal(1)

    def of(self, metric: Decimal | None) -> Decimal | None:
        return None if metric is None else metric / self.in_metric

    def shown(self, metric: Decimal | None, places: int = 2) -> str:
        return MISSING if metric is None else exact(rounded(metric / self.in_metric, places))


SYSTEMS = {
    "metric": {
        "area": Unit("ha"),
        "diameter": Unit("cm"),
        "length": Unit("m"),
        "density": Unit("kg/m³"),
        "carbon": Unit("t C/ha"),
        "stocking": Unit("per ha"),
        "basal_area": Unit("m²/ha"),
    },
    "us": {
        "area": Unit("acres", HECTARES_PER_ACRE),
        "diameter": Unit("in", CM_PER_INCH),
        "length": Unit("ft", METRES_PER_FOOT),
        "density": Unit("lb/ft³", KG_PER_POUND / METRES_PER_FOOT**3),
        "carbon": Unit("short tons C/acre", TONNES_PER_SHORT_TON / HECTARES_PER_ACRE),
        "stocking": Unit("per acre", 1 / HECTARES_PER_ACRE),
        "basal_area": Unit("ft²/acre", METRES_PER_FOOT**2 / HECTARES_PER_ACRE),
    },
}


def system() -> str:
    """A form names the units that it was drawn in, so a choice made in another tab cannot change its meaning."""
    asked = request.form.get("units") or request.args.get("units")
    if asked in SYSTEMS and asked != session.get("units"):
        session["units"] = asked
    return session.get("units", "metric")


class Measure(Number):
    """Typed in the visitor's units; `data` is metric."""

    def __init__(self, label: str, kind: str, **options: Any) -> None:
        self.measure = SYSTEMS[system()][kind]
        super().__init__(label, unit=self.measure.name, **options)

    def parse(self, typed: str) -> Decimal:
        # An untouched figure must not drift by being converted there and back.
        if self.object_data is not None and typed.strip() == self.write(self.object_data):
            return self.object_data
        return rounded(super().parse(typed) * self.measure.in_metric, 8)

    def write(self, value: Decimal) -> str:
        return self.measure.shown(Decimal(value), 4)
