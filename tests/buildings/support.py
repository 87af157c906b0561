import json
from decimal import Decimal
from pathlib import Path

import pytest

from portal.carbon.buildings.bill import Bill, Factors, Kind, Line, Side, System, Terms
from portal.carbon.buildings.units import Unit

# Table A1.1 of the protocol, from its printed quantities and unit factors.
GLULAM_FRAME = """\
building,system,material,quantity,unit,source,embodied_tco2e_per_unit,embedded_tco2e_per_unit
project,foundation,Concrete,22.9,m3,NRMCA industry-wide EPD,0.4,0
project,foundation,Rebar,1.6,t,worldsteel 2014,1.2,0
project,structure,Glulam,15.1,m3,American Wood Council EPD,0.7,0.77
project,structure,Dowel-laminated timber,15.8,m3,American Wood Council EPD,0.7,0.71
baseline,foundation,Concrete,22.86,m3,NRMCA industry-wide EPD,0.43,0
baseline,foundation,Rebar,1.60,t,worldsteel 2014,1.25,0
baseline,structure,Hollow structural steel,3.16,t,American Institute of Steel Construction,1.68,0
baseline,structure,Hot-rolled sections,3.70,t,American Institute of Steel Construction,1.73,0
baseline,structure,Steel plate,1.21,t,American Institute of Steel Construction,2.83,0
baseline,structure,Metal deck,1.49,t,Steel Deck Institute,1.75,0
"""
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
