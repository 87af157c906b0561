from dataclasses import replace
from datetime import date
from decimal import Decimal

import msgspec
import pytest
from hypothesis import given
from hypothesis import strategies as st

from portal.carbon.buildings.assessment import assess, buffer_for
from portal.carbon.buildings.bill import Bill, Factors, Haul, Kind, Omission, Side, Stage, System, kind_named
from portal.carbon.buildings.claim import Eligibility, Use, eligibility
from portal.carbon.buildings.library import Matcher, shipped_materials, with_material
from portal.carbon.buildings.notices import review
from portal.carbon.buildings.prototypes import PrototypeValue, prototype_lines
from portal.carbon.buildings.units import Unit, convert, parse_unit
from portal.carbon.units import rounded
from portal.errors import InputError
from tests.buildings.support import bill, line, steel, timber

LIBRARY = {material.key: material for material in shipped_materials()}


def notices(*lines, blocks, **terms):
    whole = bill(*lines, **terms)
    found = review(whole, assess(whole), date(2026, 1, 1))
    return " ".join(notice.message for notice in found if notice.blocks is blocks)


@pytest.mark.parametrize(("whole", "buffer"), [(0, 0), (1, 1), (20, 1), (21, 2), (1000, 50)])
def test_the_buffer_is_five_percent_of_whole_credits_rounded_up(whole, buffer):
    assert buffer_for(whole) == buffer


def test_a_sixty_year_building_counts_six_tenths_of_stored_carbon_in_both_buildings():
    result = assess(bill(timber(100), timber(10, building=Side.BASELINE), service_life=60))
    assert (result.project_embedded, result.baseline_embedded) == (Decimal("52.2"), Decimal("5.22"))


def test_a_material_counts_for_its_own_life_and_never_beyond_a_century():
    lives = [assess(bill(timber(100, service_life=years))).project_embedded for years in (0, 30, 175)]
    assert lives == [0, Decimal("26.1"), 87]


def test_a_project_worse_than_its_baseline_earns_nothing():
    result = assess(bill(steel(20, building=Side.PROJECT), steel(10)))
    assert (result.net, result.whole, result.buffer, result.issued) == (Decimal("-10.8"), 0, 0, 0)


def test_a_recurring_decimal_does_not_cost_a_credit():
    thirds = [steel(9, "ft3", per="yd3", a1_a3=1000)] * 3
    assert assess(bill(*thirds)).whole == 1


def test_a_smaller_baseline_is_scaled_to_the_floor_area_of_the_project():
    result = assess(bill(timber(), steel(), floor_area=Decimal(1500), baseline_floor_area=Decimal(1000)))
    assert (result.baseline_scale, result.baseline_embodied) == (Decimal("1.5"), Decimal("16.2"))
    assert result.project_embodied == Decimal("1.37")


def test_transport_follows_from_mass_distance_and_mode():
    trip = Haul.by("truck", Decimal(500))
    result = assess(bill(timber(10, kg_per_m3=500, haul=trip), steel(a4=0)))
    assert result.lines[0].stages[Stage.TRANSPORT] == Decimal("0.22")


def test_a_stage_that_only_the_baseline_reports_is_counted_in_neither():
    lines = timber(), steel(c1_c4=500)
    assert assess(bill(*lines)).baseline_embodied == Decimal("10.8")
    assert "Only one building has C1–C4" in notices(*lines, blocks=True)


def test_construction_on_only_some_lines_is_counted_and_questioned():
    lines = timber(), timber(a5=1), steel(a5=100)
    assert assess(bill(*lines)).baseline_embodied == Decimal("11.8")
    assert "Only some lines have A5" in notices(*lines, blocks=False)


def test_a_stage_left_out_with_a_reason_is_not_counted_or_questioned():
    lines, omissions = (timber(a4=10), steel(a4=10)), (Omission(Stage.TRANSPORT, "No records"),)
    assert assess(bill(*lines, omissions=omissions)).stages == (Stage.PRODUCT,)
    assert "A4" not in notices(*lines, omissions=omissions, blocks=True)


def test_lines_outside_the_scope_are_listed_with_the_reason():
    lines = timber(system=System.OTHER), timber(system=System.ENVELOPE), line()
    result = assess(bill(*lines, same_systems=(System.ENVELOPE,)))
    assert result.net == 0
    assert [one.left_out[:12] for one in result.lines] == ["Not part of ", "The envelope", "No A1–A3 fac"]


def test_mixed_uses_weigh_prototype_values_by_floor_area():
    values = [
        PrototypeValue(use, System.STRUCTURE, Factors(per=Unit.M2, a1_a3=Decimal(kg)))
        for use, kg in (("Small office", 300), ("Warehouse", 100), ("Hospital", 900))
    ]
    uses = [Use("Small office", Decimal(1000)), Use("Warehouse", Decimal(3000))]
    result = assess(bill(steel(), *prototype_lines(uses, Unit.M2, values)))
    assert result.baseline_embodied == 600
    assert "DOE" in result.lines[0].left_out


@pytest.mark.parametrize(
    ("completed", "expected"),
    [
        (date(2021, 1, 2), Eligibility.ELIGIBLE),
        (date(2021, 1, 1), Eligibility.NEEDS_WAIVER),
        (date(2019, 1, 2), Eligibility.NEEDS_WAIVER),
        (date(2019, 1, 1), Eligibility.TOO_EARLY),
    ],
)
def test_the_completion_date_decides_eligibility(completed, expected):
    assert eligibility(completed) is expected


@pytest.mark.parametrize(
    ("quantity", "unit", "wanted", "expected"),
    [
        (1, "cu. yd", "ft³", "27"),
        (1, "CY", "m^3", "0.764554857984"),
        (12, "board feet", "cf", "1"),
        (1, "MBF", "bd ft", "1000"),
        (1, "short tons", "lbs", "2000"),
        (1, "Metric Ton", "kg", "1000"),
        (1000, "sq ft", "m²", "92.90304"),
    ],
)
def test_units_convert_exactly(quantity, unit, wanted, expected):
    assert convert(Decimal(quantity), parse_unit(unit), parse_unit(wanted)) == Decimal(expected)


def test_a_ton_is_never_guessed():
    with pytest.raises(InputError, match="metric or short"):
        parse_unit("tons")


@pytest.mark.parametrize(
    ("unit", "per", "cause"), [("kg", "m3", "density"), ("m2", "t", "kg/m²"), ("each", "kg", "not possible")]
)
def test_a_mismatch_of_units_is_an_error(unit, per, cause):
    with pytest.raises(InputError, match=cause):
        line(1, unit, per=per)


def test_a_ton_of_portland_cement_counts_as_the_protocol_says():
    cement = with_material(line(1, "t"), LIBRARY["cement_portland"])
    assert assess(bill(cement)).project_embodied == Decimal("0.922")


def test_the_protocols_lumber_figure_is_carbon_and_not_carbon_dioxide():
    assert rounded(LIBRARY["protocol_softwood"].factors.stored, 1) == Decimal("1624.3")


def test_library_figures_are_divided_by_their_declared_quantity():
    board = with_material(line("92.9", "m2"), LIBRARY["gypsum_type_x"])
    assert rounded(assess(bill(board)).lines[0].stages[Stage.PRODUCT], 3) == Decimal("0.277")


def test_weighed_timber_needs_its_delivered_density():
    with pytest.raises(InputError, match="as delivered"):
        with_material(line(5000, "kg"), LIBRARY["clt"])
    assert with_material(line(5000, "kg", kg_per_m3=500), LIBRARY["clt"]).quantity_in(Unit.M3) == 10


def test_no_library_entry_draws_a_warning_about_its_factors():
    for material in shipped_materials():
        entered = with_material(line(1, material.factors.per), material)
        assert notices(entered, blocks=False) == "", material.name


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("Normalweight concrete, 4,000 psi", "concrete_4000"),
        ("Lightweight concrete, 5000 psi", "concrete_lw_4000"),
        ("Steel, reinforcing rod", "rebar"),
        ("CLT (Cross laminated timber)", "clt"),
        ("Galvanized steel decking", "steel_deck"),
        ("Stainless steel", None),
        ("XY-12", None),
    ],
)
def test_a_take_off_name_suggests_a_library_entry_or_none(name, key):
    assert Matcher(shipped_materials()).suggest(name) is LIBRARY.get(key)


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("GLULAM beams", Kind.MASS_TIMBER),
        ("Plywood", Kind.WOOD),
        ("Steel connectors for CLT", Kind.CONVENTIONAL),
    ],
)
def test_a_name_tells_the_kind_of_material(name, kind):
    assert kind_named(name) is kind


@pytest.mark.parametrize(
    ("entered", "blocks", "words"),
    [
        (timber(a1_a3=-650), True, "credited twice"),
        (timber(stored=870_000), True, "more than pure carbon"),
        (timber(kind=Kind.WOOD), True, "state its service life"),
        (timber(kind=Kind.WOOD, service_life=60), True, "where its service life comes from"),
        (timber(source=""), True, "where its factors come from"),
        (timber(a1_a3=137_000), False, "kilograms taken for metric tons"),
        (timber(a1_a3="0.137"), False, "metric tons taken for kilograms"),
        (timber(stored=0), False, "no stored carbon"),
        (timber(stored="0.87"), False, "Wood usually holds"),
        (timber(unit="bf", per="m3"), False, "board foot"),
        (timber(valid_until=date(2025, 12, 31)), False, "expired on December 31, 2025"),
    ],
)
def test_a_doubtful_line_is_questioned(entered, blocks, words):
    assert words in notices(entered, blocks=blocks)
    assert words not in notices(timber(valid_until=date(2026, 1, 1)), blocks=blocks)


def test_figures_far_from_those_of_real_buildings_are_questioned():
    found = notices(timber(), steel(100), floor_area=Decimal(10), area_unit=Unit.M2, blocks=False)
    assert "99% less" in found
    assert "emits 10,800 kg" in found
    assert "stores 870 kg" in found


amounts = st.decimals(0, 100_000, places=3)
lines = st.builds(
    line,
    amounts,
    building=st.sampled_from(Side),
    system=st.sampled_from(System),
    a1_a3=amounts,
    stored=amounts,
)


@given(st.lists(lines, max_size=8))
def test_credits_add_up_and_never_exceed_the_net_benefit(some):
    result = assess(bill(*some))
    a, b, c, d = (
        result.project_embedded,
        result.project_embodied,
        result.baseline_embedded,
        result.baseline_embodied,
    )
    assert result.net == (a - b) - (c - d)
    assert result.issued + result.buffer == result.whole
    assert result.whole <= max(result.net, 0) < result.whole + 1
    assert assess(bill(*reversed(some))).net == result.net


@given(st.lists(lines, max_size=5), st.sampled_from([Unit.FT3, Unit.YD3, Unit.BOARD_FEET]))
def test_the_unit_of_a_quantity_does_not_change_the_result(some, unit):
    restated = [replace(one, quantity=one.quantity_in(unit), unit=unit) for one in some]
    assert assess(bill(*restated)).net == assess(bill(*some)).net


@given(st.lists(lines, max_size=5))
def test_a_bill_stored_as_json_gives_the_same_result(some):
    stored = msgspec.json.decode(msgspec.json.encode(bill(*some)), type=Bill)
    assert assess(stored) == assess(bill(*some))


@pytest.mark.parametrize(("baseline_tons", "doubted"), [(10, False), (4, True)])
def test_a_system_declared_the_same_is_questioned_if_its_lines_differ(baseline_tons, doubted):
    footing = {"system": System.FOUNDATION}
    both = steel(10, building=Side.PROJECT, **footing), steel(baseline_tons, **footing)
    given = bill(*both, same_systems=(System.FOUNDATION,))
    assert any("lines differ" in one.message for one in review(given, assess(given), date.min)) == doubted


def test_a_reason_for_leaving_out_a_stage_is_questioned_once_every_line_has_it():
    given = bill(timber(a4=5), steel(a4=5), omissions=(Omission(Stage.TRANSPORT, "No records"),))
    assert any("Every line has A4" in one.message for one in review(given, assess(given), date.min))


def test_a_length_converts_only_to_another_length():
    assert convert(Decimal(100), parse_unit("LF"), parse_unit("m")) == Decimal("30.48")
    with pytest.raises(InputError, match="not possible"):
        convert(Decimal(100), Unit.FOOT, Unit.KG, Decimal(500), Decimal(5))
