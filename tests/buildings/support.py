import json
from decimal import Decimal
from pathlib import Path

import pytest

from portal.carbon.buildings.bill import Bill, Factors, Kind, Line, Side, System, Terms
from portal.carbon.buildings.units import Unit
from portal.demo import buildings

GLULAM_FRAME = buildings.GLULAM_FRAME.decode()
FIGURES = ("a1_a3", "a4", "a5", "c1_c4", "stored", "kg_per_m3", "kg_per_m2")


def line(quantity=10, unit="m3", *, per=None, source="An EPD", valid_until=None, **more):
    figures = {name: Decimal(str(more.pop(name))) for name in FIGURES if name in more}
    given = {"building": Side.PROJECT, "system": System.STRUCTURE, "material": "Material"} | more
    factors = Factors(per=Unit(per or unit), source=source, valid_until=valid_until, **figures)
    return Line(quantity=Decimal(str(quantity)), unit=Unit(unit), factors=factors, **given)


def timber(quantity=10, unit="m3", **more):
    usual = {"material": "Glulam", "kind": Kind.MASS_TIMBER, "a1_a3": 137, "stored": 870}
    return line(quantity, unit, **usual | more)


def steel(quantity=10, unit="t", **more):
    return line(quantity, unit, **{"building": Side.BASELINE, "material": "Steel", "a1_a3": 1080} | more)


def bill(*lines, **terms):
    return Bill(lines, Terms(**terms))


def sample(name):
    path = Path(__file__).parents[3] / "shared/samples/buildings" / name
    if not path.exists():
        pytest.skip("The shared samples are absent")
    return path


def epd(gwp=None, **more):
    impacts = {
        impact: {stage: {"mean": mean, "unit": "kgCO2e"} for stage, mean in stages.items()}
        for impact, stages in (gwp or {"gwp": {"A1A2A3": 300}}).items()
    }
    document = {
        "doctype": "openEPD",
        "product_name": "Mix 40",
        "declared_unit": {"qty": 1, "unit": "m3"},
        "impacts": {"TRACI 2.1": impacts},
    }
    return json.dumps(document | more).encode()
