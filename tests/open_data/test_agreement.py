"""Page, API, CSV and PDF give the same totals throughout the demo."""

from collections import Counter
from decimal import Decimal

import pytest

from portal.formats import acres, counted, number, plain, tonnes
from tests.open_data.support import SLOW, csv_rows, every_item, exact
from tests.support.client import words

FIGURES = (
    "above_ground",
    "below_ground",
    "soil",
    "products",
    "stock",
    "reductions",
    "emissions",
    "transferred_out",
)


def forests(client, query="flagged=yes"):
    for project in every_item(client, f"/api/v1/projects?kind=forest&{query}"):
        yield project, exact(client.get(f"/api/v1/projects/{project['id']}/activity"))["years"]


def best(year):
    return year["stock"] if year["corrected_stock"] is None else year["corrected_stock"]


def has_row(text, year, years):
    """Whether all of the year's figures closely follow its label. The starting year has no activity to show."""
    wanted = Counter(tonnes(year[name]) for name in (FIGURES[:5] if year is years[0] else FIGURES))
    tokens = text.split()
    starts = (place for place, token in enumerate(tokens) if token == str(year["year"]))
    return any(wanted <= Counter(tokens[start : start + len(FIGURES) + 8]) for start in starts)


def test_every_forests_years_agree_on_its_pages_in_the_api_and_in_csv(demo, client):
    searched = {int(row["id"]): row for row in csv_rows(client.get("/projects.csv?flagged=yes").data)}
    for project, years in forests(client):
        here = f"/projects/{project['id']}"
        registered = [(year["year"], best(year)) for year in years if year["status"] == "registered"]
        last, stock = registered[-1] if registered else (None, None)
        assert (project["stock_year"], project["stock_tco2e"]) == (last, stock)
        assert searched[project["id"]]["stock_tco2e"] == plain(tonnes(stock))
        assert (f"end of {last} {tonnes(stock)} tCO2e" if last else "No year is registered") in client.get(
            here
        ).text
        report = client.get(f"{here}/activity").text
        for year, row in zip(years, csv_rows(client.get(f"{here}/activity.csv").data), strict=True):
            assert [Decimal(row[f"{name}_tco2e"]) for name in FIGURES] == [year[name] for name in FIGURES]
            assert row["status"] == year["status"]
            assert has_row(report, year, years), (here, year)
        parcels = every_item(client, f"/api/v1{here}/parcels")
        assert sum(parcel["acres"] for parcel in parcels) == project["acres"]
    assert len(searched) > 20


@pytest.mark.parametrize("how_many", [2, pytest.param(None, marks=SLOW)], ids=["the most eventful", "all"])
def test_forests_pdfs_agree_with_the_api(demo, client, how_many):
    by_events = sorted(forests(client), key=lambda each: -sum(bool(year["emissions"]) for year in each[1]))
    for project, years in by_events[:how_many]:
        report = client.get(f"/projects/{project['id']}/activity.pdf").text
        assert [year["year"] for year in years if not has_row(report, year, years)] == []
        certificate = client.get(f"/projects/{project['id']}/certificate.pdf").text
        assert project["stock_tco2e"] is None or tonnes(project["stock_tco2e"]) in certificate
    assert by_events


def test_every_buildings_figures_agree_on_its_page_in_the_api_in_csv_and_on_its_certificate(demo, client):
    searched = {
        int(row["id"]): row for row in csv_rows(client.get("/projects.csv?kind=building&flagged=yes").data)
    }
    buildings = every_item(client, "/api/v1/buildings")
    assert {building["id"] for building in buildings} == searched.keys() != set()
    for building in buildings:
        here, net = f"/projects/{building['id']}", tonnes(building["net"])
        page, certificate = client.get(here).text, client.get(f"{here}/certificate.pdf").text
        figures = ("project_embedded", "project_embodied", "baseline_embedded", "baseline_embodied")
        assert all(
            f"{letter} {tonnes(building[name])}" in page for letter, name in zip("ABCD", figures, strict=True)
        )
        assert f"Net benefit {net} tCO2e" in page
        assert f"issued to the owner {number(building['issued'])} " in page
        assert f"{net} tCO2e" in certificate
        assert counted(building["issued"], "credit") in certificate
        assert int(searched[building["id"]]["credits_issued"]) == building["issued"]
        blocks = every_item(client, f"/api/v1/credits?project_id={building['id']}")
        assert sum(block["quantity"] for block in blocks) == building["whole"]
        lines = exact(client.get(f"/api/v1/buildings/{building['id']}/materials"))["lines"]
        stored = sum(line["embedded"] for line in lines if line["building"] == "project")
        assert tonnes(stored) == tonnes(building["project_embedded"])


def test_every_entitys_stock_agrees_on_its_pages_in_the_api_in_csv_and_in_its_pdfs(demo, client):
    searched = csv_rows(client.get("/projects.csv?kind=entity&flagged=yes").data)
    entities = every_item(client, "/api/v1/projects?kind=entity&flagged=yes")
    for entity, row in zip(entities, searched, strict=True):
        here, stock = f"/projects/{entity['id']}", entity["stock_tco2e"]
        assert (Decimal(row["stock_tco2e"]), int(row["stock_year"])) == (stock, entity["stock_year"])
        # Certificates state tons of carbon, which this protocol multiplies by 3.666.
        carbon, report = tonnes(stock / Decimal("3.666")), f"{here}/reports/{entity['stock_year']}"
        for path in (here, report):
            assert f"{entity['stock_year']} {carbon} t C {tonnes(stock)} metric tons" in client.get(path).text
        assert {carbon, tonnes(stock)} <= set(client.get(f"{report}/report.pdf").text.split())
        certificate = client.get(f"{here}/certificate.pdf").text
        assert carbon in certificate and f"{acres(entity['acres'])} acres" in certificate
    assert entities


def table(page, caption):
    rows = page.soup.find("caption", string=caption).parent.select("tbody tr")
    return {words(row.contents[0]): [words(cell) for cell in row.select(".n")] for row in rows}


def figure(text):
    return Decimal(text.replace(",", ""))


def test_the_statistics_are_the_sums_of_what_the_api_lists(demo, client):
    page, listed = client.get("/statistics"), list(forests(client, ""))
    # Each project's figure is rounded to a hundredth, and the total only once.
    rounding = Decimal("0.005") * (len(listed) + 1)
    stocks = Counter()
    for _, years in listed:
        stocks.update({str(year["year"]): best(year) for year in years if year["status"] == "registered"})
    shown = {
        year: figure(cells[-1]) for year, cells in table(page, "Registered stock by year and pool").items()
    }
    assert shown == pytest.approx(dict(stocks), abs=rounding)

    stock, land, _ = (words(each) for each in page.soup.select(".stats b"))
    assert land == acres(sum(project["acres"] for project, _ in listed))
    assert abs(figure(stock) - sum(project["stock_tco2e"] or 0 for project, _ in listed)) <= rounding

    in_georgia = [
        project for project in every_item(client, "/api/v1/projects") if project["kind"] != "entity"
    ]
    counties = Counter(county for project in in_georgia for county in project["counties"])
    assert {name: int(cells[0]) for name, cells in table(page, "Projects by county").items()} == counties

    credits = Counter()
    for block in every_item(client, "/api/v1/credits"):
        credits[block["status"]] += block["quantity"]
    expected = [
        *(credits[name] for name in ("held", "pending", "buffer", "retired", "cancelled")),
        credits.total(),
    ]
    assert [figure(cells[0]) for cells in table(page, "Credits by status").values()] == expected


def test_an_empty_registry_has_statistics_too(client):
    assert "No forest carbon is registered yet" in client.get("/statistics").text
