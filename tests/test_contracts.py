"""A run calls the contracts by position. They must be icontract's own, all of them, in order."""

import functools

import icontract
import pytest

from treecvrp.contracts import ensure, positional, postconditions, preconditions, require
from treecvrp.errors import ContractViolation
from treecvrp.notation import parse
from treecvrp.schedules.run import Run
from treecvrp.schedules.sweep import sweep
from treecvrp.steps import STEPS
from treecvrp_spec.tree import Leaf


@require(lambda high, low: low < high, "ordered")
@require(lambda low: low >= 0, "not negative")
@ensure(lambda result, high: result < high, "below")
@ensure(lambda result: result != 3, "not three")
def gap(low, high, extra=0):
    return high - low + extra


def outcome(function, *arguments, **keywords):
    try:
        return function(*arguments, **keywords)
    except ContractViolation as violation:
        return str(violation)


@pytest.mark.parametrize(
    ("arguments", "keywords", "expected"),
    [
        ((1, 5), {}, 4),
        ((-1, -2), {}, "gap: precondition failed: not negative"),
        ((2, 1), {}, "gap: precondition failed: ordered"),
        ((0, 3), {}, "gap: postcondition failed: not three"),
        ((1, 5), {"extra": 1}, "gap: postcondition failed: below"),
        ((2,), {"high": 1}, "gap: precondition failed: ordered"),
    ],
)
def test_the_outcome_is_that_of_icontract(arguments, keywords, expected):
    assert positional(gap) is not gap
    assert outcome(positional(gap), *arguments, **keywords) == expected
    assert outcome(gap, *arguments, **keywords) == expected


def test_another_wrapper_is_not_skipped():
    doubled = functools.wraps(gap)(lambda *arguments: 2 * gap(*arguments))
    assert positional(doubled)(1, 5) == 8


@pytest.mark.parametrize(
    ("error", "raised"), [(None, icontract.ViolationError), (lambda low: KeyError(low), KeyError)]
)
def test_a_contract_written_with_icontract_itself_raises_its_own_error(error, raised):
    @icontract.require(lambda low: low >= 0, error=error)
    def same(low):
        return low

    with pytest.raises(raised):
        positional(same)(-1)


@pytest.mark.parametrize("rule", STEPS)
def test_every_step_has_the_quick_form(rule):
    assert positional(STEPS[rule]) is not STEPS[rule]


def test_a_run_evaluates_every_condition_of_every_step(monkeypatch):
    calls = dict.fromkeys(STEPS, 0)
    contracts = {rule: preconditions(step) + postconditions(step) for rule, step in STEPS.items()}

    def counted(rule, condition):
        def count(*arguments):
            calls[rule] += 1
            return condition(*arguments)

        return count

    for rule in STEPS:
        for contract in contracts[rule]:
            monkeypatch.setattr(contract, "condition", counted(rule, contract.condition))
    instance = parse("(9:[(1:[(1:6),(1:6),(1:6)]),(1:1),(2:27),(3:0)]),(1:[(1:2),(1:3)])", 10)
    run = Run(10, len(instance.ids))
    sweep(run, instance, print)
    assert sum(map(bool, calls.values())) >= 6
    assert calls == {rule: run.counts[rule] * len(contracts[rule]) for rule in STEPS}


def test_a_run_refuses_a_step_that_is_not_enabled():
    with pytest.raises(ContractViolation, match="unite: precondition failed"):
        Run(10, 3).unite(Leaf(1, 1, 6, 1), Leaf(2, 1, 5, 2), 10)
