import re

import pytest
from click.testing import CliRunner

from portal import create_app
from portal.cli import main
from portal.settings import Settings
from tests.support import databases
from tests.support.client import Client


@pytest.fixture
def chosen(tmp_path):
    return Settings(home=str(tmp_path / "home"), database_url=databases.new_database_url("commands"))


@pytest.fixture
def portal(chosen):
    def run(*arguments):
        variables = {"PORTAL_HOME": chosen.home, "DATABASE_URL": chosen.database_url}
        return CliRunner().invoke(main, arguments, env=variables, catch_exceptions=False)

    return run


def test_init_makes_one_administrator_with_a_random_password_and_only_once(portal, chosen):
    password = re.search(r"Password: (\S+)", portal("init").output)[1]
    assert Client(create_app(chosen)).log_in("admin", password).follow("Administration").status == 200
    again = portal("init")
    assert (again.exit_code, "already set up" in again.output) == (1, True)


def test_the_command_line_adds_and_unlocks_users(portal, chosen):
    portal("init")
    portal(
        "user",
        "add",
        "Fern",
        "--role",
        "forester",
        "--role",
        "credit-holder",
        "--password",
        "a long password",
    )
    client = Client(create_app(chosen))
    for _ in range(4):
        client.log_in("fern", "wrong")
    assert re.search(r"fern +Fern +forester, credit holder +locked", portal("user", "list").output)
    portal("user", "unlock", "fern")
    assert client.log_in("fern", "a long password").path == "/start"
    assert "No account has the username “nobody”" in portal("user", "unlock", "nobody").output


def test_a_real_registry_is_never_filled_with_fiction(portal):
    portal("init")
    for refused in (portal("demo"), portal("seed", "--projects", "5")):
        assert (refused.exit_code, "holds a real registry" in refused.output) == (1, True)


def test_a_seeded_registry_has_that_many_public_projects_and_passes_its_checks(portal, chosen):
    assert portal("seed", "--projects", "53").exit_code == 0
    check = portal("check")
    assert check.exit_code == 0, check.output
    client = Client(create_app(chosen))
    assert client.get("/api/v1/projects").json["total"] == 53
    assert [client.get(url).status for url in ("/projects/53", "/projects/50", "/credits/50/300")] == [
        200
    ] * 3
    assert "already has projects" in portal("seed", "--projects", "5").output
