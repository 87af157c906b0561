import json
import math
import random
import tracemalloc
from decimal import Decimal

import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from portal.cli import main
from portal.errors import InputError
from portal.files.maps.land import overlap_acres
from portal.files.maps.reader import read_map
from portal.settings import Limits
from tests.maps.shapes import box, geojson, kml, projected, shapefile_parts, zipped

HOLE = box(-82.998, 32.002, 0.005, 0.005)[::-1]
HOLED = [box(), HOLE]


def land(content):
    return read_map(content, Limits()).land()


def box_acres(south, across, up):
    """From the ellipsoid's radii of curvature, independently of the geodesy library."""
    latitude, squared = math.radians(south + up / 2), 0.00669438
    shrink = 1 - squared * math.sin(latitude) ** 2
    radii = 6378137**2 * (1 - squared) / shrink**2
    return radii * math.cos(latitude) * math.radians(across) * math.radians(up) / 4046.8564224


@pytest.mark.parametrize(
    ("name", "acres", "centroid", "shares"),
    [
        ("paulding_forest_wma.zip", 24934.61, (33.94268, -84.94410), {"Paulding": 87.4, "Polk": 12.6}),
        ("kennesaw_mountain_invalid.zip", 2870.69, (33.95350, -84.59214), {"Cobb": 100}),
        ("red_top_mountain_converted.kmz", 1610.16, (34.14753, -84.70627), {"Bartow": 100}),
        ("jones_center_utm16_converted.zip", 3290.82, (31.19437, -84.47007), {"Baker": 100}),
        ("ocmulgee_parts_as_holes.geojson", 690.64, (32.83815, -83.60225), {"Bibb": 100}),
    ],
)
def test_real_maps_give_their_known_acres_centroid_and_counties(samples, name, acres, centroid, shares):
    result = json.loads(CliRunner().invoke(main, ["boundary", str(samples / "maps" / name), "--json"]).output)
    assert result["acres"] == acres
    assert tuple(result["centroid"].values()) == centroid
    assert {county: round(100 * part / acres, 1) for county, part in result["counties"].items()} == shares


def in_a_mac_folder(parts):
    clutter = {f"__MACOSX/Farm/._{name}": b"\0\5\x16\7" for name in parts}
    extras = {"Farm/.DS_Store": b"\0", "Farm/tract.shp.xml": b"<metadata/>", "Farm/tract.sbn": b"\0"}
    return {f"Farm/{name.upper()}": data for name, data in parts.items()} | clutter | extras


def without(parts, *suffixes):
    return {name: data for name, data in parts.items() if not name.endswith(suffixes)}


FORMS = {
    "GeoJSON": lambda: geojson(HOLED),
    "bare geometry": lambda: json.dumps({"type": "MultiPolygon", "coordinates": [HOLED]}).encode(),
    "open rings": lambda: geojson([ring[:-1] for ring in HOLED]),
    "heights": lambda: geojson([[(*point, 90) for point in ring] for ring in HOLED]),
    "GeoJSON in feet": lambda: geojson(
        [projected(ring, 2239) for ring in HOLED],
        crs={"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::2239"}},
    ),
    "GeoJSON with a byte-order mark": lambda: geojson(HOLED).decode().encode("utf-8-sig"),
    "zipped GeoJSON": lambda: zipped({"farm.geojson": geojson(HOLED)}),
    "KML": lambda: kml(*HOLED).encode(),
    "KML with spaces after commas": lambda: kml(*HOLED, comma=", ").encode(),
    "KML in UTF-16": lambda: kml(*HOLED).encode("utf-16"),
    "KML in Windows-1252, after a blank line": lambda: b"\r\n" + kml(*HOLED).encode("cp1252"),
    "KMZ": lambda: zipped({"doc.kml": kml(*HOLED), "files/pin.png": b"\x89PNG"}),
    "zipped KMZ": lambda: zipped({"Farm/farm.kmz": zipped({"doc.kml": kml(*HOLED)})}),
    "shapefile in degrees": lambda: zipped(shapefile_parts(HOLED)),
    "State Plane East": lambda: zipped(shapefile_parts(HOLED, epsg=2239)),
    "State Plane West, NSRS2007": lambda: zipped(shapefile_parts(HOLED, epsg=3521)),
    "UTM 17": lambda: zipped(shapefile_parts(HOLED, epsg=26917)),
    "web Mercator": lambda: zipped(shapefile_parts(HOLED, epsg=3857)),
    "rings wound backwards": lambda: zipped(shapefile_parts([ring[::-1] for ring in HOLED])),
    "rings wound alike": lambda: zipped(shapefile_parts([box(), HOLE[::-1]])),
    "zipped on a Mac": lambda: zipped(in_a_mac_folder(shapefile_parts(HOLED))),
    "no index or table": lambda: zipped(without(shapefile_parts(HOLED), "shx", "dbf")),
}


@pytest.mark.parametrize("form", FORMS)
def test_the_same_land_measures_the_same_in_every_form(form):
    measured = land(FORMS[form]())
    assert float(measured.acres) == round(box_acres(32, 0.01, 0.01) - box_acres(32.002, 0.005, 0.005), 2)
    assert measured.counties == {"Telfair": measured.acres}


def test_the_center_is_on_the_land_even_when_the_centroid_is_in_a_hole():
    measured = land(geojson(HOLED))
    assert not measured.holds(*measured.centroid)
    assert measured.holds(*measured.center)


def test_an_island_in_a_hole_counts_and_ground_under_two_features_counts_once():
    island = box(-82.997, 32.003, 0.002, 0.002)
    with_island = land(zipped(shapefile_parts([*HOLED, island]))).acres
    assert float(with_island - land(geojson(HOLED)).acres) == pytest.approx(
        box_acres(32.003, 0.002, 0.002), abs=0.01
    )
    assert float(land(geojson([box()], [box(-82.995)])).acres) == pytest.approx(
        box_acres(32, 0.015, 0.01), abs=0.01
    )


def test_a_ring_that_crosses_itself_keeps_both_halves_and_the_repair_is_reported():
    southwest, northwest, northeast, southeast, _ = box()
    found = read_map(geojson([[southwest, northeast, northwest, southeast, southwest]]), Limits())
    assert float(found.land().acres) == pytest.approx(box_acres(32, 0.01, 0.01) / 2, abs=0.02)
    assert "repaired in “Tract 1”" in found.notes[0]


def test_pins_beside_an_area_are_reported_and_names_are_kept():
    pin = "<Placemark><name>Gate</name><Point><coordinates>-83,32</coordinates></Point></Placemark>"
    found = read_map(kml(box(), extra=pin).encode("cp1252"), Limits())
    assert [feature.name for feature in found.features] == ["Muñoz tract"]
    assert found.notes == ("Only areas count, so this was left out: 1 point.",)


def test_land_just_past_the_generalized_state_line_still_belongs_to_its_county():
    measured = land(geojson([box(-84.5, 34.98, 0.01, 0.011)]))
    assert measured.counties == {"Fannin": pytest.approx(measured.acres, abs=Decimal("0.01"))}


def scribble():
    chance = random.Random(1)
    return geojson([[(-83 + chance.random() / 100, 32 + chance.random() / 100) for _ in range(5000)]])


REFUSED = {
    "has no .prj file": lambda: zipped(without(shapefile_parts(HOLED, epsg=2239), "prj")),
    ".prj file of “tract.shp” cannot be read": lambda: zipped(
        shapefile_parts(HOLED) | {"tract.prj": b"feet"}
    ),
    "1 line but no area": lambda: zipped(shapefile_parts([box()], draw="line")),
    "2 lines but no area": lambda: geojson(box(), box(), kind="LineString"),
    "1 point but no area": lambda: geojson((-83, 32), kind="Point"),
    "lies outside Georgia, near latitude 32.005": lambda: geojson([box(-86.5)]),
    "“Tract 2” lies outside Georgia": lambda: geojson([box()], [box(-86.5)]),
    "Cut the outline at the state line": lambda: geojson([box(-84.5, 34.95, 0.01, 0.1)]),
    "latitude before longitude": lambda: geojson([[(y, x) for x, y in box()]]),
    "feet or meters where degrees belong": lambda: geojson([projected(box(), 2239)]),
    "one part of a shapefile": lambda: shapefile_parts(HOLED)["tract.shp"],
    "“tract.shp” is damaged": lambda: zipped(
        shapefile_parts(HOLED) | {"tract.shp": shapefile_parts(HOLED)["tract.shp"][:-40]}
    ),
    "zip file is damaged": lambda: zipped(shapefile_parts(HOLED))[:-30],
    "holds no .shp": lambda: zipped({"plat.pdf": b"%PDF"}),
    "PDF or picture": lambda: b"%PDF-1.7",
    "GPX file": lambda: b'<?xml version="1.0"?><gpx></gpx>',
    "XML entities": lambda: b'<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>',
    "only links": lambda: b"<kml><NetworkLink/></kml>",
    "damaged at line": lambda: kml(box()).encode()[:-20],
    "not GeoJSON": lambda: b"[]",
    "Feature 1": lambda: geojson([[(math.nan, 32), *box()]]),
    "crosses itself too often": scribble,
    "empty": lambda: b" \n",
}


@pytest.mark.parametrize("message", REFUSED)
def test_each_fault_has_its_own_message(message):
    with pytest.raises(InputError) as refusal:
        read_map(REFUSED[message](), Limits())
    assert message in refusal.value.message


@pytest.mark.parametrize("form", ["GeoJSON", "KML", "UTM 17"])
def test_the_vertex_limit_is_exact_in_every_format(form):
    assert read_map(FORMS[form](), Limits(vertices=10)).features
    with pytest.raises(InputError, match="more than 9 vertices"):
        read_map(FORMS[form](), Limits(vertices=9))


@pytest.mark.parametrize(
    ("message", "content"),
    [
        ("larger than 5 MB", lambda: b"{" + b" " * 5_000_000),
        ("unzips to more than 20 MB", lambda: zipped({"doc.kml": b" " * 21_000_000})),
        ("1,000 vertices", lambda: geojson([[(1, 1)] * 500_000])),
        ("1,000 vertices", lambda: b'{"type":[' + b"[]," * 1_500_000 + b"[]]}"),
        ("1,000 vertices", lambda: kml([(1, 1)] * 500_000).encode()),
        ("1,000 vertices", lambda: zipped({"big.shp": b"\0" * 19_000_000})),
        ("too many parts", lambda: b"<kml>" + b"<a/>" * 1_000_000),
        ("more than 2 areas", lambda: geojson([box()], [box()], [box()])),
    ],
)
def test_a_map_past_a_limit_is_refused_before_it_is_unpacked_into_memory(message, content):
    content = content()
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=message):
            read_map(content, Limits(upload_mb=5, unzipped_mb=20, vertices=1000, parcels=2))
        assert tracemalloc.get_traced_memory()[1] < 12_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("name", ["doc.kml", "tract.geojson"])
def test_a_zipped_layer_larger_than_an_upload_is_read_up_to_the_vertex_limit(name):
    layer = kml(box()).encode() if name == "doc.kml" else geojson([box()])
    content = zipped({name: layer + b" " * 2_000_000})
    assert read_map(content, Limits(upload_mb=1, vertices=5)).land().acres == land(layer).acres
    with pytest.raises(InputError, match="more than 4 vertices"):
        read_map(content, Limits(upload_mb=1, vertices=4))


def test_a_sliver_along_a_shared_line_is_no_overlap_but_a_real_strip_is():
    ours = land(geojson([box()])).area
    assert overlap_acres(ours, land(geojson([box(-82.99008)])).area) == 0
    strip = overlap_acres(ours, land(geojson([box(-82.9902)])).area)
    assert float(strip) == round(box_acres(32, 0.0002, 0.01), 2)


def reads_or_refuses(content):
    try:
        assert land(content).acres > 0
    except InputError as refusal:
        assert refusal.message.endswith(".")


def spliced(data, content):
    start = data.draw(st.integers(0, len(content)))
    patch = data.draw(
        st.binary(max_size=8) | st.sampled_from([b"\xff\xff\xff\x7f", b"-", b"9", b"e99", b"[]"])
    )
    return content[:start] + patch + content[start + data.draw(st.sampled_from([0, len(patch), 30])) :]


@settings(max_examples=300)
@given(st.data(), st.sampled_from([FORMS[form]() for form in ("GeoJSON", "KML", "KMZ", "UTM 17")]))
def test_no_damaged_file_crashes_the_reader(data, content):
    reads_or_refuses(spliced(data, content))


PARTS = shapefile_parts(HOLED, [box(-82.9)], epsg=2239)


@settings(max_examples=200)
@given(st.data(), st.sampled_from(["tract.shp", "tract.dbf", "tract.prj"]))
def test_no_damaged_part_of_a_shapefile_crashes_the_reader(data, part):
    reads_or_refuses(zipped(PARTS | {part: spliced(data, PARTS[part])}))


corners = st.tuples(st.integers(0, 4), st.integers(0, 4)).map(
    lambda at: (-83 + at[0] / 100, 32 + at[1] / 100)
)


@settings(max_examples=150)
@given(st.lists(st.lists(st.lists(corners, max_size=7), max_size=3), max_size=3))
def test_no_tangle_of_rings_crashes_the_reader(areas):
    reads_or_refuses(geojson(*areas))
