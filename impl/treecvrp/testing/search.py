"""Looking for an instance on which a solver fails: fixed cases, a guided search, large trees."""

import math
from collections import deque
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from time import monotonic
from typing import NamedTuple

from treecvrp.instance import Instance
from treecvrp.testing.corpus import Case, corpus_without, with_implied
from treecvrp.testing.guide import Guide, guide
from treecvrp.testing.judging import Answer, Failure, Judge, Trial
from treecvrp.testing.large import ladders
from treecvrp.testing.promise import THEOREM_1, Promise
from treecvrp.testing.shrinking import shrink

FEW = 200
"""Generated instances. A budget that allows fewer earns a warning."""


@dataclass(frozen=True)
class Plan:
    """What to ask, and for how long. Times are in seconds. A plan serves one search."""

    cases: Sequence[Case]
    guide: Guide | None = None
    ladders: Sequence[Iterator[Case]] = ()
    examples: int | None = None
    budget: float = math.inf
    """For the generated instances alone, so that a slow start cannot use it up."""
    shrink_budget: float = 0
    patience: float = math.inf
    """A large tree that takes longer is the last of its shape."""
    require_speed: bool = False
    promise: Promise = THEOREM_1


def full_plan(seed: int, skip: Collection[str], promise: Promise = THEOREM_1) -> Plan:
    skip = with_implied(skip)
    cases = [case._replace(instance=promise.posed(case.instance)) for case in corpus_without(skip)]
    return Plan(cases, guide(seed, promise.near_ratio(), skip), ladders(skip), promise=promise)


@dataclass(frozen=True)
class Counterexample:
    found_on: Case
    instance: Instance
    """Shrunk, and seen to fail in the same way."""
    failure: Failure
    trial: Trial
    fully_shrunk: bool
    repeats: bool = True
    """False if a fresh process did not fail so on the instance."""


class Worst(NamedTuple):
    name: str
    answer: Answer


@dataclass
class Outcome:
    cases: Sequence[Case] = field(repr=False)
    cases_passed: int = 0
    generated_passed: int = 0
    trees_passed: int = 0
    """Within the generated instances, most of which hold many."""
    largest_passed: dict[str, int] = field(default_factory=dict)
    """Vertices, for each topic of large trees."""
    worst: Worst | None = None
    """The highest cost over LB among the instances passed."""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    counterexample: Counterexample | None = None


def search(judge: Judge, plan: Plan, afresh: Judge | None = None) -> Outcome:
    """Stop at the first failure, and shrink it.

    If `judge` keeps its solver alive, `afresh` starts a new one, to confirm a failure.
    """
    run = _Search(judge, plan)
    if failed := run.fixed() or run.generated() or run.large():
        judge, afresh = _within(plan.promise, judge), afresh and _within(plan.promise, afresh)
        run.outcome.counterexample = _explained(*failed, judge, afresh, plan.shrink_budget)
    return run.outcome


def _within(promise: Promise, judge: Judge) -> Judge:
    """Shrinking may make an instance that has no unsplit solution. No solver fails on that."""
    return lambda instance: judge(instance) if promise.covers(instance) else Trial()


class _Search:
    """Each stage returns the case that failed and its trial, if any."""

    def __init__(self, judge: Judge, plan: Plan) -> None:
        self.judge, self.plan, self.outcome = judge, plan, Outcome(plan.cases)

    def ask(self, case: Case) -> Trial:
        trial, worst = self.judge(case.instance), self.outcome.worst
        answer = None if trial.failure else trial.answer
        if answer and (worst is None or answer.ratio > worst.answer.ratio):
            self.outcome.worst = Worst(case.name, answer)
        return trial

    def fixed(self) -> tuple[Case, Trial] | None:
        for case in self.plan.cases:
            if (trial := self.ask(case)).failure:
                return case, trial
            self.outcome.cases_passed += 1
        return None

    def generated(self) -> tuple[Case, Trial] | None:
        plan, outcome = self.plan, self.outcome
        if plan.guide is None:
            return None
        deadline, question = monotonic() + plan.budget, next(plan.guide)
        while outcome.generated_passed != plan.examples and monotonic() < deadline:
            case = Case(
                f"generated-{outcome.generated_passed + 1}", plan.promise.posed(question.instance)
            )
            if (trial := self.ask(case)).failure:
                return case, trial
            assert trial.answer is not None
            outcome.generated_passed += 1
            outcome.trees_passed += question.trees
            question = plan.guide.send(trial.answer.routes)
        if not outcome.generated_passed:
            outcome.warnings.append(
                "no generated instance was run, and the fixed ones alone miss many bugs"
            )
        elif outcome.generated_passed < FEW and outcome.generated_passed != plan.examples:
            outcome.warnings.append(
                f"the budget ran out after {outcome.generated_passed} generated instances, "
                "too few to find a subtle bug: raise --budget, or use --persistent"
            )
        return None

    def large(self) -> tuple[Case, Trial] | None:
        return next(filter(None, map(self._climb, self.plan.ladders)), None)

    def _climb(self, ladder: Iterator[Case]) -> tuple[Case, Trial] | None:
        while case := next(ladder, None):
            trial = self.ask(case)
            if trial.failure is None:
                self.outcome.largest_passed[str(case.topic)] = len(case.instance.ids)
                if trial.seconds > self.plan.patience:
                    self.outcome.notes.append(f"{case.name} was slow, so none larger was tried")
                    break
            elif trial.failure.kind != "hang":
                return case, trial
            elif self.plan.require_speed:
                return case, replace(trial, failure=trial.failure._replace(kind="slow"))
            else:
                self.outcome.notes.append(
                    f"{case.name} timed out, which --require-speed would fail"
                )
                ladder = iter(deque(ladder, maxlen=1))  # even a slow solver may crash at once
        return None


def _explained(
    case: Case, trial: Trial, judge: Judge, afresh: Judge | None, budget: float
) -> Counterexample:
    assert trial.failure is not None
    found = Counterexample(case, case.instance, trial.failure, trial, fully_shrunk=False)
    if found.failure.kind == "slow":  # shrinking would only find the size at the time-out
        return found
    if afresh is None:
        return _shrunk(found, judge, monotonic() + budget)
    if (confirmed := _again(found, afresh, case.instance)) is None:
        return replace(found, repeats=False)
    # The live process is much the quicker, but what it remembers may mislead.
    deadline = monotonic() + budget
    small = _shrunk(confirmed, judge, deadline)
    if small.instance == case.instance:
        return small
    return _again(small, afresh, small.instance) or _shrunk(confirmed, afresh, deadline)


def _again(found: Counterexample, judge: Judge, instance: Instance) -> Counterexample | None:
    """The same kind of failure on this instance, if there is one."""
    trial = judge(instance)
    if trial.failure is None or trial.failure.kind != found.failure.kind:
        return None
    return replace(found, instance=instance, failure=trial.failure, trial=trial)


class _OutOfTime(Exception):
    pass


def _shrunk(found: Counterexample, judge: Judge, deadline: float) -> Counterexample:
    def fails(candidate: Instance) -> bool:
        nonlocal found
        if monotonic() >= deadline:
            raise _OutOfTime
        smaller = _again(found, judge, candidate)
        found = smaller or found
        return smaller is not None

    try:
        shrink(found.instance, fails)
    except _OutOfTime:
        return found
    return replace(found, fully_shrunk=True)
