import gzip
import re
from decimal import Decimal

import pytest
from defusedxml import ElementTree
from hypothesis import given
from hypothesis import strategies as st

from portal.drawing.axes import Axes
from portal.drawing.charts import Line, bar_chart, column_chart, line_chart, stacked_chart
from portal.drawing.georgia import SHADES, county_map, georgia_map
from portal.drawing.parcels import Shape, parcel_map
from portal.files.counties import COUNTY_NAMES, counties_near, county_named, inside_point
from tests.maps.shapes import box

YEARS = list(range(2000, 2060))
AWKWARD = '<b>"A&B"'


def growth(rate):
    return [Decimal(age**2 % 17 + age * rate) for age in range(len(YEARS))]


def charts(name):
    pools = {name: growth(90), "Roots": growth(22), "Soil": growth(7), "Wood products": growth(11)}
    lines = [
        Line(f"{name} {rate}", dict(zip(YEARS, growth(rate), strict=True)), 2030) for rate in range(5, 10)
    ]
    return [
        stacked_chart(name, YEARS, pools, projected_from=2030),
        line_chart(name, lines),
        bar_chart(name, [name, "Net"], {name: [5, -2], "Baseline": [0, 3]}, unit=name),
        column_chart(name, {name: 3, "8": 5}, unit=name, across=name),
    ]


def words(drawing):
    return [text.text for text in ElementTree.fromstring(drawing).iter("text")]


def test_every_drawing_is_named_keeps_text_as_text_and_has_no_inline_style():
    shapes = [Shape(AWKWARD, [box()], (-83, 32)), Shape("2", [box(-82.9)], (-82.9, 32))]
    maps = [georgia_map(AWKWARD), county_map(AWKWARD, {"Ware": 1}, unit=AWKWARD), parcel_map(AWKWARD, shapes)]
    for drawing in [*charts(AWKWARD), *maps]:
        root = ElementTree.fromstring(drawing)
        assert (root.get("role"), root.get("aria-label")) == ("img", AWKWARD)
        assert "<b>" not in drawing
        assert "style" not in drawing


def test_drawings_fit_their_byte_budgets():
    assert max(len(gzip.compress(chart.encode())) for chart in charts("Above ground")) < 1200
    assert len(gzip.compress(georgia_map("Map", ["Ware", "Clinch"], [inside_point("Ware")]).encode())) < 4000


def test_projected_years_are_marked_only_when_there_are_some():
    for first_projected, marked in ((2001, True), (2002, False), (None, False)):
        stacked = stacked_chart("Stock", [2000, 2001], {"Trees": [1, 2]}, projected_from=first_projected)
        line = line_chart("Stock", [Line("Farm", {2000: 1, 2001: 2}, first_projected)])
        assert ("Projected" in words(stacked), "Projected" in words(line)) == (marked, marked)


def test_pools_are_stacked_to_scale_and_empty_ones_are_left_out():
    chart = stacked_chart("Stock", [2000], {"Trees": [30], "Soil": [0], "Roots": [20]})
    both, trees = map(int, re.findall(r"v-(\d+)h[\d.]+V", chart))
    assert trees / both == pytest.approx(0.6, abs=0.01)
    assert "Soil" not in words(chart)


@given(st.lists(st.decimals(-(10**11), 10**11, places=4), min_size=1, max_size=5))
def test_an_axis_holds_every_value_under_distinct_labels(values):
    axes = Axes(map(float, values), "t")
    assert all(axes.y(axes.ticks[-1]) <= axes.y(float(value)) <= axes.y(axes.ticks[0]) for value in values)
    assert 2 <= len(set(axes.labels)) == len(axes.ticks) <= 8


def test_a_county_with_more_is_shaded_darker():
    groups = ElementTree.fromstring(
        county_map("Acres", {"Ware": 100, "Bibb": 1, "Cobb": 0}, unit="Acres")
    ).iter("g")
    shades = {title.text: group.get("fill") for group in groups for title in group.iter("title")}
    assert shades == {"Bibb: 1": SHADES[0], "Ware: 100": SHADES[-1]}


def test_the_scale_bar_is_true_to_the_outline():
    drawing = parcel_map("Farm", [Shape("1", [box(up=1 / 68.9)], (-83, 32))])  # a mile from south to north
    side, bar = float(re.search(r"l0-(\d+)", drawing)[1]), float(re.search(r"v6h([\d.]+)", drawing)[1])
    assert "2,000 ft" in words(drawing)
    assert bar / side == pytest.approx(2000 / 5280, rel=0.01)


def test_each_county_holds_its_own_inside_point():
    assert len(COUNTY_NAMES) == 159
    assert [counties_near(*inside_point(name))[0] for name in COUNTY_NAMES] == list(COUNTY_NAMES)


def test_a_point_near_a_line_may_be_in_either_county_and_one_in_florida_is_in_none():
    assert set(counties_near(33.75, -84.349)) == {"Fulton", "DeKalb"}
    assert counties_near(30.44, -84.28) == []


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("de kalb", "DeKalb"),
        (" BEN HILL COUNTY", "Ben Hill"),
        ("Ware Co., GA", "Ware"),
        ("Leon", None),
        ("", None),
    ],
)
def test_a_county_is_known_however_it_is_typed(typed, name):
    assert county_named(typed) == name
