import itertools
import json
import random
from collections import Counter
from fractions import Fraction

import pytest
from certificates import DECIMALS, records_of, replayed, run_of, step
from hypothesis import given, settings
from hypothesis import strategies as st

import treecvrp
from treecvrp import InputError, Instance
from treecvrp.families import random_tree
from treecvrp.formats.json_text import dumps
from treecvrp.notation import parse
from treecvrp.testing.strategies import instances
from treecvrp_spec.replay import apply_step
from treecvrp_spec.replay.state import Tree, subtree


def solution(*tours):
    """Each tour is a {node: amount} dictionary, or a (count, dictionary) pair."""
    pairs = [tour if isinstance(tour, tuple) else (1, tour) for tour in tours]
    return {
        "tours": [
            {"count": n, "deliveries": [{"node": v, "amount": a} for v, a in tour.items()]}
            for n, tour in pairs
        ]
    }


def assigned_at_random(instance, records, draw):
    """Each stop takes any units from the heap of clients' units that its vertex stands for."""
    heaps = {v: [v] * d for v, d in zip(instance.ids, instance.demand, strict=True)}
    tree, tours = Tree(instance), []
    for record in records[1:-1]:
        first = record["operands"][0]
        if record["rule"] in ("unite", "condense"):
            merged = [v.name for top in record["operands"] for v in subtree(tree.find(top))]
            heaps[first] = [unit for v in merged for unit in heaps.pop(v, [])]
        elif record["rule"] == "hang":
            heaps[record["new"]] = heaps.pop(first)
        apply_step(tree, record, instance)
        for tour in record.get("tours", []):
            for _ in range(tour["count"]):
                units = []
                for stop in tour["deliveries"]:
                    draw.shuffle(heap := heaps[stop["node"]])
                    units += [heap.pop() for _ in range(stop["amount"])]
                tours.append(Counter(sorted(units, key=instance.index.get)))
    draw.shuffle(tours)
    return tours


@settings(max_examples=50)
@given(instances(), st.sampled_from(["sweep", "paper"]))
def test_our_solutions_are_their_runs(instance, schedule):
    ours = treecvrp.solve(instance, schedule, contracts=False)
    result = replayed(instance, records_of(instance, schedule), solution=ours)
    assert result.valid and result.reason.endswith("the solution is the run's")


def test_any_assignment_in_any_order_of_tours_is_accepted():
    unlike_ours = 0
    for seed in range(40):
        draw = random.Random(seed)
        rows = [(0, None, 0, draw.randint(0, 12)), (1, 0, 40, 0)]
        for v in range(2, 40):
            parent = draw.randrange(1, min(v, 3) if v % 3 else v)
            rows.append((v, parent, draw.randint(0, 5), draw.choice([0, 2, 3, 4, 4, 4, 7, 23])))
        instance = Instance.from_rows(rows, 10)
        records = records_of(instance)
        tours = assigned_at_random(instance, records, draw)
        assert replayed(instance, records, solution=solution(*tours)).valid
        ours = [dict(t.deliveries) for t in treecvrp.solve(instance, contracts=False).tours]
        unlike_ours += any(tour not in ours for tour in tours)
    assert unlike_ours >= 20


def test_exactly_the_assignments_are_accepted_among_all_feasible_solutions():
    """v2 and v3 are united and served in part; what is left of them is then united with v6."""
    instance = parse("(9:[(0:1),(0:2),(0:3),(0:3),(0:1)])", 4)
    steps = [step("unite", "v2 v3"), step("three_leaves_far", "v2 v4 v5", {"v4": 3, "v2": 1})]
    steps += [step("unite", "v2 v6"), step("unzip", "v1")]
    steps += [step("root_branch", "v2", {"v2": 3}), step("root_branch", "v5", {"v5": 3})]
    records, clients = run_of(instance, steps, 54), instance.ids[2:]
    splits = [
        [s for s in itertools.product(range(d + 1), repeat=3) if sum(s) == d]
        for d in instance.demand[2:]
    ]
    feasible = {
        tuple(sorted(loads))
        for choice in itertools.product(*splits)
        if max(map(sum, loads := list(zip(*choice, strict=True)))) <= 4
    }
    accepted = {
        loads
        for loads in feasible
        if replayed(
            instance,
            records,
            solution=solution(*(dict(zip(clients, tour, strict=True)) for tour in loads)),
        )
    }
    assert len(feasible) > 200
    assert accepted == {
        ((0, 0, 0, 3, 0), (0, 2, 0, 0, 1), (1, 0, 3, 0, 0)),
        ((0, 0, 0, 3, 0), (0, 1, 3, 0, 0), (1, 1, 0, 0, 1)),
    }


def test_counts_may_be_split_or_joined_however_large():
    many = 10**30
    instance = parse(f"(1:{10 * many})", 10)
    peels = [step("peel", "v1") | solution((count, {"v1": 10})) for count in (many - 5, 2, 3)]
    records = run_of(instance, peels, 2 * many)
    for counts in ([many], [1, many - 2, 1]):
        assert replayed(instance, records, solution=solution(*((n, {"v1": 10}) for n in counts)))
    halved = solution((many - 1, {"v1": 10}), (2, {"v1": 5}))
    assert "step 3 (peel), tour 1" in replayed(instance, records, solution=halved).reason


def test_amounts_may_be_finer_than_the_instances():
    instance = parse("(9:[(0:1),(0:2),(0:3),(0:3)])", 4)
    steps = [step("unite", "v2 v3"), step("three_leaves_far", "v2 v4 v5", {"v4": 3, "v2": 1})]
    half = Fraction(1, 2)
    shared = solution({"v2": half, "v3": half, "v4": 3})
    assert replayed(instance, run_of(instance, steps)[:-1], partial=True, solution=shared)
    assert replayed(DECIMALS, records_of(DECIMALS), solution=treecvrp.solve(DECIMALS))


def test_certified_tours_cost_no_more_only_in_depth_first_order():
    instance = parse("(7:[(0:2),(0:3)]),(1:4)", 10)
    working = {"v2": 2, "v4": 4, "v3": 3}
    records = run_of(instance, [step("slide", "v1 v4"), step("root_branch", "v1", working)], 16)
    as_driven = replayed(instance, records, solution=solution(working))
    assert (as_driven.valid, as_driven.finished, as_driven.line) == (False, True, None)
    assert "costs 30, over the run's 16" in as_driven.reason
    assert replayed(instance, records, solution=solution(dict(sorted(working.items()))))


def test_another_solution_is_not_the_runs_even_if_it_is_better():
    instance = random_tree(30, seed=2)
    better = treecvrp.solve(instance, iterations=300)
    result = replayed(instance, records_of(instance), solution=better)
    assert better.cost < result.cost and not result and "the solution lacks" in result.reason


def test_an_unfinished_run_takes_only_the_tours_so_far():
    instance = parse("(1:4),(1:8)", 10)
    header, first, second, end = run_of(
        instance, [step("root_branch", v, {v: d}) for v, d in (("v1", 4), ("v2", 8))], 4
    )

    def verdict(records, *tours):
        return replayed(instance, records, partial=True, solution=solution(*tours))

    assert verdict([header, first], {"v1": 4})
    assert (
        "tour 2 has a vehicle that no step" in verdict([header, first], {"v1": 4}, {"v2": 8}).reason
    )
    assert "lacks 1 of the 1" in verdict([header, first]).reason
    assert "not in the instance" in verdict([header, first], {"v1": 4, "v9": 0}).reason
    assert "receives 0" in verdict([header, first, second, end], {"v1": 4}).reason
    with pytest.raises(InputError, match="tours"):
        replayed(instance, [header], partial=True, solution={})


@pytest.mark.parametrize("name", ["tours.json", "tours.csv", "tours.sol"])
def test_at_the_command_line(cli, root, tmp_path, name):
    village = (root / "examples/village.csv", "--capacity", 10)
    tours, run, other = tmp_path / name, tmp_path / "run.jsonl", tmp_path / "other.json"
    assert cli("solve", *village, "-o", tours, "--certificate", run).status == 0
    assert cli("replay", *village, run, "--solution", tours).status == 0
    assert cli("solve", *village, "--method", "itp", "-o", other).status == 0
    wrong = cli("replay", *village, run, "--solution", other, "--json")
    assert wrong.status == 1 and "not the run's" in json.loads(wrong.out)["reason"]
    for text in (dumps({"tours": 7}), "null", "[]"):
        other.write_text(text)
        malformed = cli("replay", *village, run, "--solution", other)
        assert malformed.status == 2 and "other.json" in malformed.err
