import pytest
from hypothesis import given
from hypothesis import strategies as st

from portal.carbon.documents import holding_certificate
from portal.carbon.serials import Run, joined, total


def serials(*runs):
    return [serial for run in runs if run for serial in range(run.first, run.last + 1)]


@given(st.integers(1, 500), st.integers(0, 50), st.integers(1, 60))
def test_a_split_keeps_every_serial_once(first, more, quantity):
    run = Run(first, first + more)
    taken, rest = run.split(quantity)
    assert serials(taken, rest) == serials(run)
    assert taken.quantity == min(quantity, run.quantity)


@given(st.sets(st.integers(1, 40)))
def test_joining_gives_the_same_serials_in_runs_that_do_not_touch(numbers):
    runs = joined(Run(number, number) for number in numbers)
    assert serials(*runs) == sorted(numbers)
    assert total(runs) == len(numbers)
    assert len(runs) == sum(number - 1 not in numbers for number in numbers)


@pytest.mark.parametrize("runs", [(Run(1, 5), Run(5, 6)), (Run(4, 3),), (Run(0, 2),), (Run(17, 19),)])
def test_a_certificate_cannot_count_a_serial_twice_or_one_that_the_owner_never_had(runs):
    with pytest.raises(ValueError, match="serial"):
        holding_certificate.recompute(holding_certificate.Inputs(18, runs))
