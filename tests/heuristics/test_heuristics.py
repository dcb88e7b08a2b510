from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import treecvrp
from treecvrp.errors import ContractViolation, InputError
from treecvrp.heuristics import itp
from treecvrp.heuristics.improve import improve
from treecvrp.heuristics.search import Search
from treecvrp.heuristics.window import Window
from treecvrp.notation import parse
from treecvrp.schedules.becker import approximate
from treecvrp.testing.strategies import instances
from treecvrp_spec.checker import judge
from treecvrp_spec.instance import Metric


def random_tree(size, capacity, demands, seed=1):
    rng = Random(seed)
    rows = [(0, None, 0, 0)]
    for v in range(1, size):
        rows.append((v, rng.randrange(v // 2, v), rng.randint(1, 30), rng.randint(*demands)))
    return treecvrp.Instance.from_rows(rows, capacity)


@pytest.fixture(scope="module")
def start():
    return approximate(random_tree(150, 100, (51, 90)), contracts=False)


@given(instances())
def test_partition_is_the_best_of_all_offsets(instance):
    verdicts = [judge(instance, itp.cut(instance, s)) for s in range(instance.capacity)]
    assert not any(verdict.faults for verdict in verdicts)
    assert itp.partition(instance).verdict.cost == min(verdict.cost for verdict in verdicts)


def test_partition_is_held_to_its_own_bound(monkeypatch):
    one_unit_each = [(10, [(1, 1)])]
    monkeypatch.setattr(itp, "cut", lambda instance, offset: one_unit_each)
    with pytest.raises(ContractViolation, match="2 - 1/Q"):
        itp.partition(parse("(5:10)", 10))


def test_huge_demands_and_lengths_are_counted_not_listed():
    far, big = 10**350, 10**30 + 4
    rows = [("r", None, 0, big), ("hub", "r", far, 0)]
    rows += [(f"v{i}", "hub", far + i, big) for i in range(5)]
    instance = treecvrp.Instance.from_rows(rows, 10)
    result = improve(instance, approximate(instance), None, iterations=200)
    assert result.details["iterations"] == 200
    assert len(itp.partition(instance).routes) < 20 and len(result.routes) < 40
    assert treecvrp.check(instance, result)


@settings(max_examples=60)
@given(instances(), st.integers(0, 9))
def test_improving_beats_or_ties_both_starts(instance, seed):
    first = approximate(instance, contracts=False)
    result = improve(instance, first, None, seed, 120)
    assert treecvrp.check(instance, result)
    assert result.cost <= min(first.cost, itp.partition(instance).cost)
    assert (result.details["stopped_by"] == "LB") == (result.ratio == 1)


def test_the_search_stops_at_the_heavy_vehicle_bound_and_reports_the_gap(monkeypatch):
    instance = parse(f"(1:[{'(5:7)' * 7}])", 12)
    poor = treecvrp.Solution.checked(
        instance, [(7, [(v, 1)]) for v in range(2, 9)], method="test", guarantee="none"
    )
    # Two-leaf is optimal here, and would leave the search nothing to do.
    monkeypatch.setattr("treecvrp.heuristics.improve.two_leaf", lambda *_, **__: poor)
    before, after = (improve(instance, poor, None, iterations=n).details for n in (0, 10**6))
    assert before["gap"] == before["start_cost"] - 84 > 0 and not before["optimal"]
    assert (after["stopped_by"], after["gap"], after["optimal"]) == ("bound", 0, True)
    assert after["optimum_at_least"] == 84 and 0 < after["iterations"] < 1000


@pytest.mark.parametrize("seed", range(5))
def test_a_window_prices_moves_as_the_checker_does_despite_fixed_stops(seed):
    instance, rng = random_tree(120, 70, (1, 5), seed), Random(seed)
    first = itp.partition(instance)
    tours = [dict(stops) for _, stops in first.routes]
    window = Window(Metric(instance), 70, tours, set(rng.sample(range(1, 120), 95)), rng)
    costs = [first.verdict.cost]
    for _ in range(150):
        costs.append(costs[-1] + 2 * window.move(200, branches=bool(rng.getrandbits(1))))
        verdict = judge(instance, [(1, sorted(stops.items())) for stops in window.tours()])
        assert (verdict.cost, verdict.faults) == (costs[-1], ())
    assert len(set(costs)) > 1


def test_the_reported_iterations_reproduce_a_timed_run(start):
    timed = improve(start.instance, start, 0.2, seed=3)
    again = improve(start.instance, start, None, 3, timed.details["iterations"])
    assert again.routes == timed.routes


def test_the_seed_decides_the_search(start):
    a, b, c = (improve(start.instance, start, None, seed, 300) for seed in (1, 1, 2))
    assert a.routes == b.routes != c.routes
    assert a.details["stopped_by"] == "iterations"


@pytest.mark.parametrize(
    ("owner", "name", "calls"), [(Window, "_deliver", 3000), (Search, "_excess", 2)]
)
def test_an_interrupt_returns_the_best_so_far(start, monkeypatch, owner, name, calls):
    original, left = getattr(owner, name), iter(range(calls, -1, -1))

    def interrupted(*arguments):
        if not next(left):
            raise KeyboardInterrupt
        return original(*arguments)

    monkeypatch.setattr(owner, name, interrupted)
    result = improve(start.instance, start, None, iterations=10**6)
    assert result.details["stopped_by"] == "interrupt"
    assert result.cost < result.details["start_cost"]
    assert treecvrp.check(start.instance, result)


@pytest.mark.parametrize("limits", [(None, None), (-1, None), (float("nan"), None), (1, -1)])
def test_a_bad_limit_is_refused(start, limits):
    with pytest.raises(InputError):
        improve(start.instance, start, limits[0], iterations=limits[1])


@pytest.mark.parametrize(
    ("name", "capacity"), [("cvrplib_A-n32-k5_mst", 25), ("sdvrp_S51D6_mst", 160)]
)
def test_small_real_trees_are_solved_to_their_lower_bound(real_trees, name, capacity):
    instance = treecvrp.read(real_trees / f"{name}.csv", capacity=capacity)
    result = improve(instance, approximate(instance), None, iterations=50_000)
    assert result.ratio == 1
    assert result.details["iterations"] < 50_000
