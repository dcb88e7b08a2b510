"""`treecvrp.testing`: the search, the shrinker and the assertion, with no child process."""

import sys
from decimal import Decimal
from itertools import islice

import pytest

import treecvrp
from treecvrp import families, testing
from treecvrp.notation import parse
from treecvrp.testing import assert_conforms, strategies
from treecvrp.testing.corpus import corpus
from treecvrp.testing.sampling import generated
from treecvrp.testing.search import Failure, corpus_without, search
from treecvrp.testing.shrinking import shrink
from wrong_solvers import SOLVERS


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
    assert_conforms(lambda instance: treecvrp.solve(instance, "paper", False), examples=30)


def test_what_is_waived_is_not_held_against_a_solver():
    assert_conforms(SOLVERS["tour-partitioning"], examples=0, feasible_only=True)
    assert_conforms(SOLVERS["reads-doubles"], examples=0, skip=["large"])


def test_without_the_topics_every_number_is_a_small_integer():
    for _, instance, _ in corpus_without(["decimals", "large"]):
        assert instance.length_places == instance.demand_places == 0
        assert max(*instance.length, *instance.demand, instance.capacity) < 2**31


def test_an_exception_is_the_cause_of_the_failure():
    with pytest.raises(AssertionError, match="ZeroDivisionError") as caught:
        assert_conforms(lambda instance: 1 // 0, examples=0)
    assert isinstance(caught.value.__cause__, ZeroDivisionError)


def test_a_fault_that_the_corpus_misses_is_found_among_the_generated():
    def solver(instance):
        return (
            {"tours": []} if instance.capacity == 18 else treecvrp.solve(instance, "sweep", False)
        )

    with pytest.raises(AssertionError, match=r"(?s)Found on generated-.*0, 1\)\], capacity=18"):
        assert_conforms(solver)


def test_the_seed_fixes_the_stream():
    first, again, other = (list(islice(generated(seed), 20)) for seed in (1, 1, 2))
    assert first == again != other
    assert len(set(first)) == 20


def test_a_spent_budget_stops_generating_and_shrinking_but_not_the_corpus():
    limits = {"examples": None, "budget": 0, "shrink_budget": 0}
    outcome = search(lambda _: None, corpus(), [families.star(1)], **limits)
    assert (outcome.cases_passed, outcome.generated_passed) == (len(corpus()), 0)
    found = search(lambda _: Failure("crash", ""), corpus(), (), **limits).counterexample
    assert found.instance == corpus()[0].instance and not found.fully_shrunk


def test_shrinking_keeps_to_one_kind_of_failure():
    def judge(instance):
        return Failure("crash" if len(instance.ids) < 4 else "overload", "")

    limits = {"examples": 0, "budget": 0, "shrink_budget": 60}
    found = search(judge, corpus()[1:], (), **limits).counterexample
    assert (found.failure.kind, len(found.instance.ids)) == ("overload", 4)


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


def test_the_missing_extra_is_named(monkeypatch, cli):
    monkeypatch.setitem(sys.modules, "hypothesis", None)
    for use in (lambda: testing.instances, lambda: assert_conforms(treecvrp.solve)):
        with pytest.raises(treecvrp.InputError, match=r"\[testing\]"):
            use()
    status, _, err = cli("conform", "--", "true")
    assert status == 2 and "[testing]" in err
