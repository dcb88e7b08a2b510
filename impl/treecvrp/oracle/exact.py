"""The optimum, or an interval for it, with each branch of the depot solved apart."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress

from treecvrp.bounds.clock import Clock
from treecvrp.bounds.pieces import contracted
from treecvrp.bounds.result import ON_CUTS, ON_HEAVY, ON_LB, gap_details
from treecvrp.contracts import ensure
from treecvrp.instance import Instance
from treecvrp.oracle.interval import ON_PARTIAL_LOADS, ON_SOLVER, Interval
from treecvrp.schedules.becker import approximate
from treecvrp.solution import Solution
from treecvrp_spec.checker import is_feasible
from treecvrp_spec.instance import DEPOT, Metric, Route, lower_bound, subtree_sums, traffic

BASES = (ON_LB, ON_HEAVY, ON_CUTS, ON_PARTIAL_LOADS, ON_SOLVER)
"""What a bound may rest on, from the least to take on trust to the most."""


class _Parts:
    """An instance and its routes, cut at the depot. A branch goes by its top vertex."""

    def __init__(self, instance: Instance, routes: Iterable[Route]) -> None:
        self.instance, self.metric = instance, Metric(instance)
        self.below = subtree_sums(instance, instance.demand)
        top = list(range(len(instance.parent)))
        self.vertices: dict[int, list[int]] = defaultdict(list)
        for v, parent in enumerate(instance.parent):
            if parent > DEPOT:
                top[v] = top[parent]
            if self.below[v]:
                self.vertices[top[v]].append(v)
        self.routes: dict[int, list[Route]] = defaultdict(list)
        for count, deliveries in routes:
            pieces = defaultdict(list)
            for v, amount in sorted(deliveries):
                if amount:
                    pieces[top[v]].append((v, amount))
            for branch, piece in pieces.items():
                self.routes[branch].append((count, tuple(piece)))

    def cost(self, routes: Sequence[Route]) -> int:
        return sum(n * self.metric.tour_cost(v for v, _ in stops) for n, stops in routes)

    def is_over_lb(self, top: int) -> bool:
        length, capacity = self.instance.length, self.instance.capacity
        least = sum(2 * length[v] * traffic(self.below[v], capacity) for v in self.vertices[top])
        return self.cost(self.routes[top]) > least

    def interval(self, top: int, seed: int) -> Interval:
        number = {v: i for i, v in enumerate(self.vertices[top], 1)}
        routes = [(n, [(number[v], a) for v, a in stops]) for n, stops in self.routes[top]]
        return Interval(contracted(self.instance, self.below, self.vertices[top]), routes, seed)

    def adopt(self, top: int, interval: Interval) -> None:
        vertex = [DEPOT, *self.vertices[top]]
        self.routes[top] = [(n, tuple((vertex[i], a) for i, a in to)) for n, to in interval.routes]


@ensure(lambda result: is_feasible(result.verdict), "the tours meet every demand within capacity")
@ensure(lambda result: result.details["gap"] >= 0, "the bound is at most the cost")
def solve_exact(
    instance: Instance, time_limit: float | None = None, start: Solution | None = None
) -> Solution:
    """The best solution found in `time_limit` seconds, never worse than `start`.

    `start` is by default the 4/3 solution. The optimum lies between `details["optimum_at_least"]`
    and the cost, and `details["optimal"]` is true if they meet. `details["rests_on"]` says who
    vouches for that bound: the last of `BASES` that some branch needs.
    """
    start = start or approximate(instance)
    parts, clock, seed = (
        _Parts(instance, start.routes),
        Clock(time_limit),
        start.details.get("seed"),
    )
    intervals = {
        top: parts.interval(top, seed or 0) for top in parts.routes if parts.is_over_lb(top)
    }
    # The small ones go first, and leave the time that they do not use to the large.
    waiting = sorted((i for i in intervals.values() if i.bound < i.cost), key=lambda i: i.clients)
    with suppress(KeyboardInterrupt):
        for done, interval in enumerate(waiting):
            interval.narrow(clock.share(1 / (len(waiting) - done)))
    for top, interval in intervals.items():
        parts.adopt(top, interval)
    best = [route for top in sorted(parts.routes) for route in parts.routes[top]]
    least = lower_bound(instance) + sum(i.bound - i.lower_bound for i in intervals.values())
    rests_on = max((i.rests_on for i in intervals.values()), key=BASES.index, default=ON_LB)
    details = gap_details(instance, parts.cost(best), least, rests_on)
    guarantee = "cost = OPT" if details["optimal"] else "optimum at least <= OPT <= cost"
    return Solution.checked(instance, best, method="exact", guarantee=guarantee, details=details)
