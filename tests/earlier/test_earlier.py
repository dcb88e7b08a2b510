import inspect
from fractions import Fraction

import pytest

from treecvrp import ContractViolation, Instance, Solution, api, check, families, solve
from treecvrp.earlier.run import EarlierRun
from treecvrp.methods import METHODS, method_named
from treecvrp.ratios import ratio_of

OURS = [m for m in METHODS if m.unsplittable or m.name in ("two-leaf", "three-chain")]
each_of_ours = pytest.mark.parametrize("method", OURS, ids=lambda method: method.name)


def run(method, instance, **options):
    return solve(instance, method=method.name, unsplittable=method.unsplittable, **options)


@pytest.mark.parametrize("method", [m for m in METHODS if m.name != "exact"], ids=lambda m: m.name)
@pytest.mark.parametrize("family", families.FAMILIES)
def test_each_method_keeps_the_guarantee_in_the_table(method, family):
    instance = families.FAMILIES[family](9, 1, None)
    solution = run(method, instance)
    assert check(instance, solution, ratio=method.guarantee, unsplittable=method.unsplittable)
    assert solution.guarantee == f"cost <= {ratio_of(method.guarantee).text} of LB"
    assert run(method, instance, contracts=False).routes == solution.routes


@pytest.mark.parametrize(
    ("name", "unsplittable", "family", "least"),
    [
        ("two-leaf", False, families.tight_two_leaf, "1.412"),
        ("three-chain", False, families.tight_three_chain, "1.350"),
        ("bundles", True, families.tight_bundles, "1.996"),
        ("itp", True, families.tight_itp, "2.986"),
        ("itp", False, families.tight_itp, "1.996"),
    ],
)
def test_each_family_comes_near_its_ratio(name, unsplittable, family, least):
    solution = run(method_named(name, unsplittable), family(300), contracts=False)
    assert solution.ratio > Fraction(least)


@pytest.mark.parametrize(
    ("demands", "loads"),
    [
        ((51, 51, 51, 51, 51), [100, 100]),
        ((60, 55, 60, 80, 30), [100, 100]),
        ((60, 55, 60, 85, 30), [60, 60, 85]),
    ],
    ids=["J", "J without v2", "T"],
)
def test_the_last_plans_reach_the_users_vertices(demands, loads):
    leaves = zip(
        "123bc", ["in"] * 3 + ["top"] * 2, (6252, 6251, 6250, 7401, 7400), demands, strict=True
    )
    rows = [("r", None, 0, 0), ("top", "r", 10000, 0), ("in", "top", 0, 0), *leaves]
    solution = solve(Instance.from_rows(rows, 100), method="three-chain")
    first = solution.tours[: len(loads)]
    assert [sum(amount for _, amount in tour.deliveries) for tour in first] == loads
    assert "b" in dict(first[-1].deliveries) and solution.step_counts["three_chain"] == 1


@pytest.mark.parametrize("name", ["two-leaf", "three-chain"])
def test_full_loads_are_counted(name):
    rows = [("r", None, 0, 7), ("a", "r", 3, 10**30 + 6), ("b", "a", 1, 10**20 + 7)]
    solution = solve(Instance.from_rows(rows, 10), method=name)
    assert len(solution.routes) <= 6 and solution.vehicles > 10**29


@each_of_ours
def test_a_deep_tree_needs_no_recursion(method):
    rows = [(0, None, 0, 0), *((v, v - 1, 1, 1) for v in range(1, 5000))]
    assert run(method, Instance.from_rows(rows, 10**4), contracts=False).ratio == 1


@each_of_ours
@pytest.mark.parametrize(
    ("routes", "fact"),
    [
        ([], "meet every demand"),
        ([(1, [(v, 2)]) for v in range(1, 5)], "cost <="),
        ([(1, [(1, 1), (2, 2), (3, 2), (4, 2)]), (1, [(1, 1)])], "one vehicle|cost <="),
    ],
)
def test_the_guarantee_is_checked_on_every_run(method, routes, fact, monkeypatch):
    """The last routes cost twice LB, so only the split is against the unsplittable methods."""
    instance = Instance.from_rows(
        [(0, None, 0, 0), (1, 0, 1, 2), *((v, 1, 0, 2) for v in (2, 3, 4))], 8
    )
    wrong = Solution.checked(instance, routes, method="", guarantee="")
    monkeypatch.setattr(EarlierRun, "solution", lambda *_, **__: wrong)
    with pytest.raises(ContractViolation, match=fact):
        run(method, instance, contracts=False)


def test_each_function_takes_what_the_table_passes():
    for method in METHODS:
        assert set(method.passed) <= set(inspect.signature(method.function).parameters)


def test_the_released_names_of_the_methods_stay():
    assert api.METHODS == ("becker", "itp", "exact")
    assert all(method_named(name).name == name for name in api.METHODS)


@pytest.mark.parametrize(("demand", "capacity", "q"), [("1", "2.5", 25), ("0.50", "1.00", 10)])
def test_q_counts_the_last_place_that_is_needed(demand, capacity, q):
    assert Instance.from_rows([(0, None, 0, 0), (1, 0, 1, demand)], capacity).capacity == q


def test_improving_may_start_from_two_leaf_and_keeps_four_thirds():
    instance = families.tight_bundles(5)
    solution = solve(instance, iterations=0)
    assert solution.guarantee == "cost <= 4/3 of LB" and solution.cost < solve(instance).cost
    starts = [solve(families.random_tree(60, seed), iterations=0) for seed in range(3)]
    assert "two-leaf" in {start.details["started_from"] for start in starts}
    dear = families.tight_two_leaf(20)
    assert not check(dear, solve(dear, method="two-leaf")) and check(
        dear, solve(dear, iterations=0)
    )
