import json
from hashlib import sha256

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sqlalchemy import text
from sqlalchemy.exc import IntegrityError

from portal import clock
from portal.files.proof.chain import EMPTY, Head, Link, Walk, link_after, read_lines, to_line
from portal.models.base import db
from portal.registry import log, projects
from portal.registry.checks.guards import APPEND_ONLY
from portal.registry.transactions import on_sqlite, transaction
from tests.proof.support import TALLY, portal, registered_project, sound_tally, tamper


def chain_of(notes):
    head, links = EMPTY, []
    for note in notes:
        links.append(link_after(head, clock.now(), "note.made", None, {"note": note}))
        head = Head(head.number + 1, links[-1].hash)
    return links, head


def problems(links, head):
    return list(Walk({head: "a document"}).problems(links))


@given(st.lists(st.text(), min_size=2, max_size=8), st.data())
def test_any_edit_removal_or_swap_in_any_chain_is_found_and_named(notes, data):
    links, head = chain_of(notes)
    at = data.draw(st.integers(0, len(links) - 2))
    assert problems(read_lines("".join(map(to_line, links)).split("\n")), head) == []

    body = links[at].body.replace("note.made", "note.lost")
    for hash in (links[at].hash, sha256(body.encode()).hexdigest()):
        [found] = problems([*links[:at], Link(body, hash), *links[at + 1 :]], head)
        assert found.startswith(f"Log entry {at + 1} was edited")
    assert problems(links[:at] + links[at + 1 :], head) == [f"Log entry {at + 1} was removed."]
    [found] = problems([*links[:at], links[at + 1], links[at], *links[at + 2 :]], head)
    assert found == f"Log entry {at + 1} is out of order: it comes after entry {at + 2}."
    [found] = problems(links[:-1], head)
    assert found.startswith(f"Log entry {len(links)} was removed from the end")


@pytest.fixture
def five_entries(admin):
    return [registered_project(admin, f"Tract {number}") for number in range(1, 6)]


@pytest.mark.parametrize(
    ("statements", "named"),
    [
        (
            ["UPDATE log_entries SET body = replace(body, 'Tract', 'Farm') WHERE number = 3"],
            "entry 3 was edited",
        ),
        (["UPDATE log_entries SET body = 'gone' WHERE number = 5"], "entry 5 was edited"),
        (["UPDATE log_entries SET action = 'note.made' WHERE number = 2"], "entry 2 is filed under another"),
        (["DELETE FROM log_entries WHERE number IN (2, 3)"], "entries 2 to 3 were removed"),
        (["DELETE FROM log_entries WHERE number = 5"], "entry 5 was removed from the end"),
        (
            [
                f"UPDATE log_entries SET number = {new} WHERE number = {old}"
                for old, new in [(2, 9), (3, 2), (9, 3)]
            ],
            "entry 2 is out of order",
        ),
        (
            ["UPDATE projects SET landowner_name = 'Bo' WHERE id = 4"],
            "GCR-00004: landowner is “Bo”, but the log",
        ),
        (
            ["UPDATE projects SET status = 'pending' WHERE id = 4"],
            "GCR-00004: status is “pending”, but the log",
        ),
        (["UPDATE projects SET flagged = true WHERE id = 1"], "GCR-00001: flagged is “True”, but the log"),
        (["DELETE FROM log_entries WHERE number = 1"], "GCR-00001 is registered, but the log has no entry"),
        ([], "The table log_entries can be changed"),
    ],
)
def test_check_names_what_was_done_behind_the_registrys_back(five_entries, client, statements, named):
    tamper("log_entries", *statements)
    result = portal("check")
    assert result.exit_code == 1 and named in result.output
    assert client.get("/log").status == 200 and client.get("/log/5").status in (200, 404)


def test_an_honest_registry_passes_the_check(five_entries, admin):
    projects.flag(admin, five_entries[0], "Late.")
    projects.flag(admin, five_entries[1], "Late.")
    projects.clear_flag(admin, five_entries[1])
    projects.withdraw(admin, five_entries[2], "Sold.")
    result = portal("check")
    assert result.exit_code == 0 and f"entry 9, with the hash {log.head().hash}" in result.output


def test_check_does_not_pass_a_registry_that_is_not_there(app, tmp_path):
    result = portal("check", PORTAL_HOME=str(tmp_path), DATABASE_URL="")
    assert result.exit_code == 1 and "no registry at" in result.stderr and not list(tmp_path.iterdir())


def test_check_names_a_stored_document_that_was_changed(document):
    code = document.code
    tamper("documents", "UPDATE documents SET content = :content", content=document.content + b" ")
    assert f"Document {code} of GCR-00001: The file was changed" in portal("check").output


def test_the_database_refuses_to_change_the_log(five_entries):
    wipe = "REPLACE INTO log_entries VALUES (1, NULL, '', '', '')" if on_sqlite() else "TRUNCATE log_entries"
    for statement in ("UPDATE log_entries SET hash = ''", "DELETE FROM log_entries", wipe):
        with pytest.raises(IntegrityError, match="log_entries is append-only"), transaction():
            db.session.execute(text(statement))
    assert {"credit_entries", "credit_movements", "credit_issuances", "documents"} < set(APPEND_ONLY)


def test_the_download_can_be_checked_with_nothing_but_sha256(five_entries, client):
    previous = "0" * 64
    for line in client.get("/log").follow("Download the whole log").data.splitlines():
        read = json.loads(line)
        assert read["hash"] == sha256(line[83:-1]).hexdigest() and read["entry"]["previous"] == previous
        previous = read["hash"]
    assert previous == log.head().hash


def test_a_document_exposes_a_log_rewritten_from_scratch(document, admin, pem, saved, client, tmp_path):
    registered_project(admin, "Later")
    honest, pdf = client.get("/log.jsonl").data, saved("a.pdf", document.content)
    rewritten = "".join(map(to_line, chain_of("abc")[0])).encode()

    def offline(content, *options):
        return portal("check", "--log", saved("log", content), *options, PORTAL_HOME=str(tmp_path / "none"))

    against = ("--document", pdf, "--certificate", pem)
    assert offline(honest, *against).exit_code == 0 and offline(honest.replace(b"\n", b"\r\n")).exit_code == 0
    as_windows_saves = (
        "--document",
        pdf,
        "--certificate",
        saved("wide.pem", pem.read_text().encode("utf-16")),
    )
    assert offline(honest.decode().encode("utf-16"), *as_windows_saves).exit_code == 0
    assert offline(rewritten).exit_code == 0
    altered = saved("altered.pdf", pdf.read_bytes() + b"more")
    assert "altered.pdf: The file was changed" in offline(honest, *against, "--document", altered).stderr
    result = offline(rewritten, *against)
    assert (
        result.exit_code == 1 and f"rewritten at or before entry 2: document {document.code}" in result.output
    )
    assert "Log entry 1 was edited" in offline(honest.replace(b"Pine Hill", b"Pine Mill")).output
    assert "Line 4 of the log file" in offline(honest + b"<html>").stderr
    assert offline(b"").exit_code == 1 and not (tmp_path / "none").exists()


def test_the_loss_of_the_newest_entries_shows_in_documents_too(project, client):
    code = TALLY.obtain("valid", project, sound_tally).code
    assert "history has been changed" not in client.get(f"/verify?code={code}").text
    tamper(
        "log_entries",
        "DELETE FROM log_entries WHERE number = 2",
        "DELETE FROM registry_values WHERE name = 'log_head'",
    )
    assert f"Log entry 2 was removed from the end: document {code}" in portal("check").output
    assert "history has been changed" in client.get(f"/verify?code={code}").text


def test_anyone_can_page_through_the_log_at_a_steady_cost(admin, client, statements):
    assert "No entries yet" in client.get("/log").text
    registered_project(admin, "<b>First</b>")
    with statements() as few:
        client.get("/log")
    for number in range(29):
        registered_project(admin, f"Tract {number}")
    with statements() as many:
        newest = client.get("/log")
    oldest = newest.follow("Next")
    assert [len(shown.soup.select("tbody tr")) for shown in (newest, oldest)] == [25, 5] and len(few) == len(
        many
    )
    entry = client.get("/log?project=1").follow("1. Project registered")
    assert "Name <b>First</b>" in entry.text and entry.follow("Next entry").path == "/log/2"
    assert client.get(f"/log?project={10**30}&page=-1").status == 200
