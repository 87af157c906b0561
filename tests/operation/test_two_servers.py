"""Two gunicorn servers on one database, with real processes, sockets and kills."""

import os
import re
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from random import Random

import pytest
from sqlalchemy import func, select

from portal import clock, create_app
from portal.models.base import db
from portal.models.credits import Action, Movement
from portal.models.forests.signatures import Signature
from portal.models.projects import Status
from portal.models.users import Role
from portal.registry import uploads
from portal.registry.credits import balances, certificates, transfers
from portal.registry.transactions import transaction
from portal.settings import Settings
from tests.credits.support import World
from tests.proof.support import portal
from tests.stands.examples import EXAMPLE_1
from tests.stands.projects import pending
from tests.support import databases
from tests.support.client import PASSWORD, Client
from tests.support.people import make_user
from tests.support.servers import Remote, gunicorn, wait_until, workers_of

ROUNDS = 8


@pytest.fixture
def start_servers(app, tmp_path):
    """Starts two, with these settings."""
    started = []

    def start(**variables):
        for _ in range(2):
            started.append(gunicorn(tmp_path / "servers.log", **variables))
        return [server.__enter__() for server in started]

    yield start
    for server in started:
        server.__exit__(None, None, None)


def test_two_servers_share_logins_uploads_rate_limits_and_the_outbox(
    start_servers, owner, forester, mail_server
):
    mail_server.start()
    with transaction():
        stored = uploads.store(
            owner, uploads.Upload("map.pdf", b"%PDF-"), "map", project=pending(owner, forester)
        )
    smtp = {
        "PORTAL_SMTP_HOST": "127.0.0.1",
        "PORTAL_SMTP_PORT": str(mail_server.port),
        "PORTAL_SMTP_SECURITY": "none",
    }
    one, other = start_servers(PORTAL_RESETS_PER_HOUR="6", **smtp)
    visitor = Remote(one)
    visitor.log_in("owen")
    visitor.ports = [other.port]
    assert visitor.get(f"/files/{stored.id}").data == b"%PDF-"

    def ask_for_reset(server):
        return Remote(server).get("/password").submit("Send the link", who="fern").status

    with ThreadPoolExecutor(8) as crowd:
        assert sorted(crowd.map(ask_for_reset, [one, other] * 4)) == [200] * 6 + [429] * 2
    wait_until(lambda: len(mail_server.received) >= 6)
    time.sleep(0.5)
    assert len({message["Message-ID"] for message in mail_server.received}) == len(mail_server.received) == 6


def test_two_servers_asked_at_once_issue_once(start_servers, admin, owner):
    revision = World(admin, owner).verified()
    pages = []
    for server in start_servers() * 3:
        visitor = Remote(server)
        visitor.log_in("staff")
        pages.append(visitor.get(f"/admin/issuance/{revision.id}"))
    with ThreadPoolExecutor(6) as crowd:
        list(crowd.map(lambda page: page.submit("Issue 18 credits"), pages))
    assert (count(Movement), portal("check").exit_code) == (1, 0)


def count(model, *conditions):
    db.session.rollback()
    return db.session.scalar(select(func.count()).select_from(model).where(*conditions))


def sign_parcels(visitor, project_id):
    for number in range(1, ROUNDS + 1):
        page = visitor.get(f"/projects/{project_id}/parcels/{number}/classify")
        shown = page.submit("Show the figures", {**EXAMPLE_1, "start_year": 2020, "start_age": 10})
        assert (
            shown.submit("Sign the classification", confirm=True, username="fern", password=PASSWORD).status
            == 200
        )


def transfer_credits(visitor, project_id):
    for _ in range(ROUNDS):
        page = visitor.get(f"/holdings/{project_id}/transfer").submit("Continue", quantity=2, recipient="bea")
        assert page.submit("2 credits").status == 200


def retire_credits(visitor, project_id):
    for _ in range(ROUNDS):
        page = visitor.get(f"/holdings/{project_id}/retire").submit("Continue", quantity=3, purpose="Travel")
        assert page.submit("Retire 3 credits").status == 200


def test_16_clients_lose_nothing_while_workers_are_killed_and_a_backup_taken_meanwhile_is_whole(
    start_servers, admin, owner, forester, tmp_path
):
    world = World(admin, owner)
    issued = world.issued(1000)
    forests = [pending(owner, forester, acres=[10] * ROUNDS) for _ in range(6)]
    holders = [make_user(f"holder{number}", Role.HOLDER) for number in range(10)]
    for holder in holders:
        transfers.accept(holder, transfers.propose(owner, issued, 50, holder, clock.today()))
    certificate = certificates.of_issuance(issued).content
    work = [("owen", sign_parcels, project.id) for project in forests] + [
        (holder.username, (transfer_credits, retire_credits)[place % 2], issued.project_id)
        for place, holder in enumerate(holders)
    ]
    servers, random, kills = start_servers(PORTAL_LOGINS_PER_HOUR="1000"), Random(1), 0
    visitors = [Remote(*servers, seed=number) for number in range(16)]

    def run(visitor, username, job, project_id):
        visitor.log_in(username)
        job(visitor, project_id)

    with ThreadPoolExecutor(16) as crowd:
        jobs = [crowd.submit(run, visitor, *job) for visitor, job in zip(visitors, work, strict=True)]
        backup, answered = tmp_path / "backup.zip", 0
        while not all(job.done() for job in jobs):
            time.sleep(0.02)
            if (now := sum(len(visitor.statuses) for visitor in visitors)) >= answered + 25:
                with suppress(IndexError, ProcessLookupError):
                    os.kill(random.choice(workers_of(random.choice(servers))), signal.SIGKILL)
                    kills, answered = kills + 1, now
            if now > 200 and not backup.exists():
                assert portal("backup", backup).exit_code == 0
        for job in jobs:
            job.result()

    print(f"{kills} kills; {sum(visitor.resent for visitor in visitors)} requests sent again")
    assert kills >= 5 and any(visitor.resent for visitor in visitors)
    assert max(status for visitor in visitors for status in visitor.statuses) < 400
    assert count(Signature) == 6 * ROUNDS
    assert {project.status for project in forests} == {Status.CLASSIFIED}
    assert count(Movement, Movement.action == Action.RETIREMENT) == 5 * ROUNDS
    balance = balances.project_balance(issued.project_id)
    assert (balance.retired, balance.pending) == (5 * ROUNDS * 3, 5 * ROUNDS * 2)
    assert portal("check").exit_code == 0
    assert not re.search("locked|Traceback", (tmp_path / "servers.log").read_text())

    copy = {"PORTAL_HOME": str(tmp_path / "copy"), "DATABASE_URL": databases.new_database_url("copy")}
    assert [portal(*words, **copy).exit_code for words in (["restore", backup], ["check"])] == [0, 0]
    restored = Client(create_app(Settings.from_environment(copy)))
    assert "Genuine" in restored.get("/verify").submit("Check the PDF", file=("one.pdf", certificate)).text
