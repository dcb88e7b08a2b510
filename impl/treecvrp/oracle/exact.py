"""The optimum, or an interval for it, by CP-SAT on each branch of the depot."""

import time
from collections import defaultdict
from collections.abc import Iterable, Sequence

from treecvrp.contracts import ensure
from treecvrp.errors import ContractViolation
from treecvrp.instance import Instance
from treecvrp.oracle.exact_model import Branch, refuse_if_out_of_range, refuse_if_too_many, search
from treecvrp.schedules.becker import approximate
from treecvrp.solution import Solution
from treecvrp_spec.checker import is_feasible
from treecvrp_spec.instance import DEPOT, Metric, Route, subtree_sums, traffic

ON_LB = "LB, checked by treecvrp"
ON_SOLVER = "CP-SAT's word, not checked"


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
                pieces[top[v]].append((v, amount))
            for branch, piece in pieces.items():
                self.routes[branch].append((count, tuple(piece)))

    def cost(self, routes: Sequence[Route]) -> int:
        return sum(n * self.metric.tour_cost(v for v, _ in stops) for n, stops in routes)

    def lower_bound(self, top: int) -> int:
        length, capacity = self.instance.length, self.instance.capacity
        return sum(2 * length[v] * traffic(self.below[v], capacity) for v in self.vertices[top])

    def branch(self, top: int) -> Branch:
        instance, vertices = self.instance, self.vertices[top]
        demand = {v: instance.demand[v] for v in vertices if instance.demand[v]}
        refuse_if_too_many(len(demand))
        clients: dict[int, tuple[int, ...]] = {v: (v,) for v in demand}
        edges: dict[tuple[int, ...], int] = defaultdict(int)
        for v in reversed(vertices):
            below, parent = tuple(sorted(clients.pop(v))), instance.parent[v]
            edges[below] += instance.length[v]
            clients[parent] = clients.get(parent, ()) + below
        branch = Branch(demand, edges, instance.capacity)
        refuse_if_out_of_range(branch)
        return branch


@ensure(lambda result: is_feasible(result.verdict), "the tours meet every demand within capacity")
def solve_exact(
    instance: Instance, time_limit: float | None = None, start: Solution | None = None
) -> Solution:
    """The best solution found in `time_limit` seconds, never worse than `start`.

    `start`, by default the 4/3 solution, is the solver's hint. The optimum lies between
    `details["optimum_at_least"]` and the cost, and `details["optimal"]` is true if they meet.
    `details["rests_on"]` says who vouches for that bound: `ON_LB` or `ON_SOLVER`.
    """
    parts = _Parts(instance, (start or approximate(instance)).routes)
    routes = parts.routes
    bounds = {top: parts.lower_bound(top) for top in routes}
    checked = sum(bounds.values())
    unproved = [(parts.branch(top), top) for top in routes if parts.cost(routes[top]) > bounds[top]]
    # The small ones go first, and leave the time that they do not use to the large.
    unproved.sort(key=lambda pair: len(pair[0].demand))
    end = None if time_limit is None else time.monotonic() + time_limit
    for i, (branch, top) in enumerate(unproved):
        now, cost = time.monotonic(), parts.cost(routes[top])
        if end is not None and now >= end:
            break
        deadline = None if end is None else now + (end - now) / (len(unproved) - i)
        try:
            found, bound = search(branch, routes[top], cost, deadline)
        except KeyboardInterrupt:
            break
        if found is not None and parts.cost(found) < cost:
            routes[top], cost = found, parts.cost(found)
        if bound > cost:
            raise ContractViolation("exact: CP-SAT's lower bound is over the cost of a solution")
        bounds[top] = max(bounds[top], bound)
        if end is None and bounds[top] < cost:
            break  # CP-SAT caught a Ctrl-C
    best = [route for top in sorted(routes) for route in routes[top]]
    least = sum(bounds.values())
    optimal = parts.cost(best) == least
    return Solution.checked(
        instance,
        best,
        method="exact",
        guarantee="cost = OPT" if optimal else "optimum at least <= OPT <= cost",
        details={
            "optimal": optimal,
            "optimum_at_least": instance.user_length(least),
            "rests_on": ON_LB if least == checked else ON_SOLVER,
        },
    )
