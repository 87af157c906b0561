from decimal import Decimal

import pytest

from portal.carbon.forests.wood import Stem
from portal.errors import InputError
from portal.files.forests.projections import read_projection
from portal.files.tables import Source, Unanswered
from tests.cruises.reading import projection

FVS_CARBON = (
    "StandID,Year,Aboveground_Total_Live,Aboveground_Merch_Live\nA,2020,30,10\nA,2025,50,20\nB,2020,9,3\n"
)


def test_fvs_carbon_gives_merchantable_carbon_and_says_what_it_interpolated():
    found = projection(FVS_CARBON, stand="A", measure="tons-c-acre")
    assert [(each.stem.total, each.interpolated) for each in found.years] == [
        (10, False),
        (12, True),
        (14, True),
        (16, True),
        (18, True),
        (20, False),
    ]
    assert "The 4 in between" in found.method[-1]


def test_chip_n_saw_is_pulpwood_and_a_blank_product_is_a_stated_zero():
    source = Source("projection", b"Year,Pulpwood,CNS,Sawtimber\n2030,4,3,", {"measure": "tons-c-acre"})
    assert read_projection(source).years[0].stem == Stem(Decimal(7))
    assert "Blank cells under “Sawtimber” were read as zero." in source.notes


def test_fvs_carbon_is_always_asked_its_units():
    with pytest.raises(Unanswered, match="What unit"):
        projection(FVS_CARBON, stand="A")
    assert projection(FVS_CARBON, stand="A", measure="tonnes-c-ha").years[0].stem.total == Decimal("4.4609")


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Year,Aboveground_Total_Live\n2020,30", "no Aboveground_Merch_Live"),
        ("Year,Carbon\n2020,3\n2020,4", "also in row 2"),
        ("Year,Carbon\n15,3", "not a calendar year"),
        ("Year,Carbon\n2020,3000", "Check the unit"),
    ],
)
def test_a_projection_that_cannot_be_right_is_refused(rows, message):
    with pytest.raises(InputError, match=message):
        projection(rows, measure="tons-c-acre")
