import json
from decimal import Decimal

import msgspec
import pytest
from click.testing import CliRunner

from portal.carbon.forests.cruise import Cruise, Precision
from portal.carbon.forests.wood import Stem
from portal.cli import main
from portal.errors import FileProblems, InputError
from portal.files.forests import projections, tree_lists
from portal.files.forests.cruises import read_cruise
from portal.files.forests.projections import read_projection
from portal.files.spreadsheets import template, xlsx_chunks
from portal.files.tables import Source, Unanswered
from tests.cruises.reading import cruise, near

HEADINGS = "plot,species,dbh,height\n"
TWO_TREES = HEADINGS + "1,LP,10,65\n2,LP,10,65\n"


def test_carbon_is_volume_times_density_times_a_half():
    found = cruise(TWO_TREES, plot_acres="1/10")
    assert found.trees_per_acre == 10
    assert found.stem.total == near(10 * 13.437 * 62.4 * 0.47 * 0.5 / 2000)


def test_each_prism_tree_adds_the_factor_to_basal_area():
    found = cruise(TWO_TREES + "2,WO,20,80\n", baf="10")
    assert (found.basal_area, found.trees_per_acre) == (15, near((2 * 18.3346 + 4.5837) / 2))


def test_dead_trees_count_for_nothing_and_saplings_hold_no_carbon():
    rows = "plot,species,dbh,height,status\n1,LP,10,65,L\n2,LP,10,65,\n2,LP,20,90,dead\n2,no such shrub,4.9,30,live\n"
    found = cruise(rows, plot_acres="0.1")
    assert (found.stem, found.trees_per_acre) == (cruise(TWO_TREES, plot_acres="0.1").stem, 15)


@pytest.mark.parametrize(("rows", "choices"), [("3,,,\n4,none,0,\n", {}), ("", {"plots": "4"})])
def test_an_empty_plot_is_a_zero(rows, choices):
    found = cruise(TWO_TREES + rows, baf="10", **choices)
    assert (found.plots, found.empty_plots, found.basal_area) == (4, 2, 5)


def test_strata_may_repeat_plot_numbers_and_are_asked_their_acres():
    rows = "stratum,plot,species,dbh,count\nA,1,LP,10,8\nA,2,LP,10,12\nB,1,LP,10,2\nB,2,LP,10,2\n"
    with pytest.raises(Unanswered, match="How many acres are in stratum “B”"):
        cruise(rows, baf="10")
    found = cruise(rows, baf="10", **{"acres.A": "30", "acres.B": "10"})
    assert (found.plots, found.basal_area, found.basal_area_standard_error) == (4, 80, 15)


def test_five_heights_give_the_rest_and_four_do_not():
    measured = ["1,LP,8,55", "1,LP,9,61", "1,LP,11,68", "2,LP,12,71", "2,LP,14,75"]
    five, four = (
        cruise(HEADINGS + "\n".join([*rows, "2,LP,10,"]), baf="10") for rows in (measured, measured[1:])
    )
    assert "curve fitted to 5 measured trees" in " ".join(five.method)
    assert "Jenkins" not in " ".join(five.method)
    assert "27% low" in " ".join(four.method)


def test_a_cruise_that_fails_by_a_hair_is_not_rounded_into_passing():
    found = cruise("plot,carbon\n1,100.7872\n2,99.2128", measure="tons-c-acre").sample
    assert (found.precise_enough, found.error_percent, found.more_plots) == (False, Decimal("10.01"), 1)


def test_a_species_from_elsewhere_only_warns():
    assert "Douglas-fir" in cruise(TWO_TREES + "2,Douglas-fir,10,60", baf="10").warnings[0]


@pytest.mark.parametrize(
    ("rows", "given", "asked", "answer"),
    [
        (TWO_TREES, {}, "basal area factor", {"baf": "10"}),
        (TWO_TREES, {"baf": "10", "origin": ""}, "planted", {"origin": "natural"}),
        (
            TWO_TREES.replace("LP", "lob"),
            {"baf": "10"},
            "“lob” is not a known species in 2 rows",
            {"species.lob": "LP"},
        ),
        (
            "plot,species,dbh,ht,status\n1,LP,10,65,2\n2,LP,10,65,2",
            {"baf": "10"},
            "status “2”",
            {"status.2": "live"},
        ),
    ],
)
def test_what_a_cruise_does_not_say_is_asked(rows, given, asked, answer):
    with pytest.raises(Unanswered, match=asked):
        cruise(rows, **given)
    assert cruise(rows, **given | answer).stem == cruise(TWO_TREES, baf="10").stem


def test_a_plot_number_written_once_can_be_carried_down():
    assert cruise(TWO_TREES + ",LP,10,65\n", baf="10", blank_plots="above").basal_area == 15


def test_impossible_trees_are_listed_together():
    with pytest.raises(FileProblems) as raised:
        cruise(HEADINGS + "1,LP,,60\n1,LP,1020,60\n2,LP,16,2.5\n2,LP,10,650\n", baf="10")
    assert [(each.row, each.column) for each in raised.value.problems] == [
        (2, "dbh"),
        (3, "dbh"),
        (4, "height"),
        (5, "height"),
    ]


@pytest.mark.parametrize(
    ("column", "cell", "basal_area"),
    [("Plot size", "1/10 ac", 5.4542), ("BAF (m2/ha)", "2", 8.712), ("TPA", "20", 10.9083)],
)
def test_a_file_may_state_its_design_in_its_own_way(column, cell, basal_area):
    assert cruise(f"plot,species,dbh,{column}\n1,LP,10,{cell}\n2,LP,10,{cell}").basal_area == near(basal_area)


def test_two_inventories_of_the_same_plots_are_never_added_together():
    rows = "year,plot,species,dbh\n2015,1,LP,8\n2015,2,LP,8\n2025,1,LP,10\n2025,2,LP,10"
    with pytest.raises(Unanswered, match="several inventories"):
        cruise(rows, baf="10")
    found = cruise(rows, baf="10", year="2025")
    assert (found.year, found.basal_area) == (2025, 10)


def test_an_inverse_plot_size_is_not_taken_for_acres():
    with pytest.raises(InputError, match="cannot be 10 acres"):
        cruise(TWO_TREES, plot_acres="10")


@pytest.mark.parametrize(("factor", "large_tree"), [(20, 36.6693), (-5, 5)])
def test_an_fvs_workbook_brings_its_own_design(factor, large_tree):
    sheets = {
        "FVS_StandInit": (
            ["Stand_ID", "Inv_Year", "Basal_Area_Factor", "Inv_Plot_Size", "Brk_DBH", "Num_Plots"],
            [["007", 2021, factor, 100, 5, 4]],
        ),
        "FVS_TreeInit": (
            ["Stand_ID", "Plot_ID", "Tree_Count", "History", "Species", "DBH"],
            [["007", 1, None, 1, "LP", 10], ["007", 2, 3, 1, "SU", 2], ["007", 2, 1, 8, "LP", 12]],
        ),
    }
    found = cruise(b"".join(xlsx_chunks(sheets)))
    assert (found.plots, found.year, found.trees_per_acre) == (4, 2021, near((large_tree + 300) / 4))


def test_plot_totals_go_to_carbon_by_the_protocols_route():
    rows = "Plot,Pulpwood,Sawtimber,Plot size (ac)\n1,3,1,0.1\n2,5,1,0.1\n"
    assert cruise(rows, measure="green-tons-plot", wood="slash").stem == Stem(
        Decimal("9.72"), Decimal("2.43")
    )


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_the_templates_read_back(extension):
    found = cruise(template(extension, tree_lists.TEMPLATE))
    assert (found.plots, found.empty_plots, found.basal_area) == (3, 1, near(50 / 3))
    assert msgspec.json.decode(msgspec.json.encode(found), type=Cruise) == found
    years = read_projection(Source("template", template(extension, projections.TEMPLATE))).years
    assert (years[0].year, years[0].stem, len(years)) == (2025, Stem(Decimal("12.4"), Decimal("1.5")), 16)


def test_the_command_prints_json_or_names_the_missing_option():
    arguments = ["cruise", "-", "--json"]
    refused = CliRunner().invoke(main, arguments, input=TWO_TREES)
    assert (refused.exit_code, "--baf" in refused.stderr, "--plot-acres" in refused.stderr) == (1, True, True)
    printed = json.loads(CliRunner().invoke(main, [*arguments, "--baf", "10"], input=TWO_TREES).stdout)
    assert (printed["plots"], printed["basal_area"], printed["error_percent"]) == (2, 10, 0)
    assert printed["stem_tons_c_per_acre"] == pytest.approx(18.3346 * 13.437 * 62.4 * 0.47 / 4000, abs=0.001)


def test_dead_trees_under_an_unfamiliar_heading_are_asked_about():
    rows = "plot,species,dbh,Condition\n1,LP,10,Live\n1,LP,10,Dead\n2,LP,10,Live\n"
    with pytest.raises(Unanswered, match="“Condition” marks some trees as dead"):
        cruise(rows, plot_acres="0.1")
    assert cruise(rows, plot_acres="0.1", **{"column.status": "Condition"}).trees_per_acre == 10
    assert cruise(rows, plot_acres="0.1", **{"column.status": "(none)"}).trees_per_acre == 15


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        ("1,LP,112,70\n", "Check the diameter in row 4"),
        ("1,LP,11,270\n", "Check the height in row 4"),
        ("1,LP,25,20\n" * 3, "very short for their diameters"),
    ],
)
def test_a_likely_slip_in_a_size_is_pointed_out(rows, warning):
    assert cruise(TWO_TREES, baf="10").warnings == ()
    assert warning in " ".join(cruise(TWO_TREES + rows, baf="10").warnings)


@pytest.mark.parametrize(
    ("rows", "remark"),
    [
        ("plot,species,DBH class,Merch Ht,baf\n1,LP,10,40,10\n2,LP,10,40,10", "“Merch Ht” was not read"),
        ("plot,pulpwood,sawtimber,Poles\n1,5,5,5\n2,5,5,5", "Timber under “Poles” is not counted"),
    ],
)
def test_a_column_that_looks_as_if_it_counted_is_said_not_to(rows, remark):
    source = Source("cruise", rows.encode(), {"measure": "tons-c-acre"})
    read_cruise(source, Precision())
    assert remark in " ".join(source.remarks)


@pytest.mark.parametrize(("typed", "meant"), [("LOB", "loblolly pine"), ("Red oak", "southern red oak")])
def test_part_of_a_name_suggests_the_species(typed, meant):
    with pytest.raises(Unanswered) as asked:
        cruise(TWO_TREES + f"1,{typed},10,65\n", baf="10")
    assert meant in asked.value.questions[0].hint


def test_a_projection_sent_as_a_cruise_is_named_for_what_it_is():
    with pytest.raises(InputError, match="FVS_Carbon, a growth projection"):
        cruise("StandID,Year,Aboveground_Merch_Live\nA,2030,20\n")
