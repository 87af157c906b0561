import gzip
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from click.testing import CliRunner

from portal import create_app
from portal.cli import main
from portal.models import all_tables
from portal.models.base import db
from portal.models.migrating import COMPARISON
from portal.settings import Settings
from tests.support.client import Client

# A demo registry as each release stored it. These files are never made again.
RELEASES = sorted((Path(__file__).parent / "releases").glob("*.sqlite3.gz"))


def test_the_migrations_build_exactly_the_models(app):
    database = MigrationContext.configure(db.session.connection(), opts=COMPARISON)
    assert compare_metadata(database, all_tables()) == []


@pytest.mark.parametrize("release", RELEASES or [None], ids=lambda path: path and path.name)
def test_a_database_of_any_release_opens_whole(release, tmp_path):
    (tmp_path / "registry.sqlite3").write_bytes(gzip.decompress(release.read_bytes()))
    client = Client(create_app(Settings(home=str(tmp_path))))
    check = CliRunner().invoke(main, ["check"], env={"PORTAL_HOME": str(tmp_path), "DATABASE_URL": ""})
    assert check.exit_code == 0, check.output
    projects = client.get("/api/v1/projects?flagged=yes&limit=100").json["items"]
    assert {project["kind"] for project in projects} == {"forest", "building", "entity"}
    assert {client.get(f"/projects/{project['id']}").status for project in projects} == {200}
    assert "1,618.47" in client.get("/projects/1/activity").text
    certificate = client.get("/projects/1/certificate.pdf").data
    assert "Genuine" in client.get("/verify").submit("Check the PDF", file=("old.pdf", certificate)).text
    assert client.log_in("participant", "longleaf-demo-pine").heading == "Your start page"
