import csv
import hashlib
from decimal import Decimal as D
from itertools import pairwise
from pathlib import Path

import pytest

from portal.carbon.forests import stands
from portal.carbon.forests.classification import Classification
from portal.carbon.forests.comparison import changes, gaps_from_printed, root_mean_square
from portal.carbon.forests.plantations import grow
from portal.carbon.forests.reconstruction import modelled_rows
from portal.carbon.forests.soil import soil_per_acre
from portal.carbon.forests.stands import Origin, Species, stand_of
from portal.carbon.forests.tables import SHIPPED, Source, Table, TableSet
from portal.carbon.forests.wood import Stem
from portal.carbon.units import rounded, tco2e
from portal.errors import InputError
from tests.stands.examples import EXAMPLE_1, NATURAL_LOBLOLLY, OAK_HICKORY, SLASH, THINNED_LOBLOLLY

CODES = {
    "other": "other-pine",
    "cutover": "planted-cutover",
    "oldfield": "planted-oldfield",
    "500": "low",
    "700": "high",
    "Ext": "extensive",
    "Int": "intensive",
    "UI": "unimproved",
    "1G": "first-generation",
    "2G": "second-generation",
    "PID": "upper-coastal-plain",
    "LCP": "lower-coastal-plain",
    "ALL": "all",
}


@pytest.fixture(scope="module")
def shipped():
    return {stand: rows for stand, rows, _ in SHIPPED.all_tables()}


def test_plantations_match_every_check_value():
    with Path(__file__).with_name("planted_check_values.csv").open() as file:
        checks = list(csv.DictReader(file))
    assert len(checks) == 278
    for check in checks:
        answers = {**check, "site": check["site_class"], "density": check["planted_tpa"]}
        answers = {name: CODES.get(value, value) for name, value in answers.items()}
        stand = stand_of(answers, int(check["thin_age"] or 0) or None)
        year = next(year for year in grow(stand) if year.age == int(check["age"]))
        expected = [float(figure) for figure in list(check.values())[-5:]]
        found = [year.height, year.trees, year.basal_area, year.pulpwood, year.sawtimber]
        assert found == pytest.approx(expected, abs=0.00051), check


def test_the_shipped_set_never_changes(shipped):
    """Signed records name this set. If this fails, undo the change: new figures need a new set."""
    digest = hashlib.sha256()
    for stand, rows in shipped.items():
        header = [*(getattr(stand, name).value for name in stands.PARAMETERS), stand.thinned_at]
        for age, stem in rows.items():
            digest.update(
                ",".join(map(str, [*header, age, *(f"{part:.2f}" for part in stem.parts)])).encode()
            )
    assert (SHIPPED.name, len(shipped)) == ("Reconstruction 1", 7083)
    assert digest.hexdigest() == "f13089a5349f7ee9416ba34189b429fb4276eead004ac3214ffd7bd11a6b849f"


def test_no_figure_is_near_enough_to_a_tie_for_machines_to_round_it_differently(shipped):
    """Math libraries differ in about the sixteenth digit, so this margin is many times their error."""
    years = (year for stand in shipped if stand.is_planted_pine for year in grow(stand))
    nearest = min(
        abs(tons * 100 % 1 - 0.5) / 100 for year in years for tons in (year.pulpwood, year.sawtimber)
    )
    assert nearest > 1e-9


def test_no_table_is_negative_and_no_plantation_shrinks_unthinned(shipped):
    for stand, rows in shipped.items():
        assert min(part for stem in rows.values() for part in stem.parts) >= 0
        if stand.is_planted_pine:
            # Two products, each rounded, can lose a hundredth between them.
            assert all(b.total >= a.total - D("0.01") for a, b in pairwise(rows.values())), stand


def test_example_1_stores_1618_47_tonnes():
    year, acres = Classification(SLASH, 2007, 10, soil=True).per_acre(2007), D(75)
    assert [year.stem.total * acres, year.roots * acres, year.soil * acres] == [
        D("359.25"),
        D("89.8125"),
        D("37.5"),
    ]
    assert year.total * acres == D("486.5625")
    assert rounded(year.tco2e(acres), 2) == D("1618.47")
    assert year.source is Source.PUBLISHED


def test_example_2_with_its_loblolly_value_imported():
    tables = TableSet("Example 2", (Table(THINNED_LOBLOLLY, 20, (Stem(D("15.4")),)),))
    parcels = (
        Classification(OAK_HICKORY, 2007, 50, tables=tables),
        Classification(THINNED_LOBLOLLY, 2007, 20, tables=tables),
    )
    tons = [parcel.per_acre(2007).total * 200 for parcel in parcels]
    assert tons == [9700, 3850]
    assert rounded(tco2e(sum(tons)), 2) == D("45071.96")
    assert [parcel.per_acre(2007).source for parcel in parcels] == [Source.RECONSTRUCTED, Source.IMPORTED]
    [change] = changes(SHIPPED, tables)
    assert (change.age, change.reference, change.compared) == (20, D("6.99"), D("15.4"))


def test_past_its_printed_rows_the_slash_table_adds_the_models_growth():
    model = modelled_rows(SLASH)
    assert SHIPPED.stem(SLASH, 25).total == D("17.82") + model[25].total - model[20].total
    assert SHIPPED.source(SLASH, 21) is Source.RECONSTRUCTED


def test_the_gaps_from_the_printed_values_are_the_known_ones():
    gaps = gaps_from_printed()
    assert rounded(root_mean_square(gaps[SLASH]), 2) == D("0.48")
    assert gaps[OAK_HICKORY][0].difference == 0
    assert rounded(gaps[THINNED_LOBLOLLY][0].percent, 0) == -55


def test_young_stands_hold_nothing_and_old_ones_keep_the_last_row():
    assert SHIPPED.stem(SLASH, 4) == SHIPPED.stem(NATURAL_LOBLOLLY, 0) == Stem()
    assert SHIPPED.stem(SLASH, 90) == SHIPPED.stem(SLASH, 35) != SHIPPED.stem(SLASH, 34)
    assert SHIPPED.stem(NATURAL_LOBLOLLY, 60) == SHIPPED.stem(NATURAL_LOBLOLLY, 59)
    assert SHIPPED.stem(OAK_HICKORY, 200).total == D("59.1")
    assert [soil_per_acre(Species.SLASH, age) for age in (0, 10, 50, 80)] == [
        0,
        D("0.50"),
        D("8.62"),
        D("8.62"),
    ]


def test_natural_pine_is_scaled_down_and_hardwoods_are_interpolated():
    assert SHIPPED.stem(NATURAL_LOBLOLLY, 50) == Stem(D("26.16") * D("0.44"), D("19.17") * D("0.44")).rounded(
        2
    )
    assert SHIPPED.stem(OAK_HICKORY, 52).total == D("38.8") + (D("42.4") - D("38.8")) * 2 / 5


def test_a_thinning_shows_in_its_own_year_even_between_tables():
    thinned = NATURAL_LOBLOLLY.thinned(23)
    assert SHIPPED.stem(thinned, 22) == SHIPPED.stem(NATURAL_LOBLOLLY, 22)
    assert SHIPPED.stem(thinned, 23).total < SHIPPED.stem(NATURAL_LOBLOLLY, 23).total * D("0.8")
    assert SHIPPED.stem(thinned, 23).total < SHIPPED.stem(thinned, 24).total < SHIPPED.stem(thinned, 25).total
    assert SHIPPED.stem(thinned, 25) == SHIPPED.stem(NATURAL_LOBLOLLY.thinned(25), 25)


def test_an_imported_table_is_not_read_before_its_first_row():
    tables = TableSet("Late", (Table(SLASH, 20, (Stem(D(18)),)),))
    with pytest.raises(InputError, match="starts at age 20"):
        tables.stem(SLASH, 12)


@pytest.mark.parametrize(
    ("index", "site"), [("57", "low"), ("57.1", "medium"), ("67", "medium"), ("68", "high")]
)
def test_a_site_index_on_a_limit_takes_the_lower_class(index, site):
    assert stands.site_class(Species.SLASH, Origin.OLD_FIELD, D(index)) == site


def test_density_and_genetics_follow_from_typed_figures():
    cases = [(Origin.CUTOVER, 575), (Origin.CUTOVER, 576), (Origin.NATURAL, 600), (Origin.NATURAL, 601)]
    assert [stands.density_class(Species.SLASH, origin, D(n)) for origin, n in cases] == ["low", "high"] * 2
    found = [
        stands.genetics_by_year(Species.SLASH, Origin.CUTOVER, year) for year in (1985, 1986, 1999, 2000)
    ]
    assert found == ["unimproved", "first-generation", "first-generation", "second-generation"]


@pytest.mark.parametrize(
    ("changed", "field"),
    [
        ({"species": "longleaf", "genetics": "second-generation"}, "genetics"),
        ({"origin": "natural"}, "management"),
        ({"species": "loblolly"}, "region"),
        ({"site": "all"}, "site"),
        ({"species": "maple"}, "species"),
    ],
)
def test_a_combination_without_a_table_is_refused_by_name(changed, field):
    with pytest.raises(InputError) as refusal:
        stand_of({**EXAMPLE_1, **changed})
    assert refusal.value.field == field
