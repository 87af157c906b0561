from datetime import date
from decimal import Decimal
from urllib.parse import urlencode

import pytest

from portal import clock
from portal.models.projects import Kind, Method, ProjectType, Status
from portal.registry import projects
from portal.registry.transactions import operation
from tests.support.client import Client, words


@operation
def listed(name, participant="Pine Co", landowner="Pine Co", county="Coffee", **columns):
    project = projects.new_project(Kind.FOREST, ProjectType.AFFORESTATION, name, participant, landowner)
    usual = {"status": Status.REGISTERED, "method": Method.TABLES, "restricted": False, "acres": Decimal(10)}
    for column, value in {**usual, "stock_tco2e": Decimal("1.5"), "stock_year": 2020, **columns}.items():
        setattr(project, column, value)
    project.set_counties([county])
    return project


def names(page):
    return [words(heading) for heading in page.soup.select(".result h3")]


@pytest.fixture
def odd_names(app):
    for name in (
        "100% Pine",
        "Tract_7",
        'The "Big" Pine',
        "O’Neal Pine",
        "Peña Pine",
        "Back\\slash",
        "A-B Pine",
    ):
        listed(name)
    listed("Zed", participant="Łukasz Nguyễn", landowner="Quail Hollow")


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("%", ["100% Pine"]),
        ("00%", ["100% Pine"]),
        ("_", ["Tract_7"]),
        ('"', ['The "Big" Pine']),
        ('"big"', ['The "Big" Pine']),
        ("O'Neal", ["O’Neal Pine"]),
        ("Peña", ["Peña Pine"]),
        ("PENA", ["Peña Pine"]),
        ("\\", ["Back\\slash"]),
        ("a-b", ["A-B Pine"]),
        ("q", ["Zed"]),
        ("nguyen  luk", ["Zed"]),
        ("hollow z ail", ["Zed"]),
        ("gcr-00002", ["Tract_7"]),
        ("pine OR zed", []),
        ("pin*", []),
        ("zed\x00", ["Zed"]),
    ],
)
def test_search_finds_any_part_of_any_name_and_takes_every_character_literally(
    client, odd_names, query, found
):
    assert names(client.get(f"/projects?{urlencode({'q': query})}")) == found


@pytest.mark.parametrize(
    ("column", "query"),
    [
        ({"type": ProjectType.FOREST_MANAGEMENT}, "type=forest-management"),
        ({"restricted": True}, "restriction=Restricted"),
        ({"method": Method.INVENTORY}, "method=inventory"),
        ({"available": True}, "availability=available"),
        ({"county": "Ben Hill"}, "county=ben+hill"),
    ],
)
def test_each_filter_narrows_the_search(client, column, query):
    listed("Usual")
    listed("Different", **column)
    assert names(client.get(f"/projects?{query}")) == ["Different"]


def test_an_unknown_filter_is_named_and_never_ignored(client):
    page = client.get("/projects?county=Atlantis")
    assert (page.status, "“Atlantis” is not a county" in page.text) == (422, True)
    # Any status but 422 keeps htmx from putting the words into the page as HTML.
    assert client.get("/projects?county=<b>", htmx=True).status == 400


def test_the_101st_project_is_in_search_pickers_and_totals_and_hidden_ones_are_not(client, admin, login):
    for status in (Status.PENDING, Status.CLASSIFIED, Status.WITHDRAWN):
        listed("Hidden Stand", status=status)
    listed("Hidden Stand", flagged=True)
    listed("Hidden Stand", due_on=date(2020, 7, 31))
    made = [listed(f"Stand {number}") for number in range(1, 102)]
    for query in ("", "s", "stand&county=Coffee"):
        assert "101 projects" in client.get(f"/projects?q={query}").text
    first = client.get("/projects?q=stand&per_page=25")
    assert "101 projects" in first.text
    assert (names(first)[0], names(first.follow("Last"))) == ("Stand 101", ["Stand 1"])
    assert names(first.follow("Last").follow("Previous"))[-1] == "Stand 2"
    assert f"pick={made[-1].id}" in first.follow("Compare: Stand 101").url
    assert "Forest projects 101 on 1,010.0 acres" in client.get("/").text
    assert "151.50 tCO2e" in client.get("/").text
    assert "Stand 101" in login(admin).get("/admin/projects").text


def test_totals_follow_each_change_and_the_date(client):
    clock.move_to(date(2026, 7, 31))
    listed("Due today", due_on=date(2026, 7, 31))
    assert "Forest projects 1 " in client.get("/").text
    listed("Second")
    assert "Forest projects 2 " in client.get("/").text
    clock.move_to(date(2026, 8, 1))
    assert "Forest projects 1 " in client.get("/").text


def test_search_sends_as_many_statements_for_25_results_as_for_5(client, statements):
    for number in range(25):
        listed(f"Stand {number}")
    client.get("/projects?q=stand")
    counts = []
    for size in (5, 25):
        with statements() as run:
            assert len(names(client.get(f"/projects?q=stand&per_page={size}"))) == size
        counts.append(len(run))
    assert counts[0] == counts[1]


def test_htmx_gets_the_results_alone_from_the_same_address(client, odd_names):
    partial = client.get("/projects?q=zed", htmx=True)
    assert (names(partial), partial.soup.h1) == (["Zed"], None)
    assert "HX-Request" in partial.headers["Vary"]


def test_favorites_need_no_account_and_are_kept_at_login(app, client, owner, odd_names):
    client.get("/projects").submit("Add to favorites: Zed")
    assert names(client.get("/favorites")) == ["Zed"]
    client.log_in("owen")
    elsewhere = Client(app)
    elsewhere.log_in("owen")
    assert names(elsewhere.get("/favorites")) == ["Zed"]
    elsewhere.get("/favorites").submit("Remove from favorites")
    assert names(client.get("/favorites")) == []


def test_projects_picked_on_different_pages_are_compared_with_one_chart(demo, client):
    first = client.get("/projects?type=afforestation&per_page=5")
    picked = first.follow("+ Compare").follow("Next")
    page = picked.follow("+ Compare").follow("Compare 2 projects")
    assert [words(cell) for cell in page.soup.select(".comparison thead th")][1:] == [
        names(first)[0],
        names(picked)[0],
    ]
    assert len(page.soup.select("svg.chart")) == 1
    assert "Area 75.0 acres 400.0 acres" in client.get("/compare?ids=1,2").text


def test_compare_takes_two_to_five_public_projects(demo, client):
    hidden = listed("Hidden", status=Status.PENDING)
    assert "Choose 2 to 5" in client.get("/compare?ids=1").text
    assert "at most 5" in client.get("/compare?ids=1,2,3,4,5,6").text
    page = client.get(f"/compare?ids=1,2,{hidden.id}")
    assert ("left out" in page.text, "Hidden" in page.text) == (True, False)
