"""Separate processes on one database, released at the same instant."""

import multiprocessing
import sys

from portal import create_app
from portal.errors import Refused
from portal.models.base import db
from portal.models.credits import Issuance, Movement
from portal.models.users import Role, User
from portal.models.verification import Revision
from portal.registry.context import settings
from portal.registry.credits import balances, issuance, retirements, transfers
from portal.registry.credits.balances import Balance
from tests.credits.support import blocks, faults
from tests.support.people import make_user


def run(chosen, barrier, outcomes, act, user_id, model, row_id, *more):
    with create_app(chosen).app_context():
        user, row = db.session.get(User, user_id), db.session.get(model, row_id)
        barrier.wait(120)
        try:
            act(user, row, *more)
            outcomes.put("done")
        except Refused as refusal:
            outcomes.put(refusal.message)


def race(*calls):
    db.session.rollback()
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload([__name__, *(name for name in sys.modules if name.startswith("portal."))])
    barrier, outcomes = context.Barrier(len(calls)), context.Queue()
    processes = [context.Process(target=run, args=(settings(), barrier, outcomes, *call)) for call in calls]
    for process in processes:
        process.start()
    for process in processes:
        process.join(180)
    assert [process.exitcode for process in processes] == [0] * len(calls)
    return sorted(outcomes.get(timeout=5) for _ in calls)


def test_of_three_processes_approving_one_issuance_one_issues(world):
    revision = world.verified()
    staff = [world.admin, make_user("two", Role.ADMINISTRATOR), make_user("three", Role.ADMINISTRATOR)]
    outcomes = race(*((issuance.approve, user.id, Revision, revision.id) for user in staff))
    assert outcomes == ["Credits were already issued for this building."] * 2 + ["done"]
    assert blocks(revision) == [(1, 18, "held", world.owner.id), (19, 19, "buffer", None)]
    assert faults() == []


def test_of_two_processes_retiring_60_of_100_one_is_refused(world):
    issued = world.issued(100)
    outcomes = race(
        *[(retirements.retire, world.owner.id, Issuance, issued.project_id, 60, "Us", "Travel")] * 2
    )
    assert outcomes == ["You have 40 credits of this project to use, not 60.", "done"]
    assert balances.balance_of(world.owner, issued) == Balance(held=40, retired=60)
    assert faults() == []


def test_a_transfer_accepted_and_withdrawn_at_once_is_settled_once(world):
    offer = world.offer(world.issued(), 5)
    refusal, success = race(
        (transfers.accept, world.buyer.id, Movement, offer.id),
        (transfers.withdraw, world.owner.id, Movement, offer.id),
    )
    assert (refusal.startswith("This transfer was already"), success) == (True, "done")
    assert balances.registry_balance() == Balance(held=18, buffer=1)
    assert faults() == []
