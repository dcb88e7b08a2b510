"""Spend time on a solution: the same guarantee, at a cost that is never higher."""

from contextlib import suppress
from dataclasses import replace
from time import monotonic

from treecvrp.bounds.result import ON_LB, Bound, gap_details
from treecvrp.contracts import ensure
from treecvrp.earlier.pairs import two_leaf
from treecvrp.errors import InputError
from treecvrp.heuristics.itp import partition
from treecvrp.heuristics.search import Search
from treecvrp.instance import Instance
from treecvrp.solution import Solution
from treecvrp_spec.checker import is_feasible


@ensure(lambda start, result: result.verdict.cost <= start.verdict.cost, "the cost does not rise")
@ensure(lambda result: is_feasible(result.verdict), "the tours meet every demand within capacity")
def improve(
    instance: Instance,
    start: Solution,
    seconds: float | None,
    seed: int = 0,
    iterations: int | None = None,
) -> Solution:
    """A feasible solution that costs no more than `start`, and so keeps its guarantee.

    Searches from the best of `start`, tour partitioning and two-leaf until `seconds` pass,
    `iterations` moves are made, the heavy-vehicle bound is reached or Ctrl-C is pressed. The clock
    only ever stops the search, so the seed and the iterations in `details` reproduce a timed run.
    """
    if seconds is None and iterations is None:
        raise InputError("improving needs a limit: seconds, iterations or both")
    if seconds is not None and not seconds >= 0:
        raise InputError("the seconds to improve for must be a number from 0 up")
    if iterations is not None and iterations < 0:
        raise InputError("the number of iterations must not be negative")
    began = monotonic()

    def spent(moves: int) -> bool:
        if iterations is not None and moves >= iterations:
            return True
        return seconds is not None and monotonic() - began >= seconds

    first, search, stopped = start, None, "interrupt"
    least, rests_on = start.verdict.lower_bound, ON_LB
    with suppress(KeyboardInterrupt):
        if start.verdict.cost > least:
            bound = Bound.checked(instance)
            least, rests_on = bound.value, bound.rests_on
        if start.verdict.cost > least:
            starts = start, partition(instance), two_leaf(instance, contracts=False)
            first = min(starts, key=lambda solution: solution.verdict.cost)
            search = Search(instance, first.routes, seed)
            search.run(spent, least - start.verdict.lower_bound)
        stopped = "iterations" if search and search.moves == iterations else "time"
    result = Solution.checked(
        instance,
        search.routes() if search else first.routes,
        method=f"{start.method}+improve",
        guarantee=start.guarantee,
    )
    if result.verdict.cost == least:
        stopped = "LB" if rests_on == ON_LB else "bound"
    details = {
        **start.details,
        "started_from": first.method,
        "start_cost": first.cost,
        "seed": seed,
        "iterations": search.moves if search else 0,
        "stopped_by": stopped,
        **gap_details(instance, result.verdict.cost, least, rests_on),
    }
    return replace(result, details=details)
