from decimal import Decimal

import pytest
from sqlalchemy import func, select, text

from portal import clock
from portal.errors import NotAllowed, Refused
from portal.models.applications import Application
from portal.models.base import db
from portal.models.projects import Kind, Part, ProjectType, Status
from portal.models.uploads import StoredFile
from portal.registry import boundaries, conflicts, projects, uploads
from portal.registry.forests import registration
from portal.registry.parcels import Deed, Land, add_parcel, parcels_of
from portal.registry.transactions import on_sqlite, transaction
from portal.registry.uploads import MAP, Upload
from tests.maps.shapes import box, geojson, kml, shapefile_parts, zipped
from tests.stands.projects import pending, sign
from tests.support.people import make_user

ACRES = Decimal("258.9")


def forest(owner, name, *wests, book=None, acres=ACRES):
    """A parcel for each western edge, declared as the box that begins there."""
    with transaction():
        project = projects.new_project(Kind.FOREST, ProjectType.AFFORESTATION, name, owner.name, owner.name)
        projects.join(project, owner, Part.PARTICIPANT)
        for west in wests:
            deed = Deed("Telfair", acres, book or str(project.id), "7")
            add_parcel(project, Land(Decimal("32.005"), Decimal(f"{west + 0.005:.4f}"), [deed]))
    return project


def mapped(owner, name, *wests, **options):
    project = forest(owner, name, *wests, **options)
    for parcel, west in zip(parcels_of(project), wests, strict=True):
        boundaries.upload_map(owner, parcel, Upload("map.geojson", geojson([box(west)])))
    return project


def upload(client, project, name, content):
    return client.get(f"/projects/{project.id}/parcels/1/map").submit("Upload the map", file=(name, content))


def test_an_uploaded_map_becomes_the_boundary_and_the_original_is_kept(owner, login):
    project, content = forest(owner, "Home", -83), zipped(shapefile_parts([box()], epsg=2239))
    page = upload(login(owner), project, "home.zip", content)
    assert "Acres on the map 258.9" in page.text
    assert "Telfair, 258.9 acres" in page.text
    assert page.soup.select_one("svg.map")
    assert [file.content for file in uploads.files_of(project)] == [content]
    assert conflicts.blockers(project) == boundaries.parcels_without_map(project) == []


def test_a_pdf_stays_an_attachment_and_a_bad_map_saves_nothing(owner, login):
    project, client = forest(owner, "Home", -83), login(owner)
    assert "outside Georgia" in upload(client, project, "far.kml", kml(box(-86.5)).encode()).errors[0]
    assert db.session.scalar(select(func.count(StoredFile.id))) == 0
    assert "saved as an attachment" in upload(client, project, "plat.pdf", b"%PDF-1.7").text
    assert (boundaries.boundaries_of(project), boundaries.parcels_without_map(project)) == ({}, [])


def test_with_several_areas_the_user_chooses_and_other_parcels_can_use_the_same_file(owner, login):
    project, client = forest(owner, "Home", -83, -82.98), login(owner)
    page = upload(
        client,
        project,
        "farm.geojson",
        geojson([box()], [box(-82.98, up=0.005)], [box(-82.98, 32.005, up=0.005)]),
    )
    assert boundaries.boundaries_of(project) == {}
    assert "no boundary yet" in page.follow("Cancel").text
    assert page.submit("Save the boundary").errors == ["Choose at least one of the areas."]
    assert "measures 517.81 acres" in page.follow("Select all").submit("Save the boundary").text
    page.submit("Save the boundary", areas=["1"])
    client.get(f"/projects/{project.id}/parcels/2/map").follow("Choose areas").submit(
        "Save", areas=["2", "3"]
    )
    assert [boundary.acres for boundary in boundaries.boundaries_of(project).values()] == [ACRES, ACRES]


def test_only_the_projects_people_and_staff_can_add_a_map(owner, login):
    project, stranger = forest(owner, "Home", -83), make_user("sam")
    assert login(stranger).get(f"/projects/{project.id}/parcels/1/map").status == 404
    with pytest.raises(NotAllowed):
        boundaries.upload_map(stranger, parcels_of(project)[0], Upload("plat.pdf", b"%PDF"))


def test_only_staff_can_change_a_registered_boundary(owner, admin):
    project = mapped(owner, "Home", -83)
    with transaction():
        project.status = Status.REGISTERED
    smaller = Upload("new.geojson", geojson([box(up=0.005)]))
    with pytest.raises(Refused, match="public record"):
        boundaries.upload_map(owner, parcels_of(project)[0], smaller)
    boundaries.upload_map(admin, parcels_of(project)[0], smaller)
    assert [boundary.acres for boundary in boundaries.boundaries_of(project).values()] == [Decimal("129.46")]


@pytest.mark.parametrize(
    ("declared", "questioned"), [("246.58", False), ("246.57", True), ("272.52", False), ("272.53", True)]
)
def test_a_gap_of_more_than_five_percent_from_the_declared_acres_is_questioned(owner, declared, questioned):
    found = conflicts.conflicts_of(mapped(owner, "Home", -83, acres=Decimal(declared)))
    assert [conflict.kind for conflict in found] == ["Acres differ"] * questioned


def test_a_map_of_another_place_is_questioned(owner, login):
    page = upload(login(owner), forest(owner, "Home", -83), "other.geojson", geojson([box(-82.9)]))
    assert "from the latitude and longitude declared" in page.text


def test_an_overlap_is_found_from_both_sides_without_naming_the_other_project(owner, login):
    first, second = mapped(make_user("sam"), "Secret Farm", -83), mapped(owner, "Home", -82.995)
    finding = "Parcel 1 overlaps a parcel of another project by 129.45 acres."
    assert conflicts.blockers(first) == conflicts.blockers(second) == [finding]
    page = login(owner).get(f"/projects/{second.id}/parcels/1/map")
    assert finding in page.text
    assert "Secret" not in page.text


def test_neighbors_and_slivers_are_no_conflict_but_two_parcels_of_one_project_can_be(owner):
    assert conflicts.blockers(mapped(owner, "Neighbors", -83, -82.99, -82.98005)) == []
    assert conflicts.blockers(mapped(owner, "Twice", -82.9, -82.9)) == [
        "Parcel 1 overlaps parcel 2 by 258.9 acres."
    ]


def test_a_deed_cited_by_two_projects_is_a_conflict_however_it_is_written(owner):
    first = forest(owner, "First", -83, -82.9, book="Book 012-A")
    assert conflicts.blockers(first) == []
    second = forest(owner, "Second", -82.8, book="12a")
    assert conflicts.blockers(second) == [
        "Parcel 1 cites deed book 12a, page 7, of Telfair County. So does another project."
    ]


def test_a_withdrawn_project_conflicts_with_nothing(owner, admin):
    first, second = mapped(owner, "First", -83, book="1"), mapped(owner, "Second", -83, book="1")
    assert len(conflicts.blockers(second)) == len(conflicts.open_conflicts()) == 2
    projects.withdraw(admin, first, "Sent twice.")
    assert conflicts.blockers(second) == conflicts.open_conflicts() == []


def test_staff_resolve_a_conflict_with_a_reason_and_a_new_map_reopens_it(owner, admin, login):
    first, second = mapped(owner, "First", -83), mapped(owner, "Second", -82.991)
    page = login(admin).get("/admin/overlaps").follow(second.reference)
    assert page.soup.select_one("svg.map")
    assert page.submit("Record as resolved").errors == ["Say why this does not stop registration."]
    assert "Resolved" in page.submit("Record as resolved", reason="The strip was sold.").text
    assert "after you opened the page" in page.submit("Record as resolved", reason="Again.").errors[0]
    assert conflicts.blockers(first) == conflicts.blockers(second) == []
    boundaries.upload_map(owner, parcels_of(second)[0], Upload("new.geojson", geojson([box(-82.992)])))
    assert len(conflicts.blockers(second)) == 1
    boundaries.upload_map(owner, parcels_of(second)[0], Upload("right.geojson", geojson([box(-82.99)])))
    assert conflicts.blockers(second) == []


def test_the_overlap_search_and_the_conflict_check_scan_no_table(owner, statements):
    if not on_sqlite():
        pytest.skip("reads SQLite's query plans")
    mapped(owner, "First", -83)
    with statements() as run:
        assert conflicts.blockers(mapped(owner, "Second", -83))
    searches = [
        sql for sql in run if sql.startswith(("SELECT", "DELETE")) and ("boundar" in sql or "deed_key" in sql)
    ]
    for sql in searches:
        plan = db.session.execute(text("EXPLAIN QUERY PLAN " + sql.replace("?", "1"))).all()
        assert [step[-1] for step in plan if step[-1].startswith("SCAN")] == [], sql
    assert any("JOIN boundary_cells" in sql for sql in searches)


def test_the_review_page_asks_no_more_of_the_database_for_many_parcels_than_for_few(
    owner, admin, login, statements
):
    client, counts = login(admin), []
    for wests in ([-83] * 2, [-82.9] * 6):
        address = f"/admin/projects/{mapped(owner, 'Farm', *wests).id}/conflicts"
        with statements() as run:
            assert "overlaps" in client.get(address).text
        counts.append(len(run))
    assert counts[0] == counts[1]


def test_a_map_fills_in_an_application_and_its_areas_find_their_parcels_on_acceptance(owner, admin):
    farm = Upload("farm.geojson", geojson([box()], [box(-82.98)]))
    offers = boundaries.offers(farm, together=False)
    assert [(offer.name, offer.counties) for offer in offers] == [
        (f"Tract {n}", {"Telfair": ACRES}) for n in (1, 2)
    ]
    assert [offer.acres for offer in boundaries.offers(farm, together=True)] == [Decimal("517.81")]
    project = forest(owner, "Home", -82.98, -82.9)
    with transaction():
        db.session.add(application := Application(kind=Kind.FOREST))
        db.session.flush()
        uploads.store(None, farm, MAP, application=application)
        boundaries.adopt_application_maps(admin, project, application)
    assert [parcel.number for parcel in boundaries.parcels_without_map(project)] == [2]
    assert [boundary.acres for boundary in boundaries.boundaries_of(project).values()] == [ACRES]


def test_a_project_cannot_be_registered_until_its_conflicts_are_resolved(owner, forester, admin):
    mapped(owner, "Neighbor", -82.86)
    project = pending(owner, forester, acres=[ACRES])
    (parcel,) = parcels_of(project)
    sign(forester, parcel)
    projects.record_fee(admin, project, Decimal(100), clock.today())
    boundaries.upload_map(owner, parcel, Upload("map.geojson", geojson([box(-82.855)])))
    for conflict in conflicts.conflicts_of(project):
        with pytest.raises(Refused) as refusal:
            registration.register(admin, project)
        assert conflict.finding in refusal.value.message
        conflicts.resolve(admin, project, conflict.key, "Checked against the plat.")
    assert [conflict.kind for conflict in conflicts.conflicts_of(project)] == ["Overlap", "Place differs"]
    registration.register(admin, project)
    assert project.is_public
