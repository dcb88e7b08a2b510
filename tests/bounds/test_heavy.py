import random
from decimal import Decimal

import pytest
from crowded import crowded
from hypothesis import given

import treecvrp
from treecvrp import Instance
from treecvrp.bounds.result import ON_HEAVY, ON_LB
from treecvrp.families import random_tree, tight
from treecvrp.notation import parse
from treecvrp.testing.strategies import instances
from treecvrp_spec.instance import subtree_sums, traffic
from treecvrp_spec.optimum import optimum


def by_tables(instance):
    """The dynamic programme with a table for each edge, from the number of heavy vehicles."""
    below, capacity = subtree_sums(instance, instance.demand), instance.capacity
    tables, total = [[0] for _ in below], 0
    for v in range(len(below) - 1, 0, -1):
        f = traffic(below[v], capacity)
        m = next(h for h in range(f + 1) if h * capacity + (f - h) * (capacity // 2) >= below[v])
        table = [
            2 * instance.length[v] * max(h, f, f + m - h) + min(tables[v][: h + 1])
            for h in range(max(len(tables[v]), f + 1))
        ]
        if (u := instance.parent[v]) == 0:
            total += min(table)
            continue
        sums = [(i + j, a + b) for i, a in enumerate(table) for j, b in enumerate(tables[u])]
        tables[u] = [min(c for k, c in sums if k == h) for h in range(sums[-1][0] + 1)]
    return total


@given(instances())
def test_the_prices_reach_the_dynamic_programme(instance):
    found = treecvrp.bound(instance)
    assert found.lower_bound <= found.value == by_tables(instance) <= treecvrp.solve(instance).cost


def test_the_prices_reach_the_dynamic_programme_on_deeper_trees():
    for seed in range(30):
        instance = crowded(seed, 40, 30)
        assert treecvrp.bound(instance).value == by_tables(instance), instance


def test_the_bound_is_never_over_the_optimum():
    raised = 0
    for seed in range(150):
        instance = crowded(seed, 6, 20)
        found = treecvrp.bound(instance)
        assert found.lower_bound <= found.value <= optimum(instance), instance
        assert found.rests_on == (ON_HEAVY if found.value > found.lower_bound else ON_LB)
        raised += found.value > found.lower_bound
    assert raised >= 25


@pytest.mark.parametrize("n", [1, 2, 10, 500])
def test_it_is_exact_on_the_tight_family(n):
    found = treecvrp.bound(tight(n))
    assert (found.lower_bound, found.optimum_at_least) == (6 * n + 4, 8 * n + 4)


def test_a_huge_demand_loses_nothing():
    found = treecvrp.bound(parse(f"(1:[(5:7),(5:7),(5:{12 * 10**30 + 7})])", 12))
    assert found.optimum_at_least == 36 + 12 * 10**30 == found.lower_bound + 2


def test_the_order_of_rows_does_not_matter():
    rows = list(random_tree(200, seed=1, capacity=3).rows())
    first = treecvrp.bound(Instance.from_rows(rows, 3)).value
    random.Random(0).shuffle(rows)
    assert treecvrp.bound(Instance.from_rows(rows, 3)).value == first


def test_the_bound_is_in_the_users_units():
    rows = [("d", None, 0, 0), ("h", "d", "0.01", 0), *((v, "h", "0.05", "0.7") for v in "abc")]
    found = treecvrp.bound(Instance.from_rows(rows, "1.2"))
    assert (found.lower_bound, found.optimum_at_least) == (Decimal("0.34"), Decimal("0.36"))
