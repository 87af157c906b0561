import json
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

from portal.carbon.buildings.assessment import assess
from portal.carbon.buildings.bill import Haul, Kind, Side, Stage, System
from portal.carbon.buildings.units import Unit
from portal.carbon.units import rounded
from portal.cli import main
from portal.errors import FileProblems, InputError
from portal.files.buildings.bills import read_bill, write_bill
from portal.files.buildings.openepd import read_epd
from portal.files.tables import Source, Unanswered
from portal.settings import Limits
from tests.buildings.support import GLULAM_FRAME, bill, epd, line, sample, steel, timber

HEAD = GLULAM_FRAME.splitlines()[0]
PLACED = {"building": "project", "system": "structure"}
TALLY = """\
Revit building element,Material Name,Life Cycle Stage,Global Warming Potential Total (kgCO2eq),Mass Total (kg)
Superstructure,CLT (Cross laminated timber),[A1-A3] Product,270,1000
Superstructure,CLT (Cross laminated timber),[A4] Transportation,25,
Superstructure,CLT (Cross laminated timber),[B2-B5] Maintenance and Replacement,99,400
Superstructure,CLT (Cross laminated timber),[C2-C4] End of Life,500,
Superstructure,CLT (Cross laminated timber),[D] Module D,-90,
Superstructure,CLT (Cross laminated timber),Product,540,2000
Interiors,Paint,[A1-A3] Product,10,5
Construction Processes,,[A5] Construction,150,
"""


def read(text, **choices):
    return read_bill(Source("bill.csv", text if isinstance(text, bytes) else text.encode(), choices))


def run(tmp_path, text, *options):
    (tmp_path / "bill.csv").write_text(text, encoding="utf-8")
    return CliRunner().invoke(main, ["building", str(tmp_path / "bill.csv"), *options])


def test_the_protocols_worked_example_gives_eighteen_credits(tmp_path):
    printed = json.loads(run(tmp_path, GLULAM_FRAME, "--json").stdout)
    names = "project_embedded project_embodied baseline_embedded baseline_embodied net whole buffer issued"
    assert [printed[name] for name in names.split()] == [22.845, 32.71, 0, 29.5714, 19.7064, 19, 1, 18]
    assert "19.71" in run(tmp_path, GLULAM_FRAME).stdout


def test_the_command_takes_a_service_life_and_floor_areas(tmp_path):
    options = "--json --service-life 60 --floor-area 2,000 --baseline-floor-area 1000"
    printed = json.loads(run(tmp_path, GLULAM_FRAME, *options.split()).stdout)
    assert (printed["project_embedded"], printed["baseline_embodied"]) == (13.707, 59.1428)


def test_the_command_names_materials_that_have_no_factor(tmp_path):
    result = run(tmp_path, f"{HEAD}\nproject,structure,Hempcrete,4,m3,,,")
    assert result.exit_code == 1
    assert "No A1–A3 factor is given for: Hempcrete" in result.stderr


def test_two_lines_that_use_one_epd_both_count():
    row = "project,structure,Glulam,10,m3,EPD 42,0.1,0.8"
    assert assess(bill(*read(f"{HEAD}\n{row}\n{row}"))).project_embedded == 16


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("embodied_kgco2e_per_unit", "137"),
        ("embodied_tco2e_per_unit", "0.137"),
        ("GWP (kg CO₂e/m³)", "137"),
        ("Embodied", "137 kgCO2e/m3"),
    ],
)
def test_a_factor_in_kilograms_is_not_taken_for_tons(heading, cell):
    [found] = read(f"material,quantity,unit,{heading}\nGlulam,10,m3,{cell}", **PLACED)
    assert found.factors.a1_a3 == 137


def test_a_carbon_column_with_no_stated_unit_is_asked_about():
    text = "material,quantity,unit,GWP (kgCO2e)\nGlulam,10,m3,1370"
    with pytest.raises(Unanswered, match="What does “GWP"):
        read(text, **PLACED)
    assert read(text, **PLACED, **{"meaning.a1_a3": "kg-per-line"})[0].factors.a1_a3 == 137


def test_every_problem_is_listed_with_its_row():
    rows = [
        "projekt,structure,Glulam,1,m3,x,0.1,0.7",
        "project,structure,Glulam,1,sacks,x,0.1,0.7",
        "project,structure,Glulam,1,m3,x,-0.6,0.7",
        "project,structure,Glulam,,m3,x,0.1,0.7",
    ]
    with pytest.raises(FileProblems) as raised:
        read("\n".join([HEAD, *rows]))
    places = [(problem.row, problem.column) for problem in raised.value.problems]
    assert places == [(2, "building"), (3, "unit"), (4, "embodied_tco2e_per_unit"), (5, "quantity")]


def test_biogenic_carbon_is_separated_where_the_file_allows():
    head = "material,quantity,unit,GWP (kgCO2e/m3),GWP fossil (kgCO2e/m3),GWP luluc (kgCO2e/m3)"
    assert read(f"{head}\nCLT,1,m3,-650,130,2", **PLACED)[0].factors.a1_a3 == 132


def test_a_take_off_with_units_in_its_cells_is_read_without_factors():
    source = Source("take-off.csv", "Material: Name;Material: Volume\nBSH;7,61 m³\nPaint;\n".encode(), PLACED)
    [found] = read_bill(source)
    assert (found.quantity, found.unit, found.factors.a1_a3) == (Decimal("7.61"), Unit.M3, None)
    assert source.remarks == ["Left out row 3: no quantity."]


def test_tons_and_unknown_systems_are_asked_about():
    text = f"{HEAD}\nproject,Stairs,Steel,2,tons,x,1,0"
    with pytest.raises(Unanswered, match="Which system is “Stairs”"):
        read(text)
    with pytest.raises(Unanswered, match="metric or short"):
        read(text, **{"system.Stairs": "other"})
    [found] = read(text, ton="short ton", **{"system.Stairs": "other"})
    assert (found.system, found.unit) == (System.OTHER, Unit.SHORT_TON)


def test_headings_alone_are_no_bill():
    with pytest.raises(InputError, match="no materials"):
        read(HEAD)


def test_a_bill_past_the_limit_is_refused():
    with pytest.raises(InputError, match="at most 9 material lines"):
        read_bill(Source("bill.csv", GLULAM_FRAME.encode(), limits=Limits(material_lines=9)))


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_a_downloaded_bill_reads_back_unchanged(extension):
    lines = [
        timber(5000, "lb", per="m3", kg_per_m3=512.5, haul=Haul.by("rail", Decimal("80.5")), a5=1, c1_c4=0),
        timber(
            material="=1+1",
            kind=Kind.WOOD,
            service_life=60,
            life_source="Società",
            valid_until=date(2030, 1, 2),
        ),
        steel(3, "short ton", per="kg", a1_a3="1.08", a4="0.00131"),
        line(7, "ft2", system=System.OTHER, kg_per_m2=10),
    ]
    assert read(b"".join(write_bill(extension, lines))) == lines


def test_tally_rows_are_added_up_by_material_without_modules_b_and_d():
    wood, paint, site = read(TALLY, building="project")
    result = assess(bill(wood, paint, site))
    assert (wood.quantity, wood.kind, paint.system) == (3000, Kind.MASS_TIMBER, System.OTHER)
    assert (result.project_embodied, result.project_embedded) == (Decimal("1.485"), Decimal("4.818"))


def test_tally_with_biogenic_carbon_is_refused_even_when_its_total_is_positive():
    with pytest.raises(FileProblems, match="exclude biogenic carbon") as raised:
        read(TALLY.replace("Product,270", "Product,-270"), building="project")
    assert [problem.row for problem in raised.value.problems] == [None, 2]


def test_a_tally_summary_sheet_is_refused():
    with pytest.raises(InputError, match="summary sheets"):
        read("Row Labels,Sum of Global Warming Potential Total (kgCO2eq)\nWood,12")


def test_the_real_tally_export_is_not_credited_twice_for_its_wood():
    data = sample("tally_raw_mass_timber_with_biogenic.csv").read_bytes()
    with pytest.raises(FileProblems, match="credited twice") as raised:
        read(data)
    assert len(raised.value.problems) == 1 + 6


def test_the_real_tally_export_adds_up_once_its_signs_are_removed():
    data = sample("tally_raw_mass_timber_with_biogenic.csv").read_bytes()
    lines = read(data.replace(b",-", b","), building="project")
    result = assess(bill(*lines))
    stages = {stage: rounded(sum(one.stages[stage] for one in result.lines) * 1000, 2) for stage in Stage}
    assert rounded(sum(one.quantity for one in lines if one.unit is Unit.KG), 2) == Decimal("3426434.17")
    assert [str(stages[stage]) for stage in list(Stage)[1:]] == ["33084.69", "150123.00", "1211172.46"]


@pytest.mark.parametrize(("option", "rows", "kilograms"), [("STR4", 12, 12_102_474), ("STR1", 14, 7_665_511)])
def test_two_options_of_the_real_workbook_become_project_and_baseline(option, rows, kilograms):
    data = sample("us_template_boms.xlsx").read_bytes()
    lines = read(data, sheet="Structure", project="STR7", baseline=option)
    for side, expected in ((Side.PROJECT, (14, 6_910_678)), (Side.BASELINE, (rows, kilograms))):
        masses = [one.quantity_in(Unit.KG) for one in lines if one.building is side]
        assert (len(masses), sum(masses)) == expected


def test_total_carbon_in_the_real_epd_is_not_taken_for_stored_carbon():
    material = read_epd(sample("openepd_sample.json").read_bytes())
    assert (material.factors.a1_a3, material.factors.stored, material.factors.kg_per_m3) == (123, 0, 12500)
    assert material.factors.valid_until == date(2024, 2, 11)
    assert "unknown" in material.note


def test_an_epd_is_divided_by_its_declared_quantity_and_its_parts_are_not_added_to_their_sum():
    stages = {"A1A2A3": 300, "A1": 100, "A2": 100, "A3": 100, "C1": 4, "C4": 6, "D": -50}
    factors = read_epd(epd({"gwp": stages}, declared_unit={"qty": 2, "unit": "m^3"})).factors
    assert (factors.a1_a3, factors.c1_c4, factors.a4) == (150, 5, None)


@pytest.mark.parametrize(("unit", "stored"), [("kg", 880), ("kgCO2e", 240)])
def test_an_epd_gives_fossil_emissions_and_stored_carbon_in_its_own_unit(unit, stored):
    impacts = {"gwp": {"A1A2A3": -700}, "gwp-fossil": {"A1A2A3": 130}, "gwp-luluc": {"A1A2A3": 2}}
    factors = read_epd(epd(impacts, kg_C_biogenic_per_declared_unit={"qty": 240, "unit": unit})).factors
    assert (factors.a1_a3, factors.stored) == (132, stored)


def test_a_wood_epd_that_is_silent_on_biogenic_carbon_needs_the_users_word():
    with pytest.raises(InputError, match="does not say"):
        read_epd(epd(product_name="CLT panel"))
    assert read_epd(epd(product_name="CLT panel"), excludes_biogenic=True).kind is Kind.MASS_TIMBER
    with pytest.raises(InputError, match="credited twice"):
        read_epd(epd({"gwp": {"A1A2A3": -657}}, product_name="CLT panel"), excludes_biogenic=True)


CELLS = [
    "",
    "0",
    "-1",
    "1e400",
    "2,5",
    "1e-39",
    "999999999999",
    "m3",
    "kg",
    "tons",
    "each",
    "truck",
    "5 kgCO2e/t",
    "é",
]
JSON = st.recursive(
    st.none() | st.floats() | st.sampled_from(["m3", "kg", "1e999999999", "NaN", 0, 1, -1]),
    lambda inner: st.dictionaries(st.sampled_from(["qty", "unit", "mean", "gwp", "A1A2A3", "x"]), inner),
)


@given(st.dictionaries(st.integers(0, 19), st.sampled_from(CELLS), max_size=4))
def test_any_row_is_computed_or_refused_with_a_message(changes):
    head, row = b"".join(write_bill("csv", [replace(timber(), material="CLT")])).decode().splitlines()
    cells = [f'"{changes.get(position, cell)}"' for position, cell in enumerate(row.split(","))]
    try:
        assert assess(bill(*read(f"{head}\n{','.join(cells)}"))).whole >= 0
    except InputError as error:
        assert error.message


@given(st.sampled_from(["impacts", "declared_unit", "kg_per_declared_unit", "valid_until"]), JSON)
def test_any_epd_is_read_or_refused_with_a_message(key, value):
    try:
        assert read_epd(epd(**{key: value})).factors.a1_a3 is not None
    except InputError as error:
        assert error.message
