from decimal import Decimal as D

from portal.carbon.forests.products import (
    Roundwood,
    logs_of,
    primary_fates,
    primary_products,
    roundwood_fates,
)
from portal.carbon.forests.wood import Stem


def test_100_tons_of_softwood_pulpwood_store_the_check_values():
    logs = Roundwood("softwood", D(100), D(0))
    assert [logs.stored(years) for years in (0, 10, 100, 150)] == [D("55.3"), D("27.7"), D("14.1"), D("14.1")]


def test_the_four_fates_of_roundwood_make_up_the_harvest_within_the_tables_rounding():
    fates = roundwood_fates(Roundwood("hardwood", D(600), D(400)))
    assert len(fates) == 101
    assert fates[0].energy == 1000 * D("0.225")
    assert all(abs(fate.stored + fate.energy + fate.emitted - 1000) <= 1 for fate in fates)


def test_primary_products_follow_their_own_schedules():
    tenth = primary_fates({"softwood_lumber": D(1000), "paper": D(100)})[10]
    assert tenth.in_use == 488 * D("0.777") + 45 * D("0.149")
    assert tenth.landfill == 488 * D("0.141") + 45 * D("0.245")
    assert tenth.stored + tenth.emitted == 533
    assert tenth.energy is None


def test_no_primary_product_ever_stores_more_than_it_held():
    for key in primary_products():
        assert all(fate.emitted >= 0 for fate in primary_fates({key: D(1)}))


def test_a_stand_without_product_classes_is_taken_as_pulpwood():
    logs = logs_of(Stem(unsplit=D("38.8")), D(200), "hardwood")
    assert logs == Roundwood("hardwood", D(7760), D(0))
