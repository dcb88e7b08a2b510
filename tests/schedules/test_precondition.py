"""Theorem 1 assumes a valid instance, so the solver takes no other."""

from dataclasses import replace

import pytest

from treecvrp import InputError, solve
from treecvrp.notation import parse

VALID = parse("(1:[(2:3)]),(4:5)", 10)


@pytest.mark.parametrize("contracts", [True, False])
@pytest.mark.parametrize(
    "change",
    [{"capacity": 0}, {"capacity": 2.5}, {"parent": (-1, 0, 0, 1)}, {"demand": (0, 0, -3, 5)}],
)
def test_an_instance_built_by_hand_is_checked(change, contracts):
    assert solve(VALID, contracts=contracts).cost == 14
    with pytest.raises(InputError, match="not a tree numbered depth-first"):
        solve(replace(VALID, **change), contracts=contracts)
