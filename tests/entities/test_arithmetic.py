from dataclasses import replace
from decimal import Decimal as D

import pytest
from hypothesis import given
from hypothesis import strategies as st

from portal.carbon.entities.equations import EQUATIONS, root_kg_per_ha, smalian_m3
from portal.carbon.entities.inventory import (
    Decay,
    Density,
    Inventory,
    Log,
    Plot,
    Status,
    Stratum,
    Tree,
    plot_carbon,
    tree_kilograms,
)
from portal.carbon.entities.products import END_USES, Harvest, VolumeUnit, products_worksheet
from portal.carbon.entities.summary import OptionalPool
from portal.carbon.entities.worksheet import worksheet
from portal.carbon.units import rounded
from portal.errors import InputError
from tests.entities.examples import EXAMPLE_G, EXAMPLE_J, inventory, tree

amounts = st.decimals(0, 100_000, places=2)


def logs_holding(values, stratum="North", **more):
    """Plots whose carbon per hectare is exactly each value: two cubic meters of this wood hold a ton."""
    volume = smalian_m3(D(100), D(100), D(1))
    return tuple(
        Plot(
            stratum,
            str(n),
            2020,
            logs=(Log("fir", D(100), D(100), D(1), Decay.SOUND, 2 * D(v) / volume),),
            **more,
        )
        for n, v in enumerate(values)
    )


def sheet_of(plots, *strata, pools=()):
    density = Density("fir", Decay.SOUND, D(1000))
    return worksheet(Inventory(strata or (Stratum("North", D(100)),), plots, (density,)), 2020, pools)


@pytest.mark.parametrize(
    ("species", "dbh", "kg"), [("Coast redwood", 65, 1631), ("Douglas-fir", 65, 2892), ("Tanoak", 28, 329)]
)
def test_table_2_1_gives_the_printed_tree_weights(species, dbh, kg):
    assert rounded(EQUATIONS[species].kilograms(D(dbh)), 0) == kg


def test_example_g_is_reached_within_a_thousandth():
    carbon = plot_carbon(Plot("1", "1", 2020, tuple(tree(*row) for row in EXAMPLE_G)), {})
    assert float(carbon.above_ground) == pytest.approx(351_561, rel=0.001)
    assert float(carbon.below_ground) == pytest.approx(81_844, rel=0.001)


def test_a_snag_with_branches_is_weighed_as_its_own_species_and_has_no_roots():
    snag = tree("Douglas-fir", 30, status=Status.TWIGS)
    assert rounded(tree_kilograms(snag, {}), 1) == D("437.2")
    carbon = plot_carbon(Plot("1", "1", 2020, (snag,)), {})
    assert (carbon.above_ground, carbon.below_ground, carbon.trees_per_ha) == (0, 0, 0)
    assert carbon.standing_dead > 0


def test_dead_wood_volume_is_smalians():
    assert rounded(smalian_m3(D(109), D(96), D("2.3")), 3) == D("1.905")


def test_a_bare_snag_is_its_volume_times_the_entitys_own_density():
    snag = Tree("redwood", None, D(61), D(1), Status.NO_BRANCHES, False, D(20), D(46), Decay.INTERMEDIATE)
    assert rounded(tree_kilograms(snag, {("redwood", Decay.INTERMEDIATE): D(180)}), 1) == D("825.2")
    with pytest.raises(InputError, match="density of intermediate redwood"):
        tree_kilograms(snag, {})


def test_a_species_without_an_equation_needs_a_surrogate():
    with pytest.raises(InputError, match="surrogate"):
        Tree("Pacific madrone", None, D(30), D(1))


def test_a_tree_beyond_its_equation_is_computed_and_flagged():
    plots = (Plot("North", "1", 2020, (tree("Tanoak", 57),)), Plot("North", "2", 2020, (tree("Tanoak", 56),)))
    sheet = sheet_of(plots)
    assert sheet.required.counts
    assert sheet.flags == (
        "1 Tanoak is larger than the 56 cm to which the equation was fitted (up to 57 cm).",
    )


def test_roots_are_found_plot_by_plot_and_not_from_the_mean():
    sheet = worksheet(inventory(counts=(1, 20)), 2020, ())
    above, roots = sheet.parts[0].gross_per_ha, sheet.parts[1].gross_per_ha
    assert roots < root_kg_per_ha(above * 2000) / 2000 * D("0.97")


def test_example_j_has_the_printed_mean_and_interval():
    pool = sheet_of(logs_holding(EXAMPLE_J.split())).required
    assert rounded(pool.gross_per_ha, 1) == D("234.4")
    assert rounded(pool.standard_error, 2) == D("13.45")
    assert rounded(pool.half_width, 1) == D("22.1")
    assert rounded(pool.half_width_percent, 1) == D("9.4")


def test_example_k_multiplies_by_the_hectares():
    assert sheet_of(logs_holding([180, 190]), Stratum("North", D(20_000))).required.tons_c == 3_700_000


@pytest.mark.parametrize(("values", "tons"), [((80, 120), 10_000), ((79, 121), 0), ((0, 0), 0)])
def test_a_pool_counts_only_if_its_standard_error_is_within_a_fifth_of_its_mean(values, tons):
    pool = sheet_of(logs_holding(values)).required
    assert (pool.tons_c, pool.counts) == (tons, values != (79, 121))


def test_each_optional_pool_has_its_own_confidence_test():
    first, second = logs_holding([100, 100])
    plots = (replace(first, soil=D(50), litter=D(1)), replace(second, soil=D(60), litter=D(9)))
    sheet = sheet_of(plots, pools=(OptionalPool.LITTER, OptionalPool.SOIL, OptionalPool.SHRUBS))
    assert {pool.name: pool.tons_c for pool in sheet.optional} == {"shrubs": 0, "litter": 0, "soil": 5500}


def test_strata_are_weighted_by_the_entitys_share_of_their_area():
    plots = logs_holding([100, 100]) + logs_holding([300, 300], "South")
    sheet = sheet_of(plots, Stratum("North", D(100)), Stratum("South", D(50), D(40)))
    assert (sheet.hectares, sheet.required.tons_c) == (120, 100 * 100 + 300 * 20)


def test_plots_older_than_twelve_years_do_not_count():
    assert worksheet(inventory(year=2008), 2020, ()).required.tons_c > 0
    stale = worksheet(inventory(year=2007), 2020, ())
    assert (stale.required.tons_c, stale.plots, stale.plots_left_out) == (0, 0, 4)
    assert "Stratum North needs at least two plots measured from 2008 to 2021." in stale.gaps


@given(st.lists(st.integers(0, 900), min_size=2, max_size=8), st.randoms())
def test_the_order_of_plots_changes_nothing(values, random):
    plots = list(logs_holding(values))
    before = sheet_of(tuple(plots)).required
    random.shuffle(plots)
    assert sheet_of(tuple(plots)).required == before


@given(st.lists(st.integers(4, 9), min_size=2, max_size=5))
def test_the_parts_add_up_to_the_required_pools(counts):
    sheet = worksheet(inventory(counts), 2020, ())
    assert abs(sum(part.gross_per_ha for part in sheet.parts) - sheet.required.gross_per_ha) < D("0.00001")


def test_a_hundred_tons_of_logs_in_new_houses_leave_59_58_after_a_year():
    first = products_worksheet(D(100), {"B": D(100)}, {})
    assert rounded(first.tons_c, 2) == D("59.58")
    assert rounded(products_worksheet(D(0), {}, first.carried_forward).tons_c, 2) == D("59.17")


def test_western_redcedar_weighs_1917_pounds_and_a_metric_ton_2204_62():
    harvest = Harvest("Western redcedar", D("2204.62"), VolumeUnit.THOUSAND_BOARD_FEET)
    assert harvest.tons_c == D("958.5")


def test_a_wood_outside_table_5_1_needs_its_own_weight():
    with pytest.raises(InputError, match="no weight for Incense cedar"):
        Harvest("Incense cedar", D(1), VolumeUnit.CUBIC_FEET)


def test_end_uses_must_share_out_the_whole_harvest():
    with pytest.raises(InputError, match="add up to 90%"):
        products_worksheet(D(1), {"A": D(90)}, {})


@given(amounts, amounts, st.sampled_from(END_USES), st.sampled_from(END_USES))
def test_products_never_hold_more_than_was_milled_and_brought_forward(logs, earlier, use, earlier_use):
    sheet = products_worksheet(logs, {use.letter: D(100)}, {earlier_use.letter: earlier})
    assert (logs * D("0.6") + earlier) * D("0.88") <= sheet.tons_c <= logs * D("0.6") + earlier
