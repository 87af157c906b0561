"""The upload pages, through the cruise calculator."""

import time
from datetime import timedelta

import pytest
from sqlalchemy import select, update

from portal import clock
from portal.files.spreadsheets import xlsx_chunks
from portal.models.base import db
from portal.models.imports import PendingImport
from portal.registry import imports

TREES = "plot,species,dbh,baf\n1,white oak,10,10\n2,white oak,12,10\n2,white oak,14,10\n"


def send(client, content, name="cruise.csv"):
    content = content.encode() if isinstance(content, str) else content
    return client.get("/cruise").submit("Preview", file=(name, content))


def basal_area(page):
    return next(stat.b.text for stat in page.soup.select(".stats div") if stat.dt.text == "Basal area")


def test_pasted_rows_read_as_a_file_does(client):
    pasted = client.get("/cruise").submit("Preview", rows=TREES.replace(",", "\t"))
    assert basal_area(pasted) == basal_area(send(client, TREES)) == "15.00"


def test_a_file_or_rows_are_needed_but_not_both(client):
    assert client.get("/cruise").submit("Preview").errors == ["Choose a file or paste rows."]
    both = client.get("/cruise").submit("Preview", rows=TREES, file=("a.csv", b"x"))
    assert (both.status, both.value("rows")) == (422, TREES)


@pytest.mark.parametrize("link", ["Excel template", "CSV template"])
def test_a_template_reads_back(client, link):
    page = send(client, client.get("/cruise").follow(link).data)
    assert basal_area(page.submit("Continue", {"read-origin": "planted"})) == "16.67"


def test_the_user_chooses_sheet_columns_units_and_rows(client):
    rows = [[1, "oak", 25.4, "north"], [2, "oak", 25.4, "north"], [2, "oak", 50.8, "south"]]
    sheet = (["Plot", "Species", "Size", "Side"], rows)
    page = send(client, b"".join(xlsx_chunks({"2019": sheet, "2024": sheet})), "cruise.xlsx")
    for answer in (
        {"read-holds": "trees"},
        {"read-sheet": "2024"},
        {"read-column.dbh": "Size"},
        {"read-plot_acres": "1/10"},
    ):
        page = page.submit("Continue", answer)
    page = page.submit("Read the file again", {"read-unit.dbh": "cm", "read-filter": "Side"})
    assert basal_area(page) == "16.36"
    page = page.submit("Read the file again", {"read-only.Side": ["north"]})
    assert basal_area(page) == "5.45"
    assert "Left out row 4: another “Side” was chosen." in page.text
    assert "What does each row hold?" in page.submit("Clear my answers").text


def test_a_bad_answer_is_shown_at_its_field_and_kept(client):
    page = send(client, TREES.replace(",baf", ",x")).submit("Continue", {"read-baf": "ten"})
    assert page.errors == ["“ten” is not a number. Use digits, like 75 or 1,250.5."]
    assert page.value("read-baf") == "ten"
    assert basal_area(page.submit("Continue", {"read-baf": "20"})) == "30.00"


def test_a_wrong_heading_row_can_be_put_right(client):
    page = send(client, TREES).submit("Read the file again", {"read-header": "99"})
    assert "cannot hold the headings" in page.errors[0]
    assert basal_area(page.submit("Read the file again", {"read-header": "1"})) == "15.00"


def test_every_problem_is_listed_and_a_long_list_downloads(client):
    page = send(client, TREES + "3,oak,<b>,10\n" * 150)
    assert page.errors[0] == "Row 5, column “dbh”: “<b>” is not a number."
    assert len(page.follow("Download the whole list").data.splitlines()) == 151


def test_a_long_import_shows_progress_and_then_its_result(client, monkeypatch):
    monkeypatch.setattr(imports, "PATIENCE_SECONDS", 0)
    page = send(client, TREES + "3,white oak,10,1\n" * 40_000 + "".join(f"{n},,,\n" for n in range(4, 1001)))
    assert page.soup.select_one("noscript meta[http-equiv=refresh]")
    seen = set()
    while "HX-Redirect" not in (partial := client.get(page.url, htmx=True)).headers:
        seen.add(partial.text)
        time.sleep(0.02)
    assert any("41,001" in text for text in seen)
    assert basal_area(client.get(page.url)) == "40.03"


def test_a_reading_that_went_down_with_its_server_starts_again(client):
    url = send(client, TREES).url
    db.session.execute(
        update(PendingImport).values(preview=None, touched_at=clock.now() - timedelta(minutes=4))
    )
    db.session.commit()
    assert basal_area(client.get(url)) == "15.00"


def test_an_abandoned_upload_expires_and_is_deleted(client):
    url = send(client, TREES, "old.csv").url
    db.session.execute(update(PendingImport).values(touched_at=clock.now() - timedelta(hours=5)))
    db.session.commit()
    assert "has expired" in client.get(url).text
    send(client, TREES, "new.csv")
    assert db.session.scalars(select(PendingImport.name)).all() == ["new.csv"]


def test_a_users_upload_is_theirs_alone(client, login, owner):
    assert "has expired" in client.get(send(login(owner), TREES).url).text


def test_public_uploads_are_rate_limited(client, configure):
    configure(uploads_per_hour=1)
    assert [send(client, TREES).status for _ in range(2)] == [200, 429]
