"""The translated solver, steps, conditions and checker return in Coq what they do in CPython."""

import inspect
from copy import copy

import pytest
from in_coq import case, disagreements, needs_coq

from treecvrp import families
from treecvrp.bounds.heavy import best_prices
from treecvrp.schedules.becker import approximate, find_routes, no_progress
from treecvrp.steps import STEPS
from treecvrp.testing.corpus import corpus
from treecvrp_proofs.kernel.translator import translate
from treecvrp_spec import checker, safety, structure
from treecvrp_spec.heavy import heavy_bound
from treecvrp_spec.instance import is_valid
from treecvrp_spec.tree import Branch

pytestmark = needs_coq

INSTANCES = [
    *(instance for _, instance, _ in corpus() if len(instance.ids) <= 25),
    *(families.random_tree(30, seed, 12) for seed in range(4)),
]


@pytest.fixture
def check(tmp_path):
    def agree(cases):
        assert disagreements(tmp_path, translate().gallina, list(dict.fromkeys(cases))) == []

    return agree


def test_whole_runs_that_reach_every_step_of_the_sweep(check):
    """The result includes the run, so its count of calls is compared with `Run.counts` too."""
    counts = [approximate(instance).step_counts for instance in INSTANCES]
    assert {rule for count in counts for rule in count if count[rule]} == set(STEPS) - {"condense"}
    check(case(find_routes, instance, True, False, no_progress) for instance in INSTANCES)


def test_each_step_and_its_conditions(check):
    calls = {rule: [] for rule in STEPS}
    for instance in INSTANCES:
        for step in approximate(instance, "paper", record=True).steps:
            calls[step.rule].append(step.arguments)
    calls["cascade"] = [(chain, 3, capacity) for chain, capacity in calls["root_chain"]]
    assert all(calls.values())
    cases = [case(inspect.unwrap(STEPS[rule]), *row) for rule in STEPS for row in calls[rule][:4]]

    for branch, *_, q in [*calls["unzip"][:3], *calls["root_chain"][:4], *calls["condense"][:2]]:
        cases += [case(*row) for row in _conditions(branch, q)]
    check(cases)


def _conditions(branch: Branch, q):
    children, last = branch.children, branch.children[-1]
    yield from ((f, branch) for f in (safety.can_prune, safety.can_splice, safety.is_pruned))
    yield from ((f, branch, q) for f in (safety.can_peel, safety.can_unzip, safety.is_one_branch))
    yield from ((f, children[0], last, q) for f in (safety.can_unite, safety.can_slide))
    for function in (safety.can_group, structure.are_light_leaves, structure.exceed_two_loads):
        yield function, children, q
    yield safety.has_demand, last.length
    yield structure.is_chain, branch, q
    for depth in (0, 50):
        yield structure.is_near, children, depth
        yield structure.is_long_chain, branch, depth, q
        yield structure.are_long_chains, (branch, last), depth, q
        if level := structure.label(children):
            yield structure.is_short, level, depth
            yield structure.is_ranked, level
            yield structure.is_chain_level, level, q


def test_the_heavy_bound_at_good_wild_and_missing_prices(check):
    cases = []
    for instance in (families.tight(2), *INSTANCES[-2:]):
        wild = tuple((-7) ** (v % 5) for v in range(len(instance.ids)))
        cases += [case(heavy_bound, instance, p) for p in (best_prices(instance), wild, wild[1:])]
    check(cases)


def test_the_checker_on_right_and_wrong_input(check):
    cases, kinds = [], set()
    for instance in (*INSTANCES[:4], INSTANCES[-1]):
        (count, ((v, amount), *others)), *rest = approximate(instance).routes
        for first in (
            (count, ((v, amount), *others)),
            (0, ((v, amount),)),
            (count, ((v, -1), ("elsewhere", 1), (len(instance.ids) - 1, 0))),
            (900, ((v, instance.capacity + 1),)),
        ):
            verdict = checker.judge(instance, [first, *rest])
            kinds |= {fault.kind for fault in verdict.faults}
            cases.append(case(checker.judge, instance, [first, *rest]))
            cases += [case(f, verdict) for f in (checker.is_feasible, checker.is_within_bound)]
            cases += [
                case(checker.confirms, verdict, verdict.cost + more, verdict.lower_bound)
                for more in (-1, 0, 10**9)
            ]
        cases.append(case(checker.judge, instance, [(1, ((len(instance.ids), 1),))]))
    assert len(kinds) == 6

    valid = INSTANCES[1]
    for change in (
        {},
        {"capacity": 0},
        {"capacity": True},
        {"ids": ()},
        {"length": list(valid.length)},
        {"demand": (-1, *valid.demand[1:])},
        {"parent": (-1, 0, 0, 1, *valid.parent[4:])},
    ):
        forced = copy(valid)  # the constructor would refuse it
        vars(forced).update(change)
        assert is_valid(forced) == (not change)
        cases.append(case(is_valid, forced))
    check(cases)
