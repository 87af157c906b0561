"""Fixtures for tests/ and e2e/. One app serves them all, and each test starts from a fresh database."""

from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import hypothesis
import pytest
from argon2 import PasswordHasher
from sqlalchemy import event

from portal import clock, create_app
from portal.models.base import db
from portal.models.users import Role
from portal.registry import imports
from portal.registry.context import settings
from portal.settings import Settings
from tests.support import crawl, databases
from tests.support.client import PASSWORD, Client
from tests.support.people import make_user

hypothesis.settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(hypothesis.HealthCheck),
)
hypothesis.settings.load_profile("seeded")

# A busy machine must not turn an upload's preview into a progress page.
imports.PATIENCE_SECONDS = 60


@pytest.fixture(scope="session")
def portal_app(tmp_path_factory):
    chosen = Settings(
        home=str(tmp_path_factory.mktemp("home")), database_url=databases.new_database_url("app")
    )
    app = create_app(
        chosen, TESTING=True, PASSWORD_HASHER=PasswordHasher(time_cost=1, memory_cost=8, parallelism=1)
    )
    with app.app_context():
        databases.save("empty")
    return app


@pytest.fixture
def app(portal_app):
    """An empty registry, with an app context in which to call operations."""
    before = dict(portal_app.config)
    with portal_app.app_context():
        databases.put_back("empty")
        yield portal_app
    portal_app.config.update(before)
    clock.move_to(None)


@pytest.fixture(scope="session")
def saved_demo(portal_app):
    from portal.demo import build_demo

    with portal_app.app_context():
        databases.put_back("empty")
        build_demo(PASSWORD)
        databases.save("demo")
    portal_app.config["DEMO"] = False


@pytest.fixture
def demo(saved_demo, app):
    """The demo registry instead of an empty one. Name it before any fixture that makes users."""
    databases.put_back("demo")
    app.config["DEMO"] = True
    return app


@pytest.fixture(scope="session")
def crawled(saved_demo, portal_app):
    """Every kind of page in the demo, as each of its users sees it."""
    with portal_app.app_context():
        databases.put_back("demo")
        portal_app.config["DEMO"] = True
        visits = [visit for user in crawl.USERS for visit in crawl.crawl(portal_app, user)]
    portal_app.config["DEMO"] = False
    return visits


@pytest.fixture
def configure(app):
    def change(**changes):
        app.config["SETTINGS"] = replace(settings(), **changes)

    return change


@pytest.fixture
def client(app):
    return Client(app)


@pytest.fixture
def login(app):
    """`login(user)` or `login("username")` is a new visitor, logged in."""

    def visitor(user):
        client = Client(app)
        page = client.log_in(getattr(user, "username", user))
        assert page.path != "/login", page.errors
        return client

    return visitor


@pytest.fixture
def admin(app):
    return make_user("staff", Role.ADMINISTRATOR)


@pytest.fixture
def owner(app):
    return make_user("owen", Role.PARTICIPANT, Role.LANDOWNER)


@pytest.fixture
def forester(app):
    return make_user("fern", Role.FORESTER)


@pytest.fixture
def statements(app):
    """`with statements() as run:` collects the SQL that is sent meanwhile."""

    @contextmanager
    def collecting():
        run = []

        def note(connection, cursor, statement, *rest):
            run.append(statement)

        event.listen(db.engine, "before_cursor_execute", note)
        try:
            yield run
        finally:
            event.remove(db.engine, "before_cursor_execute", note)

    return collecting


@pytest.fixture(scope="session")
def samples():
    """Other people's real files, which are not part of this repository."""
    folder = Path(__file__).parent.parent / "shared" / "samples"
    if not folder.is_dir():
        pytest.skip("no ../shared/samples")
    return folder
