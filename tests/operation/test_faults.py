"""Each failure gives a clear message, and the registry carries on afterwards with no repair."""

import os
import subprocess
import sys

import pytest
from sqlalchemy import event

from portal import create_app
from portal.models.base import db
from portal.registry.database import disconnect
from portal.settings import Settings
from tests.stands.projects import registered
from tests.support.client import Client
from tests.support.databases import POSTGRESQL
from tests.support.servers import ROOT
from tests.support.wizard import CONTINUE, PARTICIPANT, to_review


@pytest.mark.skipif(bool(POSTGRESQL), reason="fills a SQLite file")
def test_a_full_disk_saves_nothing_says_so_and_keeps_what_was_typed(client):
    def no_more_room(connection, _record):
        connection.execute("PRAGMA max_page_count = 1")

    step = to_review(client).follow("Who is the participant?")
    event.listen(db.engine, "connect", no_more_room)
    disconnect()
    try:
        page = step.submit(CONTINUE, city="Tifton", street="x" * 90_000)
    finally:
        event.remove(db.engine, "connect", no_more_room)
        disconnect()
    assert (page.status, page.value("city")) == (503, "Tifton")
    assert "disk is full" in page.errors[0]
    assert client.get(step.url).value("city") == "Douglas"
    assert "Tifton" in page.submit(CONTINUE, street="1 Elm Street").text


def test_a_missing_pdf_library_is_named_and_the_document_comes_once_it_is_back(
    client, admin, owner, forester
):
    address = f"/projects/{registered(admin, owner, forester).id}/certificate.pdf"
    with pytest.MonkeyPatch.context() as missing:
        missing.setitem(sys.modules, "weasyprint", None)
        page = client.get(address)
    assert (page.status, "Pango" in page.text) == (503, True)
    assert "1,618.47" in client.get(address).text


@pytest.fixture
def own_postgresql():
    """A server that can be stopped without disturbing the other tests."""
    if not POSTGRESQL:
        pytest.skip("needs PostgreSQL")
    report = "echo $TEST_POSTGRESQL_URL $TEST_POSTGRESQL_BIN $TEST_POSTGRESQL_FOLDER; cat"
    with subprocess.Popen(
        [ROOT / "scripts/with-postgresql", "sh", "-c", report],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as holder:
        url, programs, folder = holder.stdout.readline().split()

        def control(*arguments):
            command = [f"{programs}/pg_ctl", "-D", f"{folder}/data", "-l", f"{folder}/log", *arguments]
            subprocess.run(command, cwd="/", check=True, user="postgres" if os.geteuid() == 0 else None)

        yield url, control


def test_a_database_restart_is_explained_and_the_same_form_goes_through_afterwards(own_postgresql, tmp_path):
    url, control = own_postgresql
    client = Client(create_app(Settings(home=str(tmp_path), database_url=url)))
    step = client.get("/apply").submit("Start the application")
    control("stop", "-m", "immediate")
    for page in (step.submit(CONTINUE, PARTICIPANT), client.get("/"), client.get("/healthz")):
        assert (page.status, "database is not answering" in page.text) == (503, True)
    control("restart")
    assert step.submit(CONTINUE, PARTICIPANT).heading == "Who owns the land?"
    control("restart", "-m", "fast")
    assert client.get("/healthz").json == {"status": "ok"}
