from dataclasses import replace
from decimal import Decimal as D

import pytest

from portal.carbon.forests.classification import Classification
from portal.carbon.shipped import DATA
from portal.carbon.units import rounded, tco2e
from portal.errors import Stale
from portal.models.projects import ProjectType
from portal.registry.forests import table_sets
from portal.registry.forests.activity import project_activity
from portal.registry.forests.classification import signed_statements
from portal.registry.parcels import parcels_of
from tests.stands.examples import OAK_HICKORY, THINNED_LOBLOLLY
from tests.stands.projects import pending, sign

PRINTED = ("printed.csv", (DATA / "published_yields.csv").read_bytes())
LOBLOLLY = Classification(THINNED_LOBLOLLY, 2007, 20)


def preview(client):
    return client.get("/admin/table-sets").follow("Import a table set").submit("Preview", file=PRINTED)


def confirm(page, name="Printed values"):
    return page.submit("Import and use these tables", name=name, source="Appendix C")


def managed(owner, forester, *acres):
    return pending(owner, forester, acres, type=ProjectType.FOREST_MANAGEMENT)


def test_example_2_through_an_imported_set(admin, owner, forester, login):
    page = preview(login(admin))
    assert "Tables that would change 3" in page.text
    assert "Fewer ages than shipped: 3 tables" in page.text
    assert table_sets.imported_sets() == []
    confirm(page)
    project = managed(owner, forester, 200, 200)
    for parcel, stand, age in zip(
        parcels_of(project), (OAK_HICKORY, THINNED_LOBLOLLY), (50, 20), strict=True
    ):
        sign(forester, parcel, Classification(stand, 2007, age, tables=table_sets.tables_for(stand)))
    stock = project_activity(project).years[0].row.stock
    assert (stock, rounded(tco2e(stock), 2)) == (13550, D("45071.96"))


def test_a_signed_parcel_keeps_its_set_and_an_unsigned_one_cannot_use_the_old(admin, owner, forester, login):
    project = managed(owner, forester, 200, 200)
    first, second = parcels_of(project)
    sign(forester, first, LOBLOLLY)
    before = project_activity(project)
    page = confirm(preview(login(admin)))
    assert project_activity(project) == before
    with pytest.raises(Stale):
        sign(forester, second, LOBLOLLY)
    sign(forester, second, replace(LOBLOLLY, tables=table_sets.tables_for(THINNED_LOBLOLLY)))
    assert "use “Reconstruction 1”" in page.submit("Use this set").text
    stems = [statement.per_acre[0].stem.total for _, statement in signed_statements(project)]
    assert stems == [D("6.99"), D("15.4")]


def test_a_set_cannot_take_anothers_name(admin, login):
    assert "name of its own" in confirm(preview(login(admin)), "reconstruction 1").errors[0]
    assert table_sets.imported_sets() == []


def test_anyone_can_download_the_shipped_set(client):
    rows = client.get("/methodology/forests").follow("Reconstruction 1 (CSV)").data.decode().splitlines()
    assert (
        "slash,planted-oldfield,medium,low,intensive,first-generation,all,,10,4.79,0.00,4.79,published"
        in rows
    )
    assert len(rows) == 1 + 137_202


def test_a_file_of_shipped_tables_is_not_offered_for_import(admin, login):
    headings, *rows = login(admin).get("/default-tables.csv").response.text.splitlines()
    hardwoods = "\n".join([headings, *(row for row in rows if row.startswith("oak-hickory"))])
    page = login(admin).get("/admin/table-sets/import").submit("Preview", rows=hardwoods)
    assert "nothing to import" in page.text
    assert "Import and use" not in page.text
