"""`solve`, the one entry to every method, and `bound`."""

import gc
import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from treecvrp.errors import InputError, quoted
from treecvrp.instance import Instance
from treecvrp.methods import Method, method_named
from treecvrp.schedules.becker import no_progress
from treecvrp.schedules.run import Progress
from treecvrp.solution import Solution

if TYPE_CHECKING:
    from treecvrp.bounds.result import Bound

METHODS = ("becker", "itp", "exact")
"""The names that were released under this name. `treecvrp.methods.METHODS` has every method."""

_HINT_ITERATIONS = 2000
"""What the exact method spends on its hint unless told. A count, so that runs repeat."""


def solve(
    instance: Instance,
    schedule: str = "sweep",
    contracts: bool = True,
    *,
    method: str | None = None,
    unsplittable: bool = False,
    improve: float | None = None,
    iterations: int | None = None,
    seed: int | None = None,
    time_limit: float | None = None,
    record: bool = False,
    progress: Progress = no_progress,
) -> Solution:
    """A checked solution; by default the paper's, which costs at most 4/3 of LB.

    `contracts=False` skips the step contracts for this call; the final check always runs.
    `method` names a row of `treecvrp.methods.METHODS`, which has its guarantee. With
    `unsplittable=True` each client is served by one vehicle, by default within twice LB.
    `method="exact"` seeks the optimum for up to `time_limit` seconds, and `details` says if it is
    `optimal` and what that `rests_on`. `improve` (seconds) and `iterations` limit a local search
    from `seed` that never raises the cost; under the exact method it finds the hint.
    `record=True` keeps the run in `Solution.steps`.
    """
    _check_limits(improve, iterations, seed, time_limit)
    chosen = method_named(method, unsplittable)
    options = {"schedule": schedule, "contracts": contracts, "record": record, "progress": progress}
    _check_options(chosen, schedule, record, improve, iterations, seed, time_limit)
    with _collector_paused():
        solution = chosen.function(instance, **{name: options[name] for name in chosen.passed})
    if chosen.name == "exact":
        return _optimised(instance, solution, improve, iterations, seed or 0, time_limit)
    if improve is None and iterations is None:
        return solution

    from treecvrp.heuristics.improve import improve as search

    return search(instance, solution, improve, seed or 0, iterations)


def _optimised(
    instance: Instance,
    start: Solution,
    improve: float | None,
    iterations: int | None,
    seed: int,
    time_limit: float | None,
) -> Solution:
    """The exact method: a local search for a hint, and then the search for the optimum."""
    from treecvrp.heuristics.improve import improve as search
    from treecvrp.oracle.exact import solve_exact

    if improve is not None or iterations is not None:
        hint = search(instance, start, improve, seed, iterations)
    else:
        began = time.monotonic()
        hint = search(instance, start, time_limit, seed, _HINT_ITERATIONS)
        if time_limit is not None:
            time_limit = max(0, time_limit - (time.monotonic() - began))
    interrupted = hint.details["stopped_by"] == "interrupt"
    return solve_exact(instance, 0 if interrupted else time_limit, hint)


def _check_options(
    method: Method,
    schedule: str,
    record: bool,
    improve: float | None,
    iterations: int | None,
    seed: int | None,
    time_limit: float | None,
) -> None:
    taken, improving = (*method.passed, *method.then), improve is not None or iterations is not None
    if (improving or seed is not None) and "improve" not in taken:
        raise InputError(
            "the local search may split a demand, "
            "so --improve, --iterations and --seed do not go with --unsplittable"
        )
    if time_limit is not None and "time_limit" not in taken:
        raise InputError("a time limit is for the exact method; --improve takes its own seconds")
    if seed is not None and not improving and "time_limit" not in taken:
        raise InputError("a seed needs --improve or --iterations: nothing else is random")
    if schedule != "sweep" and "schedule" not in taken:
        raise InputError(f"the method {method.name} has no schedule")
    if record and (improving or "record" not in taken):
        raise InputError(
            "a certificate or record is of the 4/3 algorithm's own run, "
            "so it does not go with another method, --improve or --iterations"
        )


def bound(instance: Instance, method: str = "heavy", time_limit: float | None = None) -> "Bound":
    """A lower bound on the optimum, at least LB, whose value comes from the spec's checker.

    `method="heavy"` counts heavy vehicles, in near-linear time. `method="lp"` then tries the
    configuration LP for `time_limit` seconds, 60 if not given, and needs OR-Tools.
    """
    from treecvrp.bounds.clock import Clock
    from treecvrp.bounds.result import Bound
    from treecvrp.bounds.solver import require_solver

    _check_limits(None, None, None, time_limit)
    if method not in ("heavy", "lp"):
        raise InputError(f"unknown bound {quoted(method)}: choose heavy or lp")
    if method == "heavy":
        if time_limit is not None:
            raise InputError("a time limit is for the LP: add --method lp")
        return Bound.checked(instance)
    require_solver("the configuration LP")
    from treecvrp.bounds.lp import lp_bound

    return lp_bound(instance, Clock(60 if time_limit is None else time_limit))


def _check_limits(improve: object, iterations: object, seed: object, time_limit: object) -> None:
    for what, seconds in (("the time to improve for", improve), ("the time limit", time_limit)):
        if seconds is None:
            continue
        if isinstance(seconds, bool) or not isinstance(seconds, int | float):
            raise InputError(f"{what} must be a number of seconds, not {quoted(seconds)}")
        if not 0 <= seconds < math.inf:
            raise InputError(f"{what} must be finite and not negative, not {quoted(seconds)}")
    for what, count in (("the number of iterations", iterations), ("the seed", seed)):
        if count is not None and (type(count) is not int or count < 0):
            raise InputError(f"{what} must be a whole number from 0 up, not {quoted(count)}")


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A run makes millions of tuples and no cycles, so looking for cycles is wasted time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
