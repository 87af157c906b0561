from dataclasses import replace
from datetime import date
from decimal import Decimal as D

import msgspec
import pytest
from hypothesis import given
from hypothesis import strategies as st

from portal.carbon.entities import cycle, readiness
from portal.carbon.entities.baseline import Baseline, BaselinePoint, check_span
from portal.carbon.entities.products import Harvest, VolumeUnit
from portal.carbon.entities.report import (
    BroughtForward,
    Cause,
    Change,
    ReportInputs,
    Resampling,
    compute_report,
    emissions_tco2,
)
from portal.carbon.entities.summary import OptionalPool
from portal.errors import InputError
from tests.entities.examples import inputs, inventory, summary

BASELINE = Baseline("Aims", "Plans", "FVS", (BaselinePoint(2020, D(100)), BaselinePoint(2120, D(300))), 2020)


def after(tons_c, trigger=0, resampling=None):
    return BroughtForward(D(tons_c), {}, D(trigger), resampling)


def change(cause, tons_c, day=date(2021, 8, 2), **more):
    return Change(cause, day, D(tons_c), "It happened.", **more)


def reasons(report):
    return " ".join(obstacle.message for obstacle in readiness.obstacles(report, compute_report(report)))


def test_a_fall_from_10000_to_8000_tons_emits_7332_tons_of_co2():
    assert compute_report(inputs(2021, 8000, previous=after(10_000))).emissions_tco2 == 7332


@given(st.decimals(0, 10**7, places=3), st.decimals(0, 10**7, places=3))
def test_a_change_is_an_emission_in_one_direction_only(first, second):
    there, back = emissions_tco2(first, second), emissions_tco2(second, first)
    assert min(there, back) == 0
    assert there + back == abs(first - second) * D("3.666")


def test_years_one_and_six_of_each_cycle_are_verified():
    assert [n for n in range(1, 14) if cycle.is_verification_year(2020, 2019 + n)] == [1, 6, 7, 12, 13]


def test_reports_are_due_in_august_and_verification_in_december_of_the_next_year():
    assert (cycle.report_due(2025), cycle.verification_due(2025)) == (date(2026, 8, 31), date(2026, 12, 31))


@pytest.mark.parametrize(
    ("reported", "own", "material"),
    [
        (115, 100, False),
        ("115.01", 100, True),
        (85, 100, False),
        ("84.99", 100, True),
        (1, 0, True),
        (0, 0, False),
    ],
)
def test_a_difference_above_15_percent_of_the_verifiers_figure_is_material(reported, own, material):
    assert cycle.is_material_misstatement(D(reported), D(own)) is material


def test_other_gases_are_asked_for_from_the_fourth_year():
    assert not reasons(inputs(2022, 100, previous=after(100)))
    assert "methane" in reasons(inputs(2023, 100, previous=after(100)))


@pytest.mark.parametrize(("stock", "owed"), [(8000, Resampling(2021, date(2024, 8, 2))), (8001, None)])
def test_a_loss_of_a_fifth_calls_for_new_sampling_within_three_years(stock, owed):
    report = inputs(2021, stock, (change(Cause.FIRE, stock - 10_000),), previous=after(10_000))
    assert compute_report(report).resampling == owed


def test_growth_elsewhere_does_not_hide_a_significant_disturbance():
    fire = change(Cause.FIRE, -2000, date(2024, 2, 29))
    assert compute_report(inputs(2024, 9000, (fire,), previous=after(10_000))).resampling.due == date(
        2027, 2, 28
    )


def test_owed_sampling_blocks_the_report_of_its_year_until_there_are_new_plots():
    previous = after(100, resampling=Resampling(2021, date(2024, 8, 2)))
    assert "new sampling" not in reasons(inputs(2023, 100, previous=previous))
    assert "new sampling" in reasons(inputs(2024, 100, previous=previous))
    assert "new sampling" not in reasons(inputs(2024, 100, previous=previous, inventory=inventory(year=2022)))


def test_a_decline_must_be_explained():
    assert "caused" in reasons(inputs(2021, 90, previous=after(100)))
    assert not reasons(inputs(2021, 90, (change(Cause.HARVEST, -10),), previous=after(100)))


def test_old_plots_cannot_hide_a_loss_or_undo_one():
    burned = inputs(2021, None, (change(Cause.FIRE, -10),), previous=after(100))
    assert "measured before 2021" in reasons(burned)
    assert not reasons(replace(burned, inventory=inventory(year=2021)))
    assert "measured before 2022" in reasons(inputs(2022, previous=replace(after(90), modeled=True)))


def test_plots_that_were_not_measured_again_after_a_loss_are_flagged():
    def caution(given):
        return readiness.caution(given, readiness.compute_so_far(given))

    old, fire = inventory(), (change(Cause.FIRE, -10),)
    one_new = replace(old, plots=(replace(old.plots[0], year=2021), *old.plots[1:]))
    burned = inputs(2021, None, fire, previous=after(100), inventory=one_new)
    assert caution(burned).startswith("3 of the 4 plots were measured before 2021")
    assert caution(inputs(2021, None, fire)).startswith("4 of the 4")
    assert not caution(replace(burned, inventory=inventory(year=2021)))
    assert not caution(inputs(2021, 90, fire, previous=after(100)))
    assert not caution(inputs(2021, previous=after(100)))


def test_wood_products_cannot_come_from_a_forest_that_reports_no_harvest():
    given = inputs(2021, 100, previous=after(100), summary=summary(pools=(OptionalPool.PRODUCTS,)))
    logs = (Harvest("Redwood", D(10), VolumeUnit.THOUSAND_BOARD_FEET),)
    milled = replace(given.draft, harvests=logs, end_use_percents={"B": D(100)})
    assert "come from a harvest" in reasons(replace(given, draft=milled))
    assert not reasons(replace(given, draft=replace(milled, changes=(change(Cause.HARVEST, -5),))))


def test_an_inventory_that_fails_the_confidence_test_cannot_be_reported():
    assert "standard error" in reasons(inputs(inventory=inventory(counts=(1, 9))))


def test_strata_must_cover_the_entitys_area():
    assert "strata cover" in reasons(inputs(inventory=inventory(hectares=80)))


def test_baseline_triggers_add_up_over_the_years_until_it_is_revised():
    report = inputs(2022, 940, (change(Cause.OWNERSHIP, -60),), previous=after(1000, -4), baseline=BASELINE)
    assert compute_report(report).baseline_needs_revising
    assert not compute_report(replace(report, previous=after(1000, "-3.9"))).baseline_needs_revising
    revised = replace(report, baseline=replace(BASELINE, drawn_up_for=2022))
    assert compute_report(revised).trigger_percent == 0


def test_what_the_baseline_foresaw_is_no_trigger():
    planned = change(Cause.HARVEST, -150, anticipated=True)
    assert (
        compute_report(inputs(2021, 850, (planned,), previous=after(1000), baseline=BASELINE)).trigger_percent
        == 0
    )


def test_a_baseline_is_read_between_its_years_and_covers_a_century():
    assert (BASELINE.tons_c_in(2045), BASELINE.tons_c_in(2019)) == (150, None)
    with pytest.raises(InputError, match="must cover 100 years"):
        check_span((BaselinePoint(2020, D(1)), BaselinePoint(2118, D(1))), 2020)


def test_a_report_recomputes_from_its_json():
    report = inputs(2021, None, (change(Cause.FIRE, -5),), previous=after(30_000), baseline=BASELINE)
    assert compute_report(
        msgspec.json.decode(msgspec.json.encode(report), type=ReportInputs)
    ) == compute_report(report)
