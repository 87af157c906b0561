"""`portal check` on a live ledger, and on one damaged behind the portal's back."""

import pytest

from portal import clock
from portal.registry.credits import issuance, retirements
from tests.credits.support import faults
from tests.proof.support import portal, tamper


@pytest.fixture
def traded(world):
    """Blocks 1–3 retired, 4–5 the buyer's, 6–7 pending, 8–18 the owner's, 19 the buffer's."""
    issued = world.issued()
    world.sell(issued, 5)
    retirements.retire(world.buyer, issued, 3, "Società Nguyễn", "Travel")
    world.offer(issued, 2)
    issuance.record_reversal(world.admin, issued, 1, clock.today(), "Fire")


def test_the_command_passes_a_sound_ledger_and_fails_a_damaged_one(traded):
    assert portal("check").exit_code == 0
    tamper("credit_blocks", "DELETE FROM credit_blocks WHERE first = 4")
    result = portal("check")
    assert result.exit_code == 1
    assert "GCR-00001: serials 4 to 5 are in no block" in result.output
    assert (
        "19 were issued, but 11 held + 2 pending + 1 buffer + 3 retired + 0 cancelled = 17" in result.output
    )


@pytest.mark.parametrize(
    ("table", "change", "words"),
    [
        ("credit_blocks", "SET last = 6 WHERE first = 4", "serials 6 to 6 are in two blocks"),
        ("credit_blocks", "SET last = 25 WHERE first = 19", "19 were issued"),
        (
            "credit_blocks",
            "SET status = 'held' WHERE first = 1",
            "serials 1 to 3 is not what the entries give",
        ),
        (
            "credit_blocks",
            "SET holder_id = 1 WHERE first = 8",
            "serials 8 to 18 is not what the entries give",
        ),
        ("credit_blocks", "SET status = 'gone' WHERE first = 8", "cannot be read"),
        (
            "credit_entries",
            "SET holder_id = 1 WHERE movement_id = 3",
            "transaction 3 cannot have moved serials 1 to 5",
        ),
        ("credit_entries", "SET last = 4 WHERE movement_id = 4", "is for 3 credits, but its entries move 4"),
        (
            "credit_movements",
            "SET beneficiary = 'Another' WHERE id = 4",
            "transaction 4 differs from log entry",
        ),
        ("credit_movements", None, "records a transaction that the ledger does not have"),
        ("credit_issuances", "SET issued = 19", "20 credits were issued, but 19 were verified"),
        ("projects", "SET credits_issued = 180", "it shows 180 credits, but 18 were issued"),
        ("opinions", "SET statement = 'Splendid.'", "its opinion is not the one in the public log"),
        ("revisions", "SET content = replace(content, 'Mill', 'Hill')", "its content changed"),
    ],
)
def test_each_kind_of_damage_is_named(traded, table, change, words):
    tamper(table, f"UPDATE {table} {change}" if change else f"DELETE FROM {table} WHERE action = 'reversal'")
    assert words in " ".join(faults())
