from dataclasses import replace
from datetime import date
from decimal import Decimal as D

import pytest
from hypothesis import given
from hypothesis import strategies as st

from portal.carbon.forests.classification import Classification
from portal.carbon.forests.inventory import GridYear, Inventory, carry_forward
from portal.carbon.forests.stands import unthinned_stands
from portal.carbon.forests.tables import SHIPPED, Source
from portal.carbon.forests.wood import Route, Stem, Wood, carbon_tons, dry_pounds
from portal.carbon.units import rounded
from portal.errors import InputError
from tests.stands.examples import OAK_HICKORY, SLASH

INVENTORY = Inventory(2020, 6, 12, D(450), D(62), D(90), D(8), Route.GREEN_WITH_BARK, Wood.SLASH, D(50), D(0))
TONS = st.decimals(0, 100, places=4)


def test_the_four_routes_reach_the_worked_examples():
    slash, loblolly = Wood.SLASH.specific_gravity, Wood.LOBLOLLY.specific_gravity
    assert INVENTORY.stem.total == D("12.15")
    assert dry_pounds(D(1000), loblolly) == 29328
    assert carbon_tons(Route.VOLUME, D(1000), loblolly) * 2000 == 14664
    assert carbon_tons(Route.GREEN_WOOD, D(75), loblolly, D("53.5")) == D("17.4375")
    assert carbon_tons(Route.DRY_WEIGHT, D("34.875"), loblolly) == D("17.4375")
    assert rounded(dry_pounds(D("11.67"), slash), 1) == D("393.2")
    assert rounded(carbon_tons(Route.VOLUME, D("11.67"), slash) * 2000, 1) == D("196.6")


@pytest.mark.parametrize("moisture", [None, D("0.535"), D(115)])
def test_moisture_as_a_fraction_or_on_a_dry_basis_is_refused(moisture):
    with pytest.raises(InputError, match="percentage of green weight"):
        carbon_tons(Route.GREEN_WOOD, D(75), D("0.47"), moisture)


def test_an_inventory_qualifies_for_ten_years_at_the_allowed_error():
    replace(INVENTORY, error_percent=D(10)).check(date(2030, 6, 30), D(10))
    for inventory, today, words in [
        (INVENTORY, date(2030, 7, 1), "more than 10 years old"),
        (INVENTORY, date(2020, 5, 31), "in the future"),
        (replace(INVENTORY, error_percent=D("10.1")), date(2021, 1, 1), "sampling error"),
        (replace(INVENTORY, pulpwood=D(3750)), date(2021, 1, 1), "Check the unit"),
    ]:
        with pytest.raises(InputError, match=words):
            inventory.check(today, D(10))


def test_carrying_forward_adds_the_tables_increments():
    assert carry_forward(Stem(D("12.15")), SHIPPED, SLASH, 12, 20) == Stem(
        D("12.15") + D("17.68") - D("7.82"), D("0.14")
    )
    assert carry_forward(Stem(D(10), D(30)), SHIPPED, OAK_HICKORY, 50, 55) == Stem(D("10.9"), D("32.7"))


@given(st.sampled_from(list(unthinned_stands())), TONS, TONS, st.integers(0, 70), st.integers(0, 30))
def test_carried_carbon_gains_what_the_table_gains_and_is_never_negative(
    stand, pulpwood, sawtimber, age, years
):
    carried = carry_forward(Stem(pulpwood, sawtimber), SHIPPED, stand, age, age + years)
    gain = SHIPPED.stem(stand, age + years).total - SHIPPED.stem(stand, age).total
    assert carried.total == max(pulpwood + sawtimber + gain, 0)
    assert min(carried.parts) >= 0


def test_past_its_grid_an_inventory_grows_as_the_table_does():
    grid = (GridYear(2020, INVENTORY.stem, measured=True),)
    classification = Classification(SLASH, 2020, 12, inventory=INVENTORY, grid=grid)
    assert classification.per_acre(2020).source is Source.MEASURED
    assert classification.per_acre(2021).stem.total == D("12.15") + D("9.12") - D("7.82")
    assert classification.per_acre(2021).source is Source.MODELLED
