"""Other people's files, against answers that were published or worked out independently."""

from decimal import Decimal

import pytest

from portal.carbon.forests.cruise import Precision
from portal.carbon.units import rounded
from portal.files.forests.cruises import read_cruise
from portal.files.forests.projections import read_projection
from portal.files.tables import Column, Source, Unanswered, open_table


@pytest.fixture
def sample(samples):
    return lambda name, **choices: Source(name, (samples / "cruises" / name).read_bytes(), choices)


def stocking(cruise):
    figures = (cruise.trees_per_acre, 1), (cruise.basal_area, 2), (cruise.basal_area_standard_error, 2)
    return " ".join([str(cruise.plots), *(str(rounded(*figure)) for figure in figures)])


@pytest.mark.parametrize(
    ("stand", "answer"),
    {
        "08010603220031": "16 94.1 45.69 6.10",
        "08030101310002": "5 473.7 101.32 13.65",
        "08110701220031": "6 615.3 164.99 17.08",
        "08150400060010": "3 281.9 120.00 0.00",
        "08190514260006": "10 1118.3 175.97 12.63",
        "08270801060003": "6 742.1 125.03 10.56",
        "08311110020001": "7 414.4 105.50 12.53",
        "08311110450007": "9 988.2 146.67 5.27",
        "370210078": "5 739.0 121.56 13.06",
        "050853grnd3005": "8 447.1 142.44 26.07",
        "050853grnd3010": "5 220.6 107.12 18.01",
        "050853grnd3016": "3 718.1 128.61 14.35",
        "050853grnd3018": "11 285.4 148.38 21.86",
        "050853grnd3019": "13 411.8 126.58 10.56",
    }.items(),
)
def test_each_stand_of_an_fvs_database(sample, stand, answer):
    source = sample("south_and_california_FVS_Data.db", stand=stand, origin="natural")
    assert stocking(read_cruise(source, Precision())) == answer


def test_an_fvs_tree_list_without_its_stand_table(sample):
    cruise = read_cruise(sample("ga_oconee_FVS_TreeInit.csv", origin="natural"), Precision())
    assert stocking(cruise) == "6 742.1 125.03 10.56"


def test_an_fia_plot(sample):
    cruise = read_cruise(sample("fia_loblolly_plantation_plot.csv", origin="planted"), Precision())
    assert (
        f"{cruise.trees_per_acre:.2f} {cruise.basal_area:.2f} {cruise.stem.total:.3f}"
        == "685.54 159.12 14.547"
    )


def test_a_prism_cruise_without_species_gives_stocking_but_no_carbon(sample):
    source = sample("forestsamplr_baf20.csv")
    cruise = read_cruise(source, Precision())
    assert (stocking(cruise), cruise.stem) == ("12 154.2 135.00 9.89", None)
    assert any("names no species" in note for note in source.notes)


def test_stratified_plot_totals(sample):
    cruise = read_cruise(sample("forestmangr_stratified_plots.csv", measure="other"), Precision())
    assert (cruise.plots, cruise.sample.mean, cruise.sample.standard_error) == (
        57,
        Decimal("10.6471"),
        Decimal("0.2510"),
    )


def test_felled_trees_are_not_a_cruise(sample):
    with pytest.raises(Unanswered, match="No column is headed “Plot”"):
        read_cruise(sample("southern_pine_felled_weights.csv"), Precision())


def test_fvs_carbon(sample):
    name = "fvs_ne_FVS_Carbon.csv"
    years = read_projection(sample(name, stand="230101700852", measure="tons-c-acre")).years
    assert [(each.year, str(each.stem.total)) for each in years[:5:2]] == [
        (2001, "35.3297"),
        (2003, "36.7319"),
        (2005, "38.1340"),
    ]
    column = Column("live", "Aboveground_Total_Live", kind="number")
    live = open_table(sample(name, **{"only.Year": "2005"}), [column]).read(lambda row: row["live"])
    assert f"{sum(live) / len(live):.3f}" == "91.998"
