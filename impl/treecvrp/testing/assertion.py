"""The conformance run, for a Python function."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from time import monotonic
from typing import Any

from treecvrp.errors import InputError
from treecvrp.instance import Instance
from treecvrp.ratios import Claimed
from treecvrp.solution import Solution
from treecvrp.testing.judging import Failure, Trial, judge_answer
from treecvrp.testing.promise import promised
from treecvrp.testing.search import Counterexample, Outcome, full_plan, search

Solver = Callable[[Instance], Solution | Mapping[str, Any]]

_PATIENCE_SECONDS = 0.5
"""Nothing here can stop a solver, so a larger tree follows only on a quick answer."""
_MOST_ROWS = 300


def assert_conforms(
    solver: Solver,
    *,
    seed: int = 0,
    examples: int = 200,
    feasible_only: bool = False,
    ratio: Claimed = None,
    unsplittable: bool = False,
    skip: Collection[str] = (),
    shrink_budget: float = 30,
) -> Outcome:
    """Raise AssertionError, with a shrunk instance, unless every answer is feasible and within
    4/3 of LB. `solver` takes an Instance and returns a Solution or a solution document.
    `ratio` and `unsplittable` ask for another guarantee, as they do of `treecvrp.check`.

    It runs in this process, so nothing stops it if it hangs. The result tells what was passed.
    """
    __tracebackhide__ = True  # for pytest
    if examples is not None and examples < 0:
        raise InputError(f"examples is {examples}, but must be 0 or more")
    promise = promised(ratio, unsplittable, feasible_only)
    errors: dict[Instance, BaseException] = {}

    def judge(instance: Instance) -> Trial:
        began = monotonic()
        try:
            answer = solver(instance)
        except (Exception, SystemExit) as error:  # or exit(0) would end a script as a success
            errors[instance] = error
            return Trial(Failure(f"crash ({type(error).__name__})", str(error)))
        seconds = monotonic() - began
        return replace(judge_answer(instance, answer, feasible_only, promise), seconds=seconds)

    plan = full_plan(seed, skip, promise)
    plan = replace(plan, examples=examples, shrink_budget=shrink_budget, patience=_PATIENCE_SECONDS)
    outcome = search(judge, plan)
    if (found := outcome.counterexample) is not None:
        raise AssertionError(
            f"{found.failure.kind}: {found.failure.message}\n"
            f"Found on {found.found_on.name} with seed {seed}, {_as_code(found)}"
        ) from errors.get(found.instance)
    return outcome


def _as_code(found: Counterexample) -> str:
    tree, (_, original, topic) = found.instance, found.found_on
    if len(tree.ids) > _MOST_ROWS:
        call = f"treecvrp.testing.large_tree({topic!r}, {len(original.ids) - 1})"
        return f"which skip=[{topic!r}] leaves out. It is\n{call}"
    capacity = tree.user_amount(tree.capacity)
    return f"and shrunk to\nInstance.from_rows({list(tree.rows())!r}, capacity={capacity!r})"
