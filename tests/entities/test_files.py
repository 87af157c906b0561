import json
from decimal import Decimal as D

import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

from portal.carbon.entities.edits import with_logs, with_trees
from portal.carbon.entities.inventory import Decay, Inventory, plot_carbon
from portal.carbon.entities.worksheet import worksheet
from portal.carbon.units import HECTARES_PER_ACRE, METRES_PER_FOOT
from portal.cli import main
from portal.errors import FileProblems, InputError
from portal.files.entities import logs, projections, trees
from portal.files.spreadsheets import template
from portal.files.tables import Source, Unanswered
from tests.entities.examples import EXAMPLE_G

PRISM = {"layout": "prism", "size": "30", "year": "2020"}


def read(text, **choices):
    return trees.read_trees(Source("trees.csv", text.encode(), PRISM | choices), latest_year=2026)


def run(tmp_path, text, *options):
    (tmp_path / "trees.csv").write_text(text)
    return CliRunner().invoke(main, ["entity", str(tmp_path / "trees.csv"), *options])


def test_the_command_reaches_example_g(tmp_path):
    text = "plot,species,dbh_cm,status\n" + "".join(f"1,{name},{dbh},L\n" for name, dbh in EXAMPLE_G)
    found = json.loads(run(tmp_path, text, "--baf", "30", "--hectares", "100", "--json").stdout)
    assert found["plots"] == 1
    assert found["above_ground_kg_per_ha"] == pytest.approx(351_561, rel=0.001)
    assert found["below_ground_kg_per_ha"] == pytest.approx(81_844, rel=0.001)
    assert found["tons_c_per_ha"] == pytest.approx(216.7, rel=0.001)
    assert not found["meets_standard"]


@pytest.mark.parametrize(
    ("row", "options", "message"),
    [
        ("1,RW,65,L", "--baf 30", "--hectares"),
        ("1,RW,65,L", "--hectares 50", "--baf"),
        ("1,RW,65,L", "--baf 0 --hectares 50", "more than zero"),
        ("1,RW,65,X", "--baf 30 --hectares 50", "Row 2, column “status”"),
        ("1,RW,65,D4", "--baf 30 --hectares 50", "needs a height"),
        ("1,Douglass fir,65,L", "--baf 30 --hectares 50", "Did you mean Douglas-fir?"),
        ("1,RW,6500,L", "--baf 30 --hectares 50", "larger than any tree"),
    ],
)
def test_the_command_names_the_cause_of_a_refusal(tmp_path, row, options, message):
    result = run(tmp_path, f"plot,species,dbh_cm,status\n{row}\n", *options.split())
    assert result.exit_code == 1
    assert message in result.stderr


@pytest.mark.parametrize(
    ("columns", "cells", "options", "said"),
    [
        ("status", "Dead", "--baf 30", "weighed by their equations, as D1"),
        ("baf", "20", "--baf 30", "their own factor, plot size or expansion keep it"),
        ("baf,plot_acres", "20,0.1", "", "were read as prism trees"),
        ("count,tpa", "2,10", "", "multiplied by its count"),
        ("status", "L", "--baf 3000", "over 400 m²/ha on plot 1 of Whole forest, as on 1 more"),
    ],
)
def test_a_file_that_could_mean_two_things_is_told_how_it_was_read(tmp_path, columns, cells, options, said):
    text = f"plot,species,dbh_cm,{columns}\n1,RW,65,{cells}\n2,RW,60,{cells}\n"
    result = run(tmp_path, text, "--hectares", "50", *options.split())
    assert result.exit_code == 0 and said in result.stderr


def test_a_plain_file_gets_no_note_and_a_total_of_zero_is_explained(tmp_path):
    text, options = "plot,species,dbh_cm,status\n1,RW,65,L\n2,RW,60,L\n", ("--baf", "30", "--hectares", "50")
    assert run(tmp_path, text, *options).stderr == ""
    assert "so the total counts as zero" in run(tmp_path, text + "3,,,\n", *options).stderr


@pytest.mark.parametrize(
    ("stand", "plots", "per_acre", "basal_area"),
    [
        ("050853grnd3005", 8, 447.1, 142.45),
        ("050853grnd3010", 5, 220.6, 107.13),
        ("050853grnd3016", 3, 718.1, 128.61),
        ("050853grnd3018", 11, 285.4, 148.38),
        ("050853grnd3019", 13, 411.8, 126.58),
    ],
)
def test_californian_fvs_stands_have_their_known_stocking(samples, stand, plots, per_acre, basal_area):
    database = samples / "cruises/south_and_california_FVS_Data.db"
    tally = trees.read_trees(Source(database.name, database.read_bytes(), {"stand": stand}), latest_year=2026)
    (line,) = worksheet(with_trees(Inventory(), tally), 2014, ()).strata
    assert (line.name, line.plots) == (stand, plots)
    assert round(float(line.trees_per_ha * HECTARES_PER_ACRE), 1) == per_acre
    square_feet = float(line.basal_area * HECTARES_PER_ACRE / METRES_PER_FOOT**2)
    assert square_feet == pytest.approx(basal_area, abs=0.006)


def test_lp_is_lodgepole_pine():
    assert read("plot,species,dbh_cm\n1,LP,30\n").plots[0].trees[0].species == "lodgepole pine"


@given(st.decimals(1, 90, places=1))
def test_inches_and_centimeters_give_the_same_tree(inches):
    assert read(f"plot,species,dbh_in\n1,DF,{inches}\n") == read(
        f"plot,species,DBH (cm)\n1,DF,{inches * D('2.54')}\n"
    )


def test_a_diameter_with_no_unit_is_asked_about():
    with pytest.raises(Unanswered, match="What unit"):
        read("plot,species,dbh\n1,DF,30\n")


def test_a_row_with_no_tree_is_an_empty_plot_and_leading_zeros_name_no_new_one():
    assert [len(plot.trees) for plot in read("plot,species,dbh_cm\n1,DF,30\n01,DF,40\n2,,\n").plots] == [2, 0]


def test_a_rows_own_design_wins_and_its_count_multiplies():
    text = "plot,species,dbh_cm,count,plot_hectares,trees per acre\n1,DF,30,2,0.04,\n1,DF,9,,,10\n"
    assert [round(tree.per_hectare, 2) for tree in read(text).plots[0].trees] == [50, D("24.71")]


def test_one_answer_gives_a_species_its_surrogate():
    text = "plot,species,dbh_cm\n1,madrone,30\n"
    with pytest.raises(Unanswered, match=r"Row 2.*surrogate"):
        read(text)
    (tree,) = read(text, **{"surrogate.madrone": "Tanoak"}).plots[0].trees
    assert (tree.equation, tree.surrogate) == ("Tanoak", True)


def test_the_protocols_own_snag_sheet_is_read():
    text = "Plot,Species,DBH (cm),Top Diameter (cm),Total Height (m),Status,Density\n"
    text += "1,Redwood,61,46,20,D4,Intermediate\n"
    assert read(text).plots[0].trees[0].decay is Decay.INTERMEDIATE


def test_logs_join_their_plots_and_are_dropped_when_the_plot_is_measured_again():
    inventory = with_trees(Inventory(), read("plot,species,dbh_cm\n1,,\n"))
    text = "plot,species,large_end_cm,small_end_cm,length_m,decay,wood_density\n1.0,RW,109,96,2.3,sound,360\n"
    source = Source("logs.csv", text.encode(), {"layout": "plot-hectares", "size": "1/25"})
    inventory = with_logs(inventory, logs.read_logs(source, plots=inventory.plots))
    assert round(plot_carbon(inventory.plots[0], inventory.density_table).lying_dead) == 17_149
    assert with_trees(inventory, read("plot,species,dbh_cm\n1,DF,30\n")).plots[0].logs
    assert not with_trees(inventory, read("plot,species,dbh_cm\n1,DF,30\n", year="2025")).plots[0].logs


def test_a_log_on_an_unknown_plot_is_named():
    with pytest.raises(FileProblems, match=r"Row 2.*no plot 1 in stratum North"):
        logs.read_logs(Source("logs.csv", template("csv", logs.COLUMNS)), plots=())


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_the_templates_read_back(extension):
    def source(columns, **choices):
        return Source(f"template.{extension}", template(extension, columns), choices)

    tally = trees.read_trees(source(trees.COLUMNS, **PRISM), latest_year=2026)
    assert (len(tally.plots), tally.strata[0].hectares) == (2, 100)
    with_wood = logs.read_logs(source(logs.COLUMNS, layout="plot-acres", size="0.1"), plots=tally.plots)
    assert [len(plot.logs) for plot in with_wood.plots] == [1, 1]
    assert len(projections.read_baseline(source(projections.COLUMNS), year=2025, acres=D(1))) == 3


def test_a_baseline_must_include_the_report_year():
    with pytest.raises(InputError, match="leaves out 2020"):
        projections.read_baseline(Source("b.csv", b"year,tons_c\n2025,1\n2125,2\n"), year=2020, acres=D(1))
