"""`treecvrp.testing`: the search, the shrinker and the assertion, with no child process."""

import sys
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import pytest

import treecvrp
from treecvrp import families, testing
from treecvrp.notation import parse
from treecvrp.testing import assert_conforms, large, strategies
from treecvrp.testing.corpus import TOPICS, corpus, corpus_without
from treecvrp.testing.judging import Failure, Trial, judge_answer
from treecvrp.testing.search import Plan, full_plan, search
from treecvrp.testing.shrinking import as_read, shrink
from treecvrp_spec.instance import is_valid, lower_bound
from wrong_solvers import SOLVERS


@pytest.fixture(autouse=True)
def smaller_large_trees(monkeypatch):
    monkeypatch.setattr(large, "SIZES", (240, 1200))


def ours(instance):
    return treecvrp.solve(instance, contracts=False)


def judge_of(solver):
    return lambda instance: judge_answer(instance, solver(instance), feasible_only=False)


def generated(seed, count, skip=(), solver=ours):
    """The instances that the search puts to a solver, and its outcome."""
    asked = []
    plan = Plan([], full_plan(seed, skip).guide, examples=count)
    return asked, search(judge_of(lambda tree: asked.append(tree) or solver(tree)), plan)


@pytest.mark.parametrize(
    ("name", "kind", "most_vertices"),
    [
        ("printed-far-case", "over-bound", 6),
        ("printed-slide", "over-bound", 11),
        ("overloader", "overload", 1),
        ("drops-depot-demand", "demand-unmet", 1),
        ("uses-floats", "wrong-cost", 3),
        ("reads-doubles", "demand-unmet", 1),
        ("tour-partitioning", "over-bound", 5),
    ],
)
def test_a_wrong_solver_gets_a_small_instance_to_paste(name, kind, most_vertices):
    with pytest.raises(AssertionError, match=f"^{kind}: ") as caught:
        assert_conforms(SOLVERS[name], examples=0)
    code = str(caught.value).splitlines()[-1]
    instance = eval(code, {"Instance": treecvrp.Instance, "Decimal": Decimal})
    assert len(instance.ids) <= most_vertices
    assert treecvrp.check(instance, SOLVERS[name](instance)).problems[0].kind == kind


def test_our_paper_schedule_passes():
    outcome = assert_conforms(
        lambda instance: treecvrp.solve(instance, "paper", False), examples=10, skip=large.SHAPES
    )
    assert (outcome.generated_passed, outcome.warnings) == (10, [])
    assert outcome.worst.name.startswith("generated")
    assert Fraction(5, 4) < outcome.worst.answer.ratio <= Fraction(4, 3)


def test_what_is_waived_is_not_held_against_a_solver():
    assert_conforms(SOLVERS["tour-partitioning"], examples=0, feasible_only=True)
    assert_conforms(SOLVERS["reads-doubles"], examples=0, skip=["large"])


@pytest.mark.parametrize(
    ("skip", "number_bits", "sum_bits"),
    [((), 63, 63), (("large",), 31, 53), (("large", "sums-32", "decimals"), 31, 31)],
)
def test_numbers_keep_to_the_limits_that_the_page_states(skip, number_bits, sum_bits):
    asked, outcome = generated(0, 80, skip)
    assert outcome.counterexample is None and max(len(tree.ids) for tree in asked) <= 200
    assert any(tree.demand_places for tree in asked) == ("decimals" not in skip)
    for tree in asked + [case.instance for case in corpus_without(skip)]:
        assert is_valid(tree) and tree == as_read(tree)
        assert max(*tree.length, *tree.demand, tree.capacity) < 2**number_bits
        sums = sum(tree.length), sum(tree.demand) + tree.capacity, lower_bound(tree) * 4 // 3
        assert 4 * max(sums) < 2**sum_bits
        assert "decimals" not in skip or tree.length_places == tree.demand_places == 0


@pytest.mark.parametrize("topic", large.SHAPES)
def test_the_largest_trees_keep_to_32_bits(topic):
    tree = testing.large_tree(topic, 150_000)
    assert 4 * (lower_bound(tree) * 4 // 3) < 2**31


def test_ids_follow_the_tree_only_if_that_topic_is_skipped():
    for skip, in_order in (((), False), (["ids"], True)):
        assert all(tree.ids[0] == "depot" for tree in generated(0, 30, skip)[0]) == in_order


def test_every_topic_has_instances():
    topics = {case.topic for case in corpus()} | {next(cases).topic for cases in large.ladders(())}
    assert topics == {None, *TOPICS}


def test_a_recursive_solver_fails_on_a_deep_tree_unless_that_is_skipped(monkeypatch):
    def solver(instance):
        def depth(v):
            return v and 1 + depth(instance.parent[v])

        depth(len(instance.ids) - 1)
        return ours(instance)

    monkeypatch.setattr("treecvrp.testing.assertion._PATIENCE_SECONDS", 600)
    monkeypatch.setattr(large, "SIZES", (2 * sys.getrecursionlimit(),))
    with pytest.raises(AssertionError, match=r"(?s)RecursionError.*large_tree\('deep', "):
        assert_conforms(solver, examples=0)
    outcome = assert_conforms(solver, examples=0, skip=["deep"])
    assert list(outcome.largest_passed) == ["wide", "huge"]


def test_a_time_out_on_a_large_tree_is_a_note_unless_speed_is_required():
    def judge(instance):
        return Trial(Failure("hang", "")) if len(instance.ids) > 1000 else judge_of(ours)(instance)

    outcome = search(judge, Plan([], ladders=large.ladders(())))
    assert outcome.counterexample is None and "deep-1200 timed out" in outcome.notes[0]
    assert outcome.largest_passed == dict.fromkeys(large.SHAPES, 241)
    found = search(judge, Plan([], ladders=large.ladders(()), require_speed=True)).counterexample
    assert (found.found_on.name, found.failure.kind) == ("deep-1200", "slow")


def test_a_slow_function_is_given_no_larger_tree(monkeypatch):
    monkeypatch.setattr("treecvrp.testing.assertion._PATIENCE_SECONDS", -1)
    outcome = assert_conforms(ours, examples=0)
    assert set(outcome.largest_passed.values()) == {241} and len(outcome.notes) == 3


def test_an_exception_is_the_cause_of_the_failure():
    with pytest.raises(AssertionError, match="ZeroDivisionError") as caught:
        assert_conforms(lambda instance: 1 // 0, examples=0)
    assert isinstance(caught.value.__cause__, ZeroDivisionError)


def test_a_solver_that_exits_has_crashed():
    with pytest.raises(AssertionError, match="SystemExit"):
        assert_conforms(lambda instance: sys.exit(0), examples=0)


def test_a_fault_that_the_corpus_misses_is_found_among_the_generated():
    def solver(instance):
        return {"tours": []} if instance.capacity == 120 else ours(instance)

    with pytest.raises(AssertionError, match=r"(?s)Found on generated-.*0, 1\)\], capacity=120"):
        assert_conforms(solver)


def test_the_search_finds_a_loss_that_its_instances_dilute():
    asked, outcome = generated(0, 50, solver=SOLVERS["tour-partitioning"])
    assert outcome.counterexample.failure.kind == "over-bound"
    assert outcome.generated_passed > 0 and len(asked[-1].ids) <= 41


def test_the_seed_fixes_the_search():
    first, again, other = (generated(seed, 10)[0] for seed in (1, 1, 2))
    assert first == again != other
    assert len(set(first)) == 10


def test_a_spent_budget_stops_generating_and_shrinking_but_not_the_corpus():
    plan = replace(full_plan(0, ()), budget=0, shrink_budget=0)
    outcome = search(judge_of(ours), plan)
    assert (outcome.cases_passed, outcome.generated_passed) == (len(corpus()), 0)
    assert "no generated instance" in outcome.warnings[0]
    found = search(lambda _: Trial(Failure("crash", "")), plan).counterexample
    assert found.instance == corpus()[0].instance and not found.fully_shrunk


def test_a_slow_starter_has_its_whole_budget_after_the_corpus_and_a_warning(monkeypatch):
    calls = []
    monkeypatch.setattr("treecvrp.testing.search.monotonic", lambda: 2 * len(calls))
    judge = judge_of(lambda instance: calls.append(instance) or ours(instance))
    outcome = search(judge, replace(full_plan(0, large.SHAPES), budget=10))
    assert outcome.generated_passed == 5 and "after 5 generated" in outcome.warnings[0]


def test_shrinking_keeps_to_one_kind_of_failure():
    def judge(instance):
        kind = "crash" if len(instance.ids) < 4 else "overload"
        return Trial(Failure(kind, ""), output=repr(instance).encode())

    found = search(judge, Plan(corpus()[1:], shrink_budget=60)).counterexample
    assert (found.failure.kind, len(found.instance.ids)) == ("overload", 4)
    assert found.trial.output.decode() == repr(found.instance)


def test_what_a_live_process_remembers_does_not_shrink_a_failure_away():
    def afresh(instance):
        return Trial(Failure("crash", "")) if len(instance.ids) > 3 else judge_of(ours)(instance)

    plan = Plan(corpus()[1:], shrink_budget=60)
    found = search(lambda _: Trial(Failure("crash", "")), plan, afresh).counterexample
    assert (len(found.instance.ids), found.repeats, found.fully_shrunk) == (4, True, True)


def test_a_failure_of_size_is_shrunk_only_roughly():
    asked = []
    tree = shrink(testing.large_tree("deep", 6000), lambda t: asked.append(t) or len(t.ids) > 1000)
    assert 1000 < len(tree.ids) < 1400 and len(asked) < 100


def test_shrinking_finds_a_threshold_and_asks_nothing_twice():
    asked = []

    def fails(instance):
        asked.append(instance)
        return any(w >= 17 and d >= 50 for _, _, w, d in instance.rows())

    assert shrink(families.random_tree(200), fails) == parse("(17:50)", 1)
    assert len(asked) == len(set(asked))


def test_the_strategies_are_exported():
    assert testing.instances is strategies.instances
    assert all(callable(getattr(testing, name)) for name in testing.__all__)


def test_only_the_strategies_need_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "hypothesis", None)
    with pytest.raises(treecvrp.InputError, match=r"\[testing\]"):
        testing.instances()
    assert assert_conforms(ours, examples=2).generated_passed == 2
