"""The bounds that Coq proves on a sweep's steps, routes and deliveries, held against CPython."""

import random
from dataclasses import replace

import pytest

from treecvrp import families
from treecvrp.schedules.becker import approximate

FAMILIES = (
    families.random_tree,
    families.star,
    families.path,
    families.caterpillar,
    families.long_chain,
    families.short_chain,
    families.sibling_chains,
    families.topped_up,
)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("full_loads", [0, 1, 10**30])
def test_a_sweep_is_linear_in_the_vertices_whatever_the_demands(family, full_loads):
    for seed in range(15):
        chance = random.Random(seed)
        plain = family(chance.randint(4, 60), seed)
        more = full_loads * plain.capacity
        demand = tuple(d + more * chance.randint(0, 3) for d in plain.demand)
        solution, n = approximate(replace(plain, demand=demand)), len(demand)
        counts = solution.step_counts
        assert 0 < sum(counts.values()) - counts["cascade"] <= 11 * n
        assert len(solution.routes) <= 2 * n
        assert sum(len(deliveries) for _, deliveries in solution.routes) <= 4 * n
