from datetime import date, timedelta

import pytest
from sqlalchemy import event, func, select

from portal import clock
from portal.carbon.serials import Run
from portal.errors import InputError, NotAllowed, Refused
from portal.models.base import db
from portal.models.credits import Action, Block, Entry, Issuance, Movement
from portal.models.users import Role
from portal.registry import log, users
from portal.registry.buildings import lines
from portal.registry.credits import balances, issuance, records, retirements, transfers
from portal.registry.credits.balances import Balance, Pool
from portal.registry.verification import bodies, revisions
from tests.buildings.support import steel
from tests.credits.support import blocks, faults
from tests.support.people import make_user, outbox


def rows(model):
    return db.session.scalar(select(func.count()).select_from(model))


def test_issuance_makes_a_block_for_the_owner_and_one_for_the_buffer(world):
    issued = world.issued(18)
    assert blocks(issued) == [(1, 18, "held", world.owner.id), (19, 19, "buffer", None)]
    assert (issued.vintage, issued.project.credits_issued, issued.project.is_public) == (2024, 18, True)
    assert issued.serials(Run(1, 18)) == "GCR-00001-2024-000001 to 000018"
    assert faults() == []


@pytest.mark.parametrize(("lacking", "words"), [("fee", "fee"), ("occupancy", "certificate of occupancy")])
def test_issuance_needs_the_fee_and_the_certificate_of_occupancy(world, lacking, words):
    with pytest.raises(Refused, match=words):
        issuance.approve(world.admin, world.verified(**{lacking: False}))


def test_a_factor_in_kilograms_is_never_issued_as_if_it_were_in_tonnes(world):
    """Ten thousand kg is 10 t, and 1,100 kg CO2e a tonne makes that 11 tCO2e, not 11,000."""
    project = world.draft(18)
    lines.add_line(world.owner, project, steel(10_000, "kg", per="t", a1_a3=1100))
    revision = world.submit(project)
    world.tick(revision)
    world.sign(revision)
    assert issuance.approve(world.admin, world.admit(revision)).quantity == 19 + 11


def test_issuance_needs_a_positive_opinion_on_that_exact_revision(world):
    first = world.verified()
    revisions.recall(world.owner, first, "One more beam.")
    second = world.submit(first.project)
    for revision in (first, second):
        with pytest.raises(Refused, match="no positive opinion"):
            issuance.approve(world.admin, revision)


def test_the_opinion_of_a_body_since_delisted_earns_nothing(world):
    revision = world.verified()
    bodies.set_listed(world.admin, world.body, listed=False)
    with pytest.raises(Refused, match="not listed"):
        issuance.approve(world.admin, revision)


def test_only_staff_issue_and_only_once(world):
    revision = world.verified()
    with pytest.raises(NotAllowed):
        issuance.approve(world.owner, revision)
    issuance.approve(world.admin, revision)
    with pytest.raises(Refused, match="already issued"):
        issuance.approve(world.admin, revision)


def test_where_two_administrators_are_required_one_cannot_approve_twice(world, configure):
    configure(second_administrator=True)
    revision, second = world.verified(), make_user("second", Role.ADMINISTRATOR)
    assert issuance.approve(world.admin, revision) is None
    with pytest.raises(Refused, match="different administrator"):
        issuance.approve(world.admin, revision)
    assert rows(Block) == 0
    assert "second approval" in outbox(second.email)[-1].subject
    assert issuance.approve(second, revision).quantity == 19


@pytest.mark.parametrize(
    "table", ["credit_movements", "credit_entries", "credit_blocks", "log_entries", "outbox"]
)
def test_an_issuance_that_fails_midway_leaves_nothing_and_can_be_retried(world, table):
    revision = world.verified()
    head = log.head()

    def fail(connection, cursor, statement, *rest):
        if statement.startswith(f"INSERT INTO {table}"):
            raise OSError("No space left on device")

    event.listen(db.engine, "after_cursor_execute", fail)
    try:
        with pytest.raises(OSError, match="No space"):
            issuance.approve(world.admin, revision)
    finally:
        event.remove(db.engine, "after_cursor_execute", fail)
    assert [rows(model) for model in (Issuance, Movement, Entry, Block)] == [0, 0, 0, 0]
    assert (log.head(), revision.project.is_public) == (head, False)
    issued = issuance.approve(world.admin, revision).issuance
    assert blocks(issued) == [(1, 18, "held", world.owner.id), (19, 19, "buffer", None)]
    assert faults() == []


@pytest.mark.parametrize(
    ("quantity", "kept"),
    [(1, [(2, 10)]), (4, [(5, 10)]), (9, [(10, 10)]), (10, [])],
    ids=["1", "4", "9", "10"],
)
def test_splitting_one_to_ten(world, quantity, kept):
    issued = world.issued(10)
    world.sell(issued, quantity)
    assert blocks(issued) == [
        (1, quantity, "held", world.buyer.id),
        *((*run, "held", world.owner.id) for run in kept),
        (11, 11, "buffer", None),
    ]
    assert faults() == []


def test_a_retirement_can_be_drawn_from_two_blocks(world):
    issued = world.issued(10)
    offer = world.offer(issued, 2)
    world.sell(issued, 3)
    transfers.reject(world.buyer, offer)
    retirement = retirements.retire(world.owner, issued, 4, "Us", "Travel")
    assert retirement.runs == [Run(1, 2), Run(6, 7)]
    assert balances.balance_of(world.owner, issued) == Balance(held=3, retired=4)
    assert faults() == []


def test_pending_credits_cannot_be_spent_by_either_side(world):
    issued = world.issued(10)
    world.offer(issued, 8)
    with pytest.raises(Refused, match=r"You have 2 credits .* Another 8 cannot be used"):
        retirements.retire(world.owner, issued, 3, "Us", "Travel")
    with pytest.raises(Refused, match="You have 0 credits"):
        retirements.cancel(world.buyer, issued, 1, "Another program")


def test_credits_cannot_go_to_oneself_staff_the_verifier_or_a_closed_account(world):
    issued = world.issued()
    users.set_active(world.admin, world.buyer, active=False)
    for buyer, words in [
        (world.owner, "yourself"),
        (world.admin, "staff"),
        (world.verifier, "verifiers"),
        (world.buyer, "deactivated"),
    ]:
        with pytest.raises(Refused, match=words):
            world.offer(issued, 1, buyer=buyer)
    assert rows(Movement) == 1


def test_a_transfer_is_settled_once_and_by_the_right_side(world):
    offer = world.offer(world.issued(), 5)
    for settle, actor in [
        (transfers.accept, world.owner),
        (transfers.reject, world.admin),
        (transfers.withdraw, world.buyer),
    ]:
        with pytest.raises(NotAllowed):
            settle(actor, offer)
    transfers.withdraw(world.owner, offer)
    with pytest.raises(Refused, match="already withdrawn"):
        transfers.accept(world.buyer, offer)
    assert transfers.open_proposals(world.buyer) == []


@pytest.mark.parametrize(("days", "late"), [(0, False), (10, False), (11, True)])
def test_a_sale_reported_after_more_than_ten_days_is_recorded_and_flagged(world, days, late):
    offer = transfers.propose(world.owner, world.issued(), 5, world.buyer, clock.today() - timedelta(days))
    clock.move_to(clock.today() + timedelta(30))
    assert transfers.accept(world.buyer, offer).late is late


def test_a_sale_cannot_be_dated_in_the_future(world):
    with pytest.raises(InputError, match="and today"):
        transfers.propose(world.owner, world.issued(), 5, world.buyer, clock.today() + timedelta(1))


def test_a_refused_transfer_to_a_newcomer_makes_no_account(world):
    newcomer = users.Person("New Buyer", "new@example.org")
    with pytest.raises(Refused):
        transfers.propose_to_newcomer(world.owner, world.issued(), 19, newcomer, clock.today())
    assert users.with_email(newcomer.email) == outbox(newcomer.email) == []


def test_a_buyer_is_named_in_the_public_log_only_on_accepting(world):
    issued = world.issued()
    transfers.reject(world.buyer, world.offer(issued, 1))
    actions = [action.event for action in Action]
    assert "Test Bea" not in str(list(log.entries(*actions)))
    world.sell(issued, 1)
    assert [entry.facts.get("recipient") for entry in log.entries(*actions)][-2:] == [None, "Test Bea"]


def test_reversals_draw_on_the_shared_pool_and_show_a_shortfall_that_later_deposits_make_up(world):
    first, second = world.issued(18), world.issued(38)
    before = blocks(first), blocks(second)
    issuance.record_reversal(world.admin, first, 2, date(2025, 1, 1), "Fire")
    assert (balances.buffer_pool().available, balances.buffer_pool().shortfall) == (1, 0)
    issuance.record_reversal(world.admin, first, 5, date(2025, 2, 1), "Demolition")
    assert (balances.buffer_pool().available, balances.buffer_pool().shortfall) == (0, 4)
    assert (blocks(first), blocks(second)) == before
    world.issued(100)
    assert balances.buffer_pool() == Pool(deposited=9, reversed=7)
    with pytest.raises(Refused, match="12 credits that can still be reversed"):
        issuance.record_reversal(world.admin, first, 13, date(2025, 3, 1), "Fire")


def test_a_blocks_history_holds_only_what_moved_its_own_serials(world):
    issued = world.issued()
    world.sell(issued, 5)
    retirements.retire(world.buyer, issued, 3, "Us", "Travel")

    def story(serial):
        return [
            entry.movement.action for entry in records.history(records.block_with(issued.project_id, serial))
        ]

    assert story(3) == ["issuance", "proposal", "transfer", "retirement"]
    assert story(4) == ["issuance", "proposal", "transfer"]
    assert story(6) == story(19) == ["issuance"]


def test_a_serial_is_found_however_it_is_typed(world):
    issued = world.issued()
    for typed in [
        "GCR-00001-2024-000007",
        " gcr 1 2024 7 ",
        "GCR–00001–2024–000007",
        "GCR-00001-2024-000007 to 000018",
        "1-2024-7-18",
    ]:
        assert records.look_up(typed) == (issued, 7)
    for typed, words in [
        ("7", "like GCR"),
        ("GCR-1-2024-20", "1 to 19"),
        ("GCR-1-2024-0", "1 to 19"),
        ("GCR-1-2023-1", "vintage 2024"),
        ("GCR-2-2024-1", "No credits"),
    ]:
        with pytest.raises(InputError, match=words):
            records.look_up(typed)


def test_a_building_cannot_lose_carbon_before_it_was_completed(world):
    with pytest.raises(InputError, match="May 1, 2024"):
        issuance.record_reversal(world.admin, world.issued(), 1, date(2024, 4, 30), "Fire")
