import re
import subprocess
import sys
from collections import Counter
from decimal import Decimal

import pytest
from hypothesis import given, settings

import treecvrp
from treecvrp import ContractViolation, InputError, Instance
from treecvrp.notation import parse
from treecvrp.schedules import becker
from treecvrp.steps import STEPS, operations
from treecvrp.testing.strategies import instances
from treecvrp_proofs import printed
from treecvrp_spec.instance import traffic

schedules = pytest.mark.parametrize("schedule", ["sweep", "paper"])
FAR = "(9:[(0:9),(8:6),(0:8),(0:9),(0:8)])"
LIGHT = "(4:[(0:[(0:[(0:[(0:7),(0:7),(0:7)]),(0:12),(0:2)]),(0:12),(0:2)]),(3:4),(3:10)])"


@schedules
def test_every_step_is_reached_and_the_theorem_holds(schedule):
    fired, longest = Counter(), Counter()

    @settings(max_examples=400)
    @given(instances())
    def run(instance):
        solution = treecvrp.solve(instance, schedule, record=True)
        assert treecvrp.check(instance, solution)
        working = sum(step.tour_set.cost for step in solution.steps if step.tour_set)
        assert solution.lower_bound <= solution.cost <= working
        assert 3 * working <= 4 * solution.lower_bound
        assert treecvrp.solve(instance, schedule, contracts=False).routes == solution.routes
        fired.update(solution.step_counts)
        for step in solution.steps:
            for node in step.before:
                p = traffic(node.demand, instance.capacity)
                longest[step.rule] = max(longest[step.rule], p)

    run()
    # The sweep unites and splices its way through a 1-branch.
    assert set(STEPS) - set(+fired) == ({"condense"} if schedule == "sweep" else set())
    assert min(longest["root_chain"], longest["sibling_chains"]) >= 5


@schedules
@pytest.mark.parametrize(
    ("rows", "capacity", "cost", "vehicles"),
    [
        ([("r", None, 0, 0)], 5, 0, 0),
        ([("r", None, 0, 12)], 5, 0, 3),
        ([("r", None, 0, 0), ("a", "r", 4, 0), ("b", "a", 1, 0)], 5, 0, 0),
        ([("r", None, 0, 0), ("a", "r", 0, 3), ("b", "a", 0, 3)], 5, 0, 2),
        ([("b", "a", 1, 2), ("a", "r", 4, 3), ("r", None, 0, 0)], 1, 44, 5),
        ([("r", None, 0, 0), ("a", "r", 1, 10**30)], 3, 2 * (10**30 // 3 + 1), 10**30 // 3 + 1),
        ([("r", None, 0, 0), ("a", "r", "0.1", "0.1"), ("b", "a", 0.2, 0.2)], 0.3, "0.6", 1),
    ],
)
def test_edge_cases(schedule, rows, capacity, cost, vehicles):
    instance = Instance.from_rows(rows, capacity)
    solution = treecvrp.solve(instance, schedule)
    assert solution.cost == solution.lower_bound == Decimal(cost)
    assert solution.vehicles == vehicles
    assert treecvrp.check(instance, solution.to_dict())


@pytest.mark.parametrize("shape", ["path", "star"])
def test_a_hundred_thousand_deep_or_wide(shape):
    n = 100_000
    rows = [(v, v - 1 if shape == "path" else 0, 1, 1) for v in range(1, n + 1)]
    instance = Instance.from_rows([(0, None, 0, 0), *rows], n)
    solution = treecvrp.solve(instance, contracts=shape == "path")
    assert (solution.cost, solution.vehicles) == (2 * n, 1)


def test_one_very_long_chain():
    p, capacity = 3000, 10_000
    text = "(1:[" * (p - 1) + "(1:5001)" + ",(1:5000),(0:5001)])" * (p - 1)
    solution = treecvrp.solve(parse(text, capacity))
    assert (solution.step_counts["root_chain"], solution.vehicles) == (1, p)


@schedules
@pytest.mark.parametrize(
    ("text", "capacity", "bound"),
    [
        (FAR, 10, 88),
        (LIGHT, 13, 52),
        ("(4:[(0:3),(0:3),(3:3),(3:3)])", 4, 36),
        ("(1:[(1:6),(1:6),(1:6),(1:1)])", 10, 12),
        ("(9:[(1:6),(1:7),(1:7),(1:9)])", 10, 62),
    ],
)
def test_the_witnesses_are_within_the_bound_once_repaired(schedule, text, capacity, bound):
    solution = treecvrp.solve(parse(text, capacity), schedule)
    assert solution.lower_bound == bound
    assert 3 * solution.cost <= 4 * bound


def test_the_witnesses_break_the_printed_rules():
    assert printed.solve_with_printed_far_case(parse(FAR, 10)).cost == 120
    assert printed.solve_with_printed_slide(parse(LIGHT, 13)).cost == 70
    stalled = printed.solve_with_printed_slide(parse(LIGHT, 13), goes_on=False)
    assert {fault.kind for fault in stalled.verdict.faults} == {"demand-unmet"}


def test_unchecked_skips_step_contracts_for_that_call_only(monkeypatch):
    instance = parse("(1:2),(1:3)", 10)
    monkeypatch.setattr(operations, "same_lower_bound", lambda *_: False)
    assert treecvrp.solve(instance, contracts=False).cost == 4
    with pytest.raises(ContractViolation, match="unite: postcondition failed: LB is unchanged"):
        treecvrp.solve(instance)


def test_the_final_check_runs_unchecked_and_saves_a_reproducer(monkeypatch, cli, root, tmp_path):
    monkeypatch.setattr(becker, "routes_of", lambda _: [])
    monkeypatch.chdir(tmp_path)
    village = root / "examples" / "village.csv"
    status, _, err = cli("solve", village, "--capacity", 10, "--unchecked")
    (saved,) = tmp_path.glob("treecvrp-reproducer-*.json")
    assert status == 3
    assert saved.name in err
    assert treecvrp.read(saved) == treecvrp.read(village, capacity=10)


def test_contracts_stay_on_under_optimisation():
    code = "from treecvrp.steps.normalise import hang; hang(1, 0, 0, 5)"
    done = subprocess.run([sys.executable, "-O", "-c", code], capture_output=True, text=True)
    assert "hang: precondition failed" in done.stderr


def test_silenced_contracts_are_noticed(monkeypatch):
    monkeypatch.setattr("icontract._checkers._assert_postconditions", lambda **_: None)
    with pytest.raises(ContractViolation, match="switched off"):
        treecvrp.solve(parse("(1:1)", 2))


@pytest.mark.parametrize("text", ["(1:", "(1:[(1:2)", "(1:2)])"])
def test_bad_notation_is_refused(text):
    with pytest.raises(InputError, match="character"):
        parse(text, 5)


def test_solve_then_check_on_the_command_line(cli, root, tmp_path):
    village, saved = root / "examples" / "village.csv", tmp_path / "tours.json"
    status, out, _ = cli("solve", village, "--capacity", 10, "-o", saved)
    assert status == 0
    assert re.search(r"^LB +134 *$", out, re.MULTILINE)
    assert cli("check", village, saved, "--capacity", 10).status == 0
    assert cli("check", village, saved, "--capacity", 9).status == 1


def test_real_trees_give_their_listed_bounds(real_trees):
    sections = (real_trees / "SOURCES.md").read_text().split("\n## ")
    listed = [
        (section.split()[0], int(capacity), int(bound))
        for section in sections
        for capacity, bound in re.findall(r"Q=(\d+) \(.*?LB=(\d+)\)", section)
    ]
    assert len(listed) == 2 * len(list(real_trees.glob("*.csv")))
    for name, capacity, bound in listed:
        instance = treecvrp.read(real_trees / name, capacity=capacity)
        size = len(instance.ids)
        for schedule in ["sweep", "paper"] if size <= 200 else ["sweep"]:
            solution = treecvrp.solve(instance, schedule, contracts=size < 10_000)
            assert solution.lower_bound == bound
            assert treecvrp.check(instance, solution.to_dict())
