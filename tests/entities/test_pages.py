from dataclasses import replace
from decimal import Decimal as D

import pytest

from portal.carbon.entities.summary import OptionalPool, Scope
from portal.registry.entities import reports
from tests.entities.support import new_entity, send, verify
from tests.support.people import make_user

TREE = {"tree-species": "DF", "tree-dbh": "30", "tree-layout": "plot-hectares", "tree-size": "1/25"}
LOG = {"log-species": "RW", "log-decay": "sound", "log-large": 109, "log-small": 96, "log-length": 2.3}


@pytest.fixture
def open_page(entity, owner, login):
    client = login(owner)
    return lambda path="": client.get(f"/projects/{entity.project_id}/entity{path}")


def test_a_plot_is_typed_tree_by_tree_and_log_by_log(open_page):
    page = (
        open_page("/inventory").follow("Add a stratum").submit("Save the stratum", name="South", hectares=20)
    )
    page = page.submit("Add the plot", {"plot-name": "1", "plot-year": 2020}).submit("Add the tree", TREE)
    assert "1. Douglas-fir L 30.0 25.00 437.2" in page.text
    assert page.value("tree-size") == "0.04"
    page = page.submit("Add the log", {**LOG, "log-layout": "plot-hectares", "log-size": "1/25"})
    assert "1.905" in page.text
    inventory = open_page("/inventory")
    assert "Give the density of sound redwood dead wood." in inventory.text
    inventory.submit("Save the inventory", {"density-1": 360})
    page = open_page("/plots/5")
    assert "686.0" in page.text
    assert "No trees on this plot" in page.submit("Remove tree 1").text


def test_a_tree_is_changed_in_place_and_a_new_diameter_needs_its_design(open_page, entity):
    before = entity.inventory
    open_page("/plots/1?units=us").follow("2. Douglas-fir").submit("Save the tree")
    assert entity.inventory == before

    form = open_page("/plots/1?units=metric").follow("2. Douglas-fir")
    refused = form.submit("Save the tree", dbh="32.5")
    assert "Say how the tree was tallied" in refused.errors[0]
    assert "Enter the factor" in refused.submit("Save the tree", layout="prism").errors[0]
    refused.submit("Save the tree", layout="prism", size="30", status="D1")
    first, changed, *rest = entity.inventory.plots[0].trees
    assert (changed.dbh_cm, changed.status, len(rest)) == (D("32.5"), "D1", 3)
    # Half the diameter is a quarter of the basal area.
    assert round(changed.per_hectare / first.per_hectare, 6) == 4


def test_a_log_is_changed_in_place_and_stands_for_as_many(open_page, entity):
    page = open_page("/plots/1").submit("Add the log", {**LOG, "log-size": "1/25"})
    (old,) = entity.inventory.plots[0].logs
    page.follow("1. redwood").submit("Save the log", large="100", decay="rotten")
    assert entity.inventory.plots[0].logs == (replace(old, large_end_cm=100, decay="rotten"),)


def test_a_change_from_an_older_page_does_not_land_on_the_tree_that_took_its_number(open_page, entity):
    older = open_page("/plots/1/trees/2")
    open_page("/plots/1").submit("Remove tree 1")
    assert "changed after you opened" in older.submit("Save the tree", status="D1").text
    assert {tree.status for tree in entity.inventory.plots[0].trees} == {"L"}


def test_us_units_are_converted_and_an_untouched_figure_does_not_drift(open_page, entity):
    page = open_page("/plots/1?units=us")
    open_page("/inventory?units=metric")
    page.submit("Add the tree", TREE | {"tree-dbh": "10"})
    assert entity.inventory.plots[0].trees[-1].dbh_cm == D("25.4")
    page = open_page("/inventory?units=us")
    assert page.value("area-1") == "247.1054"
    page.submit("Save the inventory")
    assert entity.inventory.strata[0].hectares == 100


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"tree-species": "madrone"}, "surrogate"),
        ({"tree-status": "D4"}, "needs a height"),
        ({"tree-size": "25"}, "enter 1/25"),
        ({"tree-size": "1/0"}, "more than zero"),
        ({"tree-dbh": "NaN"}, "not a number"),
    ],
)
def test_a_bad_tree_is_refused_with_what_was_typed(open_page, entity, change, message):
    page = open_page("/plots/1").submit("Add the tree", TREE | change)
    assert (page.status, len(entity.inventory.plots[0].trees)) == (422, 5)
    assert message in page.errors[0]
    assert all(page.value(name) == typed for name, typed in change.items())


def test_the_worksheet_recomputes_live_without_saving(open_page, entity):
    partial = open_page("/inventory").submit("Recalculate", {"area-1": 50}, htmx=True)
    assert "4 plots on 50.00 hectares" in partial.text and "not saved" in partial.text
    assert not partial.soup.h1
    assert entity.inventory.strata[0].hectares == 100


def test_a_removal_from_an_older_page_removes_nothing(open_page, entity):
    older = open_page("/plots/1")
    open_page("/plots/1").submit("Remove tree 1")
    assert "changed after you opened" in older.submit("Remove tree 2").errors[0]
    assert len(entity.inventory.plots[0].trees) == 4


def test_plots_and_strata_are_renamed_and_removed(open_page, entity):
    assert (
        "already has a plot 02"
        in open_page("/plots/1/change").submit("Save the plot", {"plot-name": "02"}).errors[0]
    )
    open_page("/plots/1/change").submit("Remove the plot")
    open_page("/strata/1/change").submit("Save the stratum", name="Upper")
    assert [(plot.stratum, plot.name) for plot in entity.inventory.plots] == [("Upper", n) for n in "234"]
    assert "No plots yet" in open_page("/strata/1/change").submit("Remove the stratum").text


def test_the_downloaded_inventory_uploads_to_the_same_figures(open_page, entity):
    snag = {"tree-status": "D4", "tree-height": 20, "tree-top": 10, "tree-decay": "rotten"}
    page = open_page("/plots/1").submit("Add the tree", TREE | snag)
    page = page.submit("Add the tree", TREE | {"tree-species": "madrone", "tree-surrogate": "tanoak"})
    page.submit("Add the log", {**LOG, "log-size": "0.1"})
    open_page("/inventory").submit("Save the inventory", {"density-1": 50, "density-2": 360})
    before, workbook = entity.inventory, ("inventory.xlsx", open_page("/inventory.xlsx").data)
    open_page("/strata/1/change").submit("Remove the stratum")
    for noun in ("trees", "logs"):
        open_page(f"/upload/{noun}").submit("Preview", file=workbook).submit("Add to the inventory")
    assert entity.inventory == before


def test_an_upload_asks_for_its_design_year_and_surrogates(open_page, entity):
    page = open_page("/upload/trees").submit("Preview", rows="plot,species,dbh_in\n1,madrone,12\n2,DF,20")
    page = page.submit("Continue", {"read-layout": "plot-acres", "read-size": "1/10"})
    page = page.submit("Continue", {"read-surrogate.madrone": "Tanoak"})
    page = page.submit("Continue", {"read-year": "2020"})
    assert "The equation for Tanoak stands in for" in page.submit("Add to the inventory").text
    assert entity.inventory.plots[4].trees[0].dbh_cm == D("30.48")


def test_an_fvs_stand_is_previewed_with_its_stocking(open_page, samples):
    database = samples / "cruises/south_and_california_FVS_Data.db"
    page = open_page("/upload/trees").submit("Preview", file=(database.name, database.read_bytes()))
    page = page.submit("Continue", {"read-stand": "050853grnd3018"})
    assert "285.4" in page.text and "148.38" in page.text
    assert "Give the area of stratum 050853grnd3018" in page.submit("Add to the inventory").text


def test_a_baseline_is_charted_and_asks_to_be_revised_after_an_unforeseen_tenth(
    open_page, entity, admin, owner, verifier
):
    def upload():
        page = open_page("/upload/baseline").submit("Preview", rows="year,tons_c\n2020,20000\n2120,30000")
        return page.submit("Save the baseline", objectives="Big trees.", practices="Thinning.", model="FVS")

    assert upload().soup.select("svg.chart")
    stock = reports.accept(admin, verify(verifier, send(owner, entity))).results.tons_c
    fire = {"cause": "fire", "day": "8/2/2021", "tons_c": round(stock / 9), "description": "A fire."}
    assert "baseline must be revised" in open_page("/changes").submit("Record the change", fire).text
    assert "baseline must be revised" not in upload().text


def test_a_change_belongs_to_the_report_year(open_page):
    page = open_page("/changes").submit(
        "Record the change", cause="fire", day="1/1/2021", tons_c=5, description="Fire."
    )
    assert "in 2020" in page.errors[0]


def test_a_harvest_is_shared_among_its_end_uses(admin, owner, verifier, login):
    entity = new_entity(admin, owner, optional_pools=(OptionalPool.PRODUCTS,))
    page = login(owner).get(f"/projects/{entity.project_id}/entity").follow("Report wood products")
    page = page.submit("Add the harvest", species="Western redcedar", volume="2,204.62")
    assert "958.50" in page.text
    assert "add up to 60%" in page.submit("Save the end uses", {"use-B": 60}).errors[0]
    assert "571.11" in page.submit("Save the end uses", {"use-B": 100}).text


def test_other_states_and_other_gases_are_shown_as_unverified(admin, owner, verifier, login):
    entity = new_entity(admin, owner, scope=Scope.NATIONWIDE)
    page = login(owner).get(f"/projects/{entity.project_id}/entity/questions")
    given = {"completed_by": "Pat", "officer": "Lee", "outside_tons_c": "5,000", "burning": 12}
    assert "Answer Yes" in page.submit("Save the answers", given).errors[0]
    page = page.submit("Save the answers", given, has_other_gases="yes", other_gases_method="IPCC")
    text = page.follow("mark it verification ready").text
    assert "not verified Stocks outside California 5,000.00 t C Methane and nitrous oxide 12.00 tCO2e" in text


def test_the_verifier_reads_the_working_papers_only_once_they_are_sent(entity, owner, verifier, login):
    here = f"/projects/{entity.project_id}/entity/plots/1"
    assert login(verifier).get(here).status == 404
    send(owner, entity)
    page = login(verifier).get(here)
    assert "Douglas-fir" in page.text and "Add the tree" not in page.text
    assert login(verifier).post(f"{here}/trees", TREE).status == 403
    assert login(make_user("stranger")).get(here).status == 404


def test_pages_cost_the_same_statements_for_one_year_as_for_four(
    entity, admin, owner, verifier, client, statements
):
    def cost():
        path = f"/projects/{entity.project_id}"
        with statements() as run:
            client.get(path)
        return len(run)

    counts = []
    for _ in range(4):
        reports.accept(admin, verify(verifier, send(owner, entity)))
        counts.append(cost())
    assert len(set(counts)) == 1


def test_those_who_may_only_read_the_working_papers_get_text_and_no_fields(entity, owner, admin, login):
    send(owner, entity)
    staff = login(admin)
    for path, shown in (
        ("inventory", "North 100 100"),
        ("summary", "247.0 acres"),
        ("questions", "Pat Example"),
    ):
        page = staff.get(f"/projects/{entity.project_id}/entity/{path}")
        assert shown in page.text
        assert not page.soup.main.select("input:not([type=hidden]), select, textarea")
