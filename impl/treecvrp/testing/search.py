"""Looking for an instance on which a solver fails: fixed cases, generated ones, then shrinking."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from time import monotonic
from typing import Any, NamedTuple

from treecvrp.checking import check
from treecvrp.errors import InputError, quoted
from treecvrp.instance import Instance
from treecvrp.solution import Solution
from treecvrp.testing.corpus import TOPICS, Case, corpus
from treecvrp.testing.shrinking import shrink


class Failure(NamedTuple):
    """What a solver did wrong. The kind is `check`'s, or one such as "crash"."""

    kind: str
    message: str


Judge = Callable[[Instance], Failure | None]
"""Runs the solver under test on one instance."""


@dataclass(frozen=True)
class Counterexample:
    found_on: Case
    instance: Instance
    """Shrunk, and seen to fail in the same way."""
    failure: Failure
    fully_shrunk: bool


@dataclass(frozen=True)
class Outcome:
    cases: Sequence[Case]
    cases_passed: int
    generated_passed: int
    counterexample: Counterexample | None


def judge_answer(
    instance: Instance, answer: Solution | Mapping[str, Any], feasible_only: bool
) -> Failure | None:
    """By properties alone: any feasible tours within the bound will do."""
    try:
        report = check(instance, answer)
    except InputError as error:
        return Failure("malformed", str(error))
    for problem in report.problems:
        if not (feasible_only and problem.kind == "over-bound"):
            return Failure(problem.kind, problem.message)
    return None


def corpus_without(topics: Collection[str]) -> list[Case]:
    for topic in topics:
        if topic not in TOPICS:
            raise InputError(f"cannot skip {quoted(topic)}: choose {' or '.join(TOPICS)}")
    return [case for case in corpus() if case.topic not in topics]


def search(
    judge: Judge,
    cases: Sequence[Case],
    generated: Iterable[Instance],
    *,
    examples: int | None,
    budget: float,
    shrink_budget: float,
) -> Outcome:
    """Stop at the first failure. Every case is run, even past the budget, which is in seconds."""
    deadline = monotonic() + budget
    for passed, case in enumerate(cases):
        if failure := judge(case.instance):
            return Outcome(cases, passed, 0, _shrunk(judge, case, failure, shrink_budget))
    passed = 0
    for instance in islice(generated, examples):
        if monotonic() >= deadline:
            break
        if failure := judge(instance):
            case = Case(f"generated-{passed + 1}", instance)
            return Outcome(cases, len(cases), passed, _shrunk(judge, case, failure, shrink_budget))
        passed += 1
    return Outcome(cases, len(cases), passed, None)


class _OutOfTime(Exception):
    pass


def _shrunk(judge: Judge, case: Case, failure: Failure, budget: float) -> Counterexample:
    deadline, seen = monotonic() + budget, {case.instance: failure}

    def fails(candidate: Instance) -> bool:
        if monotonic() >= deadline:
            raise _OutOfTime
        found = judge(candidate)
        if found is None or found.kind != failure.kind:
            return False
        seen[candidate] = found
        return True

    try:
        smallest, finished = shrink(case.instance, fails), True
    except _OutOfTime:
        smallest, finished = next(reversed(seen)), False
    return Counterexample(case, smallest, seen[smallest], finished)
