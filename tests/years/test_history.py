from dataclasses import replace
from decimal import Decimal as D
from itertools import pairwise

import msgspec
import pytest
from hypothesis import given
from hypothesis import strategies as st

from portal.carbon.forests.basis import AcreRow, Basis, Change, basis_of, row_at
from portal.carbon.forests.classification import Classification
from portal.carbon.forests.history import QUANTITIES, combined, history
from portal.carbon.forests.stands import Density, Origin, Site, Species, Stand, unthinned_stands
from portal.carbon.forests.tables import Source
from portal.carbon.forests.wood import Stem
from portal.carbon.units import rounded, tco2e
from portal.errors import InputError


def acre(pulpwood, sawtimber, soil, cut=0):
    return AcreRow(Stem(pulpwood, sawtimber), soil, Source.MODELLED, Stem(D(cut)))


def curve(*rows):
    return tuple(acre(*map(D, row.split())) for row in rows)


# The protocol's Example 1 at ages 10 to 12: pulpwood, sawtimber and soil.
SLASH = Basis(2007, 10, D(75), "softwood", curve("4.79 0 0.50", "6.42 0 0.64", "7.82 0 0.78"))


def test_the_starting_year_is_a_baseline_with_no_activity():
    first = history(SLASH, 2007)[0]
    assert (first.above_ground, first.below_ground, first.soil) == (D("359.25"), D("89.8125"), D("37.5"))
    assert rounded(tco2e(first.stock), 2) == D("1618.47")
    assert (first.reductions, first.emissions, first.added) == (0, 0, first.stock)


def test_the_last_row_holds():
    *_, last_of_table, later = history(SLASH, 2010)
    assert later.stock == last_of_table.stock
    assert later.reductions == 0


def test_a_basis_gives_its_classifications_figures_for_ever():
    stand = Stand(Species.LOBLOLLY, Origin.NATURAL, Site.HIGH, Density.LOW, thinned_at=22)
    classification = Classification(stand, 2000, 12, soil=True)
    rows = history(basis_of(classification, D(1)), 2120)
    assert [row.stock - row.products for row in rows] == [
        classification.per_acre(row.year).total for row in rows
    ]
    assert next(row.year for row in rows if row.products) == 2010


def test_a_thinning_removes_nothing_from_a_product_that_the_thinned_table_holds_more_of():
    thinned = SLASH.changed(Change(2008, "thinning", curve("4.42 0.1 0.64")))
    row = history(thinned, 2008)[1]
    assert row.products == 2 * 75 * D("0.553")
    assert row.emissions == 2 * 75 * (1 - D("0.553")) + D("1.9") * 75 / 4


def test_selling_every_acre_leaves_the_products_pool_whole():
    thinned = SLASH.changed(Change(2008, "thinning", curve("4.42 0 0.64")))
    sold = thinned.changed(Change(2009, "sale", acres=D(75)))
    assert history(sold, 2018)[-1].stock == history(thinned, 2018)[-1].products == 150 * D("0.277")


def test_an_inventory_below_the_projection_but_above_last_year_is_no_emission():
    row = history(SLASH.changed(Change(2008, "revision", curve("5 0 0.64"))), 2008)[1]
    assert row.emissions == 0
    assert row.reductions == 75 * (D("0.21") * D("1.25") + D("0.14"))


def test_a_harvest_in_an_inventorys_last_row_happens_once():
    cut = (acre(D(3), D(0), D("0.5"), cut=D(2)),)
    _, harvested, after = history(SLASH.changed(Change(2008, "revision", cut)), 2009)
    assert harvested.products == 150 * D("0.553")
    assert harvested.emissions == 150 * (1 - D("0.553")) + 150 * D("0.25")
    assert after.emissions == harvested.products - after.products > 0


@pytest.mark.parametrize("between", [(), (Change(2008, "sale", acres=D(25)),)])
def test_a_second_revision_in_a_year_replaces_the_first_ones_cut(between):
    revised = Change(2008, "revision", (acre(D(3), D(0), D("0.5"), cut=2),))
    twice = history(SLASH.changed(revised, *between, revised), 2008)[1]
    assert twice.products == 2 * twice.acres * D("0.553")
    assert twice.emissions == 2 * twice.acres * (1 - D("0.553") + D("0.25"))


@pytest.mark.parametrize(
    ("basis", "change", "message"),
    [
        (SLASH, Change(2008, "sale", acres=D("75.1")), "only 75 acres"),
        (SLASH, Change(2008, "disturbance", acres=D(10), pulpwood=D("64.3")), "held 64.2 tons"),
        (SLASH, Change(2006, "sale", acres=D(1)), "before the starting year"),
        (replace(SLASH, wood="hardwood"), Change(2008, "thinning", curve("1 0 0")), "Only pine"),
    ],
)
def test_an_impossible_change_is_refused(basis, change, message):
    with pytest.raises(InputError, match=message):
        history(basis.changed(change), 2010)


def test_later_years_carry_on_from_a_registered_row_even_if_it_would_now_be_computed_otherwise():
    registered = replace(history(SLASH, 2007)[0], above_ground=D(400))
    first, second = history(SLASH, 2008, [registered])
    assert first == registered
    assert second.stock - first.stock == second.activity


tons = st.integers(0, 600_000).map(lambda n: D(n) / 10_000)
tables = st.lists(st.builds(acre, tons, tons, tons), min_size=1, max_size=4).map(tuple)
inventories = st.lists(st.builds(acre, tons, tons, tons, cut=tons), min_size=1, max_size=3)
shares = st.integers(0, 100).map(lambda n: D(n) / 100)


@st.composite
def parcels(draw):
    acres = D(draw(st.integers(1, 50_000_000))) / 10_000
    basis = Basis(draw(st.integers(2000, 2003)), 10, acres, "softwood", draw(tables))
    year = basis.start_year
    for kind in draw(st.lists(st.sampled_from(["thinning", "disturbance", "sale", "revision"]), max_size=6)):
        year += draw(st.integers(0, 2))
        if kind == "thinning":
            change = Change(year, kind, draw(tables))
        elif kind == "revision":
            change = Change(year, kind, tuple(draw(inventories)))
        else:
            removed = rounded(acres * draw(shares), 4)
            acres -= removed
            milled = (
                basis.figures_in(year).stem.total * removed * draw(shares) if kind == "disturbance" else D(0)
            )
            change = Change(year, kind, acres=removed, sawtimber=milled)
        basis = basis.changed(change)
    return basis


@given(st.lists(parcels(), min_size=1, max_size=3))
def test_every_history_balances_exactly_and_nothing_goes_negative(bases):
    histories = [history(basis, 2018) for basis in bases]
    for rows in histories:
        assert all(row.added == 0 for row in rows[1:])
    for rows in [*histories, combined(histories)]:
        for last, row in pairwise(rows):
            assert row.stock - last.stock == row.added + row.reductions - row.emissions - row.transferred_out
        for row in rows:
            assert all(0 <= getattr(row, name) == rounded(getattr(row, name), 6) for name in QUANTITIES)


@given(parcels())
def test_a_change_never_reaches_back_and_a_basis_survives_json(basis):
    rows = history(basis, 2018)
    assert history(msgspec.json.decode(msgspec.json.encode(basis), type=Basis), 2018) == rows
    for count, change in enumerate(basis.changes):
        earlier = history(replace(basis, changes=basis.changes[:count]), change.year - 1)
        assert earlier == rows[: len(earlier)]


@given(st.sampled_from(list(unthinned_stands())), st.integers(0, 120), st.booleans(), st.data())
def test_a_basis_holds_the_table_row_of_every_year(stand, start_age, soil, data):
    if stand.species.is_pine and start_age >= 5:
        stand = stand.thinned(data.draw(st.none() | st.integers(5, start_age)))
    classification = Classification(stand, 2000, start_age, soil)
    rows = basis_of(classification, D(1)).curve
    for years_on in range(100):
        read = classification.per_acre(2000 + years_on)
        assert row_at(rows, years_on) == AcreRow(read.stem, read.soil, read.source)
