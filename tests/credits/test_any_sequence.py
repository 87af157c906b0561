"""The ledger, against a model that knows the fate of every single serial."""

from collections import Counter

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from portal import clock
from portal.errors import Refused
from portal.models.base import db
from portal.models.credits import Issuance
from portal.models.users import User
from portal.registry.credits import balances, issuance, retirements, transfers
from portal.registry.credits.balances import Balance
from tests.credits.support import blocks, faults
from tests.support import databases
from tests.support.people import make_user

PROJECT, HOLDER, QUANTITY = st.sampled_from([1, 2]), st.integers(0, 2), st.integers(1, 9)


def test_after_any_sequence_every_serial_is_in_exactly_one_block_and_the_totals_add_up(world):
    world.issued(18), world.issued(38)
    holders, staff = [world.owner.id, world.buyer.id, make_user("cal").id], world.admin.id
    databases.save("two_buildings")
    done = Counter()

    def user(user_id):
        return db.session.get(User, user_id)

    class Ledger(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            databases.put_back("two_buildings")
            self.fates = {
                1: [("held", holders[0])] * 18 + [("buffer", None)],
                2: [("held", holders[0])] * 38 + [("buffer", None)] * 2,
            }
            self.offers, self.lost = [], Counter()

        def spend(self, project, holder, quantity, status, act):
            free = [index for index, fate in enumerate(self.fates[project]) if fate == ("held", holder)]
            if quantity > len(free):
                with pytest.raises(Refused):
                    act(user(holder), db.session.get(Issuance, project), quantity)
                return None, []
            movement = act(user(holder), db.session.get(Issuance, project), quantity)
            for index in free[:quantity]:
                self.fates[project][index] = (status, holder)
            done[status] += 1
            return movement, free[:quantity]

        @rule(project=PROJECT, seller=HOLDER, step=st.integers(1, 2), quantity=QUANTITY)
        def propose(self, project, seller, step, quantity):
            buyer = user(holders[(seller + step) % 3])
            offer, taken = self.spend(
                project,
                holders[seller],
                quantity,
                "pending",
                lambda *own: transfers.propose(*own, buyer, clock.today()),
            )
            if offer:
                self.offers.append((offer, taken))

        @precondition(lambda self: self.offers)
        @rule(which=st.integers(0, 9), how=st.sampled_from(["accept", "reject", "withdraw"]))
        def settle(self, which, how):
            offer, taken = self.offers.pop(which % len(self.offers))
            getattr(transfers, how)(user(offer.holder_id if how == "withdraw" else offer.recipient_id), offer)
            for index in taken:
                self.fates[offer.project_id][index] = (
                    "held",
                    offer.recipient_id if how == "accept" else offer.holder_id,
                )
            done[how] += 1

        @rule(project=PROJECT, holder=HOLDER, quantity=QUANTITY, retire=st.booleans())
        def end(self, project, holder, quantity, retire):
            if retire:
                self.spend(
                    project,
                    holders[holder],
                    quantity,
                    "retired",
                    lambda *own: retirements.retire(*own, "A", "B"),
                )
            else:
                self.spend(
                    project,
                    holders[holder],
                    quantity,
                    "cancelled",
                    lambda *own: retirements.cancel(*own, "C"),
                )

        @precondition(lambda self: self.lost.total() < 8)
        @rule(project=PROJECT, quantity=st.integers(1, 4))
        def reverse(self, project, quantity):
            issuance.record_reversal(
                user(staff), db.session.get(Issuance, project), quantity, clock.today(), "Fire"
            )
            self.lost[project] += quantity

        @invariant()
        def agrees_with_the_model(self):
            for project, fates in self.fates.items():
                stored = [
                    (serial, (status, holder))
                    for first, last, status, holder in blocks(db.session.get(Issuance, project))
                    for serial in range(first, last + 1)
                ]
                assert stored == list(enumerate(fates, 1))
            total = balances.registry_balance()
            assert total == Balance(**Counter(status for fates in self.fates.values() for status, _ in fates))
            assert total.held + total.pending + total.buffer + total.retired + total.cancelled == 19 + 40
            assert balances.buffer_pool().shortfall == max(self.lost.total() - 3, 0)

        def teardown(self):
            assert faults() == []

    run_state_machine_as_test(Ledger, settings=settings(max_examples=12, stateful_step_count=30))
    assert set(done) == {"pending", "accept", "reject", "withdraw", "retired", "cancelled"}
