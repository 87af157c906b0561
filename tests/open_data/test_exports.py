import io
import tracemalloc
import zipfile
from collections import Counter
from datetime import datetime
from decimal import Decimal

import pytest
import shapely
from defusedxml import ElementTree
from python_calamine import CalamineWorkbook
from sqlalchemy import select

from portal.models.base import db
from portal.models.projects import Project, Status
from portal.models.users import User
from portal.registry import boundaries, search
from portal.registry.context import settings
from portal.registry.open_data import cad_trust, offsets_db, searches
from tests.open_data.support import SLOW, add_projects, csv_rows, every_item, exact, offsets_tables


def sheet_rows(content):
    headings, *rows = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()
    return [dict(zip(headings, row, strict=True)) for row in rows]


@pytest.mark.parametrize("count", [0, 1, 1500, pytest.param(100_000, marks=SLOW)])
def test_exports_open_in_an_independent_reader_at_any_size(client, count):
    add_projects(count)
    rows = csv_rows(client.get("/projects.csv").data)
    assert Counter((row["participant"], row["landowner"], row["stock_tco2e"]) for row in rows) == Counter(
        {("Muñoz, Ana", 'The "Old" Place', "1618.47"): count}
    )
    assert [row["stock_tco2e"] for row in sheet_rows(client.get("/projects.xlsx").data)] == [1618.47] * count
    assert len({row["project_id"] for row in offsets_tables(client)[0]}) == count
    assert len(client.get("/data/cad-trust.json").json["projects"]) == count
    assert client.get("/projects.geojson").json == {"type": "FeatureCollection", "features": []}


def test_exports_need_no_more_memory_for_more_projects(app):
    def peak(chunks):
        tracemalloc.start()
        try:
            assert sum(map(len, chunks))
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    def peaks():
        return list(
            map(
                peak,
                (searches.project_table("csv", search.Filters()), offsets_db.export(), cad_trust.export()),
            )
        )

    add_projects(2000)
    few = peaks()
    add_projects(3000)
    assert all(after < 1.3 * before for before, after in zip(few, peaks(), strict=True))


def test_a_project_named_like_a_formula_stays_text(client):
    add_projects(1, "=1+1")
    assert (
        csv_rows(client.get("/projects.csv").data)[0]["name"]
        == offsets_tables(client)[0][0]["name"]
        == "'=1+1"
    )
    assert sheet_rows(client.get("/projects.xlsx").data)[0]["name"] == "=1+1"
    assert client.get("/api/v1/projects").json["items"][0]["name"] == "=1+1"


def test_a_download_holds_only_what_the_search_finds(client):
    add_projects(2, "Longleaf"), add_projects(1, "Oak"), add_projects(1, "Longleaf", flagged=True)
    assert len(csv_rows(client.get("/projects.csv?q=leaf").data)) == 2
    assert len(sheet_rows(client.get("/projects.xlsx?q=leaf&flagged=yes").data)) == 3
    assert "not a county" in client.get("/projects.csv?county=Leon").text


def test_offsets_db_totals_equal_the_sums_of_their_transactions(demo, client):
    projects, credits = offsets_tables(client)
    sums = Counter()
    for row in credits:
        sums[row["project_id"], row["transaction_type"]] += int(row["quantity"])
        assert datetime.fromisoformat(row["transaction_date"]).utcoffset().total_seconds() == 0
    assert {kind for _, kind in sums} == {"issuance", "retirement", "cancellation"}
    assert len({row["id"] for row in credits}) == len(credits)
    assert {project for project, _ in sums} <= {row["project_id"] for row in projects}
    for row in projects:
        assert int(row["issued"]) == sums[row["project_id"], "issuance"]
        assert int(row["issued"]) >= int(row["retired"]) == sums[row["project_id"], "retirement"]
        assert row["category"] != "forest" or row["issued"] == "0"


def test_cad_trust_units_cover_each_serial_once_and_say_why_they_were_retired(demo, client):
    export, blocks = client.get("/data/cad-trust.json").json, every_item(client, "/api/v1/credits")
    for unit, block in zip(export["units"], blocks, strict=True):
        first, last = (int(unit[end].rpartition("-")[2]) for end in ("unitBlockStart", "unitBlockEnd"))
        assert (first, last, unit["unitCount"]) == (block["first"], block["last"], last - first + 1)
        assert bool(unit.get("unitStatusReason")) == (unit["unitStatus"] in ("Retired", "Cancelled"))
    assert {unit["unitStatus"] for unit in export["units"]} == {"Held", "Buffer", "Retired", "Cancelled"}
    assert all(value not in (None, "", []) for project in export["projects"] for value in project.values())


def test_exported_boundaries_are_valid_and_read_back_with_the_same_acres(demo, client):
    features = exact(client.get("/projects.geojson"))["features"]
    assert {each["properties"]["project_id"] for each in features} == {
        each["id"] for each in every_item(client, "/api/v1/projects?kind=forest")
    }
    content = client.get(f"/projects/{features[0]['properties']['project_id']}/boundaries.geojson").data
    assert all(
        each.is_valid and each.geoms[0].exterior.is_ccw for each in shapely.from_geojson(content).geoms
    )
    assert boundaries.read(content).features[0].acres == Decimal(features[0]["properties"]["mapped_acres"])


def test_no_contact_detail_or_unregistered_project_is_in_any_open_data(demo, client):
    listed = every_item(client, "/api/v1/projects?flagged=yes")
    addresses = ["/data/cad-trust.json", "/news.atom", "/statistics"]
    addresses += [f"/projects.{extension}?flagged=yes" for extension in ("csv", "geojson")]
    addresses += [f"/api/v1/projects/{each['id']}/parcels" for each in listed]
    addresses += [
        f"/api/v1/buildings/{each['id']}/materials" for each in listed if each["kind"] == "building"
    ]
    outputs = [client.get(address).data.decode() for address in addresses]
    outputs += [
        str(every_item(client, f"/api/v1/{path}?limit=500"))
        for path in ("buildings", "credits", "transactions", "log")
    ]
    for address in ("/data/offsets-db.zip", "/projects.xlsx?flagged=yes"):
        with zipfile.ZipFile(io.BytesIO(client.get(address).data)) as archive:
            outputs += [archive.read(name).decode() for name in archive.namelist()]
    people = db.session.scalars(select(User)).all()
    private = {detail for user in people for detail in (user.email, user.contact.phone, user.contact.street)}
    private |= set(db.session.scalars(select(Project.name).where(Project.status == Status.PENDING)))
    everything = "".join([*outputs, str(listed)])
    assert [detail for detail in private - {""} if detail in everything] == []


def test_news_is_an_atom_feed_whose_entries_keep_their_ids(client, configure, tmp_path):
    configure(home=str(tmp_path))
    news = settings().folder / "content" / "News.xml"
    news.parent.mkdir()
    old = "<Headline>Pine &amp; oak</Headline><Dateline>March 1, 2024</Dateline><BodyBlock>A &lt;b&gt;</BodyBlock>"

    def entries(stories):
        news.write_text(f"<News>{stories}</News>")
        feed = ElementTree.fromstring(client.get("/news.atom").data)
        found = feed.findall("{http://www.w3.org/2005/Atom}entry")
        return [{part.tag.partition("}")[2]: part.text for part in entry} for entry in found]

    (entry,) = entries(old)
    assert (entry["title"], entry["updated"], entry["content"]) == (
        "Pine & oak",
        "2024-03-01T12:00:00-05:00",
        "A <b>",
    )
    undated, same = entries("<Headline>New</Headline>" + old)
    assert same == entry
    assert undated["updated"]
    assert undated["id"] != entry["id"]


def test_bulk_exports_share_a_rate_limit_that_leaves_searches_alone(client, configure):
    configure(downloads_per_hour=2)
    paths = ["/data/offsets-db.zip", "/data/cad-trust.json"] * 2 + ["/projects.csv"]
    assert [client.get(path).status for path in paths] == [200, 200, 429, 429, 200]
