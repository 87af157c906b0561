import json
import os
import shutil
import tracemalloc
from threading import Event, Thread
from zipfile import ZipFile

import pytest
from sqlalchemy import select, text

from portal import create_app
from portal.files.backups import MANIFEST
from portal.models import all_tables
from portal.models.base import db
from portal.models.users import User
from portal.paths import MIGRATIONS
from portal.registry import backups, database, uploads
from portal.registry.transactions import transaction
from portal.settings import Settings
from tests.proof.support import portal, registered_project
from tests.support import databases
from tests.support.client import Client
from tests.support.people import make_user


@pytest.fixture
def backup(tmp_path):
    return tmp_path / "registry.zip"


@pytest.fixture
def elsewhere(tmp_path):
    """The environment of a new, empty registry."""
    return {
        "PORTAL_HOME": str(tmp_path / "elsewhere"),
        "DATABASE_URL": databases.new_database_url("elsewhere"),
    }


def opened(environment):
    return create_app(Settings.from_environment(environment))


def every_row():
    tables = all_tables().tables.values()
    return {
        table.name: db.session.execute(select(table).order_by(*table.primary_key)).all() for table in tables
    }


def rewritten(backup, name, change):
    copy = backup.with_name("rewritten.zip")
    with ZipFile(backup) as original, ZipFile(copy, "w") as archive:
        for member in original.namelist():
            archive.writestr(
                member, change(original.read(member)) if member == name else original.read(member)
            )
    return copy


def test_the_demo_survives_whole_through_sqlite_and_back(demo, backup, elsewhere, tmp_path):
    """When the suite runs on PostgreSQL, this goes from one database to the other and back."""
    before, on_sqlite = every_row(), {"PORTAL_HOME": str(tmp_path / "sqlite"), "DATABASE_URL": ""}
    assert portal("backup", backup).exit_code == 0
    for command, environment in [("restore", on_sqlite), ("backup", on_sqlite), ("restore", elsewhere)]:
        result = portal(command, backup, **environment)
        assert result.exit_code == 0, result.output
    assert portal("check", **elsewhere).exit_code == 0
    with opened(elsewhere).app_context():
        assert every_row() == before
        assert make_user("newcomer").id == max(row.id for row in before["users"]) + 1


def test_a_backup_taken_under_load_passes_the_check_and_its_documents_verify(
    app, admin, document, backup, elsewhere
):
    code, admin_id, busy, enough = document.code, admin.id, Event(), Event()

    def register():
        with app.app_context():
            while not enough.wait(0.02):
                registered_project(db.session.get(User, admin_id))
                busy.set()

    writer = Thread(target=register)
    writer.start()
    try:
        assert busy.wait(20) and portal("backup", backup).exit_code == 0
    finally:
        enough.set()
        writer.join()
    assert portal("restore", backup, **elsewhere).exit_code == 0
    result = portal("check", **elsewhere)
    assert result.exit_code == 0, result.output
    restored = Client(opened(elsewhere))
    assert restored.get(f"/verify?code={code}").heading == "Genuine, and valid today"
    assert "Pine Hill" in restored.get("/projects?q=pine").text


def test_an_older_releases_backup_goes_through_the_later_migrations(
    admin, backup, elsewhere, tmp_path, monkeypatch
):
    portal("backup", backup)
    later = shutil.copytree(MIGRATIONS, tmp_path / "later")
    (later / "versions" / "later.py").write_text(
        f"from alembic import op\nrevision, down_revision = 'later', '{backups.schema_revision()}'\n"
        "def upgrade():\n    op.execute('CREATE TABLE names AS SELECT upper(username) AS name FROM users')\n"
    )
    monkeypatch.setattr(database, "MIGRATIONS", later)
    assert portal("restore", backup, **elsewhere).exit_code == 0
    with opened(elsewhere).app_context():
        assert db.session.scalars(text("SELECT name FROM names")).all() == ["STAFF"]


def test_a_bad_backup_restores_nothing_and_leaves_the_database_ready_for_a_good_one(
    project, backup, elsewhere, saved
):
    portal("backup", backup)
    whole = backup.read_bytes()
    with ZipFile(backup) as archive:
        inside = archive.getinfo("users.jsonl").header_offset + 100
    newer = json.dumps({"revision": "9999", "taken_at": "2040-01-01T00:00:00Z", "tables": {}}).encode()
    for make, reason in [
        (lambda: saved("half", whole[: len(whole) // 2]), "only part of one"),
        (
            lambda: saved("flipped", whole[:inside] + bytes([whole[inside] ^ 1]) + whole[inside + 1 :]),
            "is damaged",
        ),
        (lambda: rewritten(backup, "log_entries.jsonl", lambda _: b""), "in the table log_entries"),
        (lambda: rewritten(backup, MANIFEST, lambda _: newer), "newer release"),
    ]:
        result = portal("restore", make(), **elsewhere)
        assert result.exit_code == 1 and reason in result.stderr
    assert portal("restore", backup, **elsewhere).exit_code == 0


def test_neither_command_overwrites_anything_but_an_earlier_backup(admin, backup, saved, tmp_path):
    assert [portal("backup", backup).exit_code for _ in range(2)] == [0, 0]
    assert backup.stat().st_mode & 0o777 == 0o600
    assert "never overwrites" in portal("restore", backup).stderr
    notes = saved("notes.txt", b"mine")
    assert "left alone" in portal("backup", notes).stderr and notes.read_bytes() == b"mine"
    assert "could not be written" in portal("backup", tmp_path / "no" / "such.zip").stderr
    assert (
        "no registry at" in portal("backup", backup, PORTAL_HOME=str(tmp_path / "no"), DATABASE_URL="").stderr
    )


def test_memory_does_not_grow_with_the_registry(admin, backup, tmp_path):
    peaks = []
    for files in (40, 120):
        with transaction():
            for number in range(files):
                uploads.store(admin, uploads.Upload(f"{number}.bin", os.urandom(500_000)), "map")
        empty = {
            "PORTAL_HOME": str(tmp_path / str(files)),
            "DATABASE_URL": databases.new_database_url(f"of_{files}"),
        }
        tracemalloc.start()
        try:
            assert portal("backup", backup).exit_code == portal("restore", backup, **empty).exit_code == 0
            peaks.append(tracemalloc.get_traced_memory()[1])
        finally:
            tracemalloc.stop()
    # The second registry is 60 MB larger. What the drivers need regardless of size is the same in both.
    assert backup.stat().st_size > 80_000_000
    assert peaks[1] - peaks[0] < 6_000_000


def test_a_restored_database_is_private_even_in_a_folder_that_is_not(app, backup, tmp_path):
    (folder := tmp_path / "open").mkdir(mode=0o755)
    portal("backup", backup)
    assert portal("restore", backup, PORTAL_HOME=str(folder), DATABASE_URL="").exit_code == 0
    assert (folder / "registry.sqlite3").stat().st_mode & 0o077 == 0
