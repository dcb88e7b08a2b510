"""The conformance run, for a Python function."""

import math
from collections.abc import Callable, Collection, Mapping
from typing import Any

from treecvrp.instance import Instance
from treecvrp.solution import Solution
from treecvrp.testing.sampling import generated
from treecvrp.testing.search import Failure, corpus_without, judge_answer, search

Solver = Callable[[Instance], Solution | Mapping[str, Any]]


def assert_conforms(
    solver: Solver,
    *,
    seed: int = 0,
    examples: int = 200,
    feasible_only: bool = False,
    skip: Collection[str] = (),
    shrink_budget: float = 30,
) -> None:
    """Raise AssertionError, with a shrunk instance, unless every answer is feasible and within
    4/3 of LB. `solver` takes an Instance and returns a Solution or a solution document.

    It runs in this process, so nothing stops it if it hangs.
    """
    __tracebackhide__ = True  # for pytest
    errors: dict[Instance, Exception] = {}

    def judge(instance: Instance) -> Failure | None:
        try:
            answer = solver(instance)
        except Exception as error:
            errors[instance] = error
            return Failure(f"crash ({type(error).__name__})", str(error))
        return judge_answer(instance, answer, feasible_only)

    found = search(
        judge,
        corpus_without(skip),
        generated(seed) if examples else (),
        examples=examples,
        budget=math.inf,
        shrink_budget=shrink_budget,
    ).counterexample
    if found is not None:
        tree = found.instance
        capacity = tree.user_amount(tree.capacity)
        raise AssertionError(
            f"{found.failure.kind}: {found.failure.message}\n"
            f"Found on {found.found_on.name} with seed {seed}, and shrunk to\n"
            f"Instance.from_rows({list(tree.rows())!r}, capacity={capacity!r})"
        ) from errors.get(tree)
