"""Bills laid out by other people and other tools."""

from dataclasses import replace
from decimal import Decimal

import pytest

from portal.carbon.buildings.assessment import assess
from portal.carbon.units import rounded
from portal.errors import FileProblems
from portal.files.buildings.bills import read_bill
from portal.files.tables import Source, Unanswered
from tests.buildings.support import bill, sample
from tests.buildings.test_readers import PLACED, TALLY, read

OUTLINED = """\
Building,System,Material,Quantity,Unit
Project,,,,
,Foundation,Concrete,20,m3
,,Rebar,2,t
,Structure,,,
,,Glulam,15,m3
Baseline,Structure,Steel,9,t
"""
FILLED_DOWN = {"blank.building": "yes", "blank.system": "yes"}
# kg CO2e emitted and stored per kg, from the Carbon Leadership Forum's baselines and stored carbon database.
PER_KG = {
    "clt": ("0.2705", "1.605625"),
    "glulam": ("0.2587", "1.577456"),
    "lightweight": ("0.459", 0),
    "4000 psi": ("0.133", 0),
    "5000 psi": ("0.159", 0),
    "6000 psi": ("0.161", 0),
    "deck": ("2.33", 0),
    "rolled": ("1.08", 0),
    "reinforcing": ("0.854", 0),
    "mesh": ("0.854", 0),
}


def factors_under(headings, cells):
    return read(f"Material,Quantity,Unit,{headings}\nCLT,10,m3,{cells}", **PLACED)[0].factors


@pytest.mark.parametrize(
    ("unit", "kilograms"),
    [
        ("kg C/m3", "1100"),
        ("kg of carbon per unit", "1100"),
        ("lb CO2e/m3", "136.077711"),
        ("g CO2e/unit", "0.3"),
        ("MTCO2e/unit", "300000"),
    ],
)
def test_a_heading_says_whether_it_is_carbon_or_co2_and_in_what_mass(unit, kilograms):
    assert factors_under(f"Stored ({unit})", "300").stored == Decimal(kilograms)


@pytest.mark.parametrize(
    ("stages", "cells", "expected"),
    [
        ("A1 A2 A3 C1 C2 C3 C4", "100,20,3,1,2,3,4", (123, 10)),
        ("A1-A3 C1 C2-C4", "123,1,9", (123, 10)),
        ("A1-A3 A1 C1-C4 C2", "123,100,10,2", (123, 10)),
    ],
)
def test_the_parts_of_a_stage_are_added_up_but_never_to_their_own_sum(stages, cells, expected):
    factors = factors_under(",".join(f"{stage} (kg CO2e/m3)" for stage in stages.split()), cells)
    assert (factors.a1_a3, factors.c1_c4) == expected


def test_part_of_the_product_stage_is_not_taken_for_all_of_it():
    with pytest.raises(FileProblems, match="all of A1, A2 and A3"):
        factors_under("A1 (kg CO2e/m3),A3 (kg CO2e/m3)", "100,3")


def test_a_carbon_column_that_is_not_counted_is_named():
    source = Source("bill.csv", b"Material,Quantity,Unit,Biogenic carbon\nCLT,10,m3,800", PLACED)
    read_bill(source)
    assert "Not counted: “Biogenic carbon”" in " ".join(source.remarks)


def test_a_building_or_system_named_once_covers_the_rows_below_if_the_user_says_so():
    with pytest.raises(Unanswered, match="row above"):
        read(OUTLINED)
    assert [line.label for line in read(OUTLINED, **FILLED_DOWN)] == [
        "Concrete (project foundation)",
        "Rebar (project foundation)",
        "Glulam (project structure)",
        "Steel (baseline structure)",
    ]


def test_a_system_does_not_carry_over_into_the_next_building():
    with pytest.raises(FileProblems, match=r"Row 7.*Say which system"):
        read(OUTLINED.replace("Baseline,Structure", "Baseline,"), **FILLED_DOWN)


def test_a_design_option_beside_one_named_baseline_is_asked_about():
    text = "Option,Material,Quantity,Unit\nMass timber,Glulam,15,m3\nBaseline,Steel,9,t"
    lines = read(text, system="structure", project="Mass timber", baseline="Baseline")
    assert [line.building for line in lines] == ["project", "baseline"]


def test_tallys_steel_is_given_no_stored_carbon_for_the_timber_that_it_joins():
    text = TALLY.replace("CLT (Cross laminated timber)", "Steel connectors for CLT")
    assert read(text, building="project")[0].factors.stored == 0


@pytest.mark.parametrize(
    ("option", "emitted", "net"), [("STR4", "2224.96", "1753.32"), ("STR1", "2808.23", "2336.60")]
)
def test_the_real_timber_office_against_its_concrete_and_steel_options(option, emitted, net):
    def with_factors(line):
        making, stored = next(pair for word, pair in PER_KG.items() if word in line.material.lower())
        return replace(line, factors=replace(line.factors, a1_a3=Decimal(making), stored=Decimal(stored)))

    lines = read(
        sample("us_template_boms.xlsx").read_bytes(), sheet="Structure", project="STR7", baseline=option
    )
    result = assess(bill(*map(with_factors, lines)))
    figures = result.project_embedded, result.project_embodied, result.baseline_embodied, result.net
    assert [str(rounded(figure, 2)) for figure in figures] == ["1339.82", "1811.46", emitted, net]
