from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from portal.carbon.sampling import Estimate, Stratum, estimate, stratified, student_t
from portal.carbon.species import find_species, similar_species
from portal.errors import InputError


def decimals(*values):
    return tuple(map(Decimal, values))


@pytest.mark.parametrize(
    ("confidence", "freedom", "printed"), [(95, 1, "12.706"), (95, 9, "2.262"), (90, 29, "1.699")]
)
def test_student_t_matches_printed_tables(confidence, freedom, printed):
    assert round(student_t(Decimal(confidence), freedom), 3) == Decimal(printed)


def test_strata_weigh_by_area():
    found = stratified([Stratum(decimals(8, 12), Decimal(30)), Stratum(decimals(17, 20, 23), Decimal(10))])
    assert found.mean == Decimal("12.5")
    assert float(found.standard_error) ** 2 == pytest.approx(0.75**2 * 8 / 2 + 0.25**2 * 9 / 3)
    assert found.degrees_of_freedom == 3


def test_one_plot_gives_no_sampling_error():
    with pytest.raises(InputError, match="Stratum “B” has one plot"):
        stratified([Stratum(decimals(1, 2), name="A"), Stratum(decimals(3), name="B")])


@settings(deadline=None)
@given(st.lists(st.decimals(0, 100, places=1), min_size=2, max_size=30))
def test_the_plots_needed_are_the_fewest_that_meet_the_rule(values):
    found = estimate(values)
    needed = found.plots_needed(Decimal(95), Decimal(10))

    def error(plots):
        standard_error = found.standard_error * (Decimal(len(values)) / plots).sqrt()
        return Estimate(found.mean, standard_error, plots).error_percent(Decimal(95))

    assert error(needed) <= 10
    assert needed == 2 or error(needed - 1) > 10


@pytest.mark.parametrize(
    "name", ["Loblolly Pine", "loblolly", "pine, loblolly", "Pinus taeda L.", "131", "131.0", "pita", "LP"]
)
def test_a_species_is_found_by_any_of_its_names(name):
    assert find_species(name).fia_code == 131


def test_two_letter_codes_depend_on_the_region():
    assert [find_species("TO", region).common_name for region in ("south", "west")] == [
        "turkey oak",
        "tanoak",
    ]


def test_a_genus_does_not_hide_the_species_of_the_same_name():
    assert [find_species(name).fia_code for name in ("baldcypress", "baldcypress spp.", "hickory")] == [
        221,
        220,
        400,
    ]


def test_a_misspelling_is_suggested_but_never_assumed():
    assert find_species("lobloly pine") is None
    assert similar_species("lobloly pine")[0].fia_code == 131
