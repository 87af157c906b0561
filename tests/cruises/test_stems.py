"""One tree's volume, height and carbon."""

from decimal import Decimal

import pytest

from portal.carbon.forests import stems
from portal.carbon.forests.heights import fit_heights
from portal.carbon.shipped import shipped_rows
from portal.carbon.species import find_species
from tests.cruises.reading import near

LOBLOLLY = find_species("loblolly")


@pytest.mark.parametrize(("planted", "cubic_feet"), [(False, 13.437), (True, 12.470)])
def test_a_loblolly_of_10_inches_and_65_feet_has_its_published_volume(planted, cubic_feet):
    assert stems.volumes(LOBLOLLY, [stems.Size(Decimal(10), 65.0)], planted) == [(near(cubic_feet), 0)]


def test_table_4_1_sets_the_gravity_and_a_species_outside_it_has_its_own():
    gravities = [
        stems.specific_gravity(find_species(name)) for name in ("white oak", "shortleaf", "baldcypress")
    ]
    assert gravities == [Decimal("0.58"), Decimal("0.46"), Decimal("0.42")]


@pytest.mark.parametrize(
    ("name", "below", "at", "kept"), [("LP", "11.4", "11.5", "0.85"), ("WO", "13.5", "13.6", "0.8")]
)
def test_sawtimber_starts_at_table_4_2s_diameter_and_is_degraded(name, below, at, kept):
    species, sizes = find_species(name), [stems.Size(Decimal(dbh), 70.0) for dbh in (below, at)]
    small, large = stems.stems_by_volume(species, sizes, False)
    merchantable, sawn = stems.volumes(species, sizes, False)[1]
    assert small.sawtimber == 0
    assert 0 < sawn < merchantable
    assert large.sawtimber / large.total == near(Decimal(kept) * sawn / merchantable)


def test_a_broken_top_holds_less():
    whole, broken = stems.volumes(
        LOBLOLLY, [stems.Size(Decimal(10), 65.0), stems.Size(Decimal(10), 65.0, 20.0)], False
    )
    assert 0 < broken[0] < whole[0] * Decimal("0.7")


def test_every_listed_species_has_carbon_at_any_size():
    sizes = [
        stems.Size(Decimal(dbh), height) for dbh, height in ((5, 4.6), (5, 300.0), (14, 70.0), (90, 5.0))
    ]
    for row in shipped_rows("species.csv"):
        species = find_species(row["common_name"])
        found = stems.stems_by_volume(species, sizes, False)
        assert min(part for stem in found for part in stem.parts) >= 0
        assert min(found[2].total, stems.stem_by_diameter(species, Decimal(14)).total) > Decimal("0.1")


def test_a_height_curve_recovers_its_own_form_and_never_passes_the_tallest_tree():
    curve = fit_heights([(dbh, 4.5 + 100 * 0.01 ** (1 / dbh)) for dbh in (6, 8, 10, 12, 14)])
    assert curve.height(9) == pytest.approx(4.5 + 100 * 0.01 ** (1 / 9))
    assert curve.height(30) == pytest.approx(curve.tallest)


def test_without_a_height_the_stem_is_jenkins():
    tons = stems.stem_by_diameter(LOBLOLLY, Decimal(30) / Decimal("2.54")).total
    assert tons == near(202.774 / 907.18474 / 2, 0.000001)
