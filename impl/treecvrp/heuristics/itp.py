"""Iterated tour partitioning (Related Work): cut one depth-first tour after every Q units."""

from collections import defaultdict

from treecvrp.contracts import assert_contracts_live, ensure
from treecvrp.instance import Instance
from treecvrp.solution import Solution
from treecvrp_spec.checker import is_feasible
from treecvrp_spec.instance import Route, depths, subtree_sums
from treecvrp_spec.ratios import within_partition_ratio


@ensure(
    lambda instance, result: within_partition_ratio(
        result.verdict.cost, result.verdict.lower_bound, instance.capacity
    ),
    "cost <= (2 - 1/Q) * LB",
)
@ensure(lambda result: is_feasible(result.verdict), "the tours meet every demand within capacity")
def partition(instance: Instance) -> Solution:
    """A feasible solution that costs at most (2 - 1/Q) of LB, in O(n log n).

    Averaged over the Q offsets, 1 + (d - 1)/Q <= (2 - 1/Q) * ceil(d/Q) tours cross an edge.
    Q counts the smallest unit in which demands are written: a capacity of 2.5 is Q = 25.
    """
    assert_contracts_live()
    routes = cut(instance, best_offset(instance))
    return Solution.checked(instance, routes, method="itp", guarantee="cost <= (2 - 1/Q) of LB")


def best_offset(instance: Instance, unsplittable: bool = False) -> int:
    """The least offset in [0, Q) at which `cut` is cheapest.

    The demand below an edge is one run of the depth-first order, and each cut inside the run sends
    one more tour over the edge. So an edge costs extra on one cyclic interval of offsets.
    If `unsplittable`, a cut inside a client's own demand is charged a trip to that client too.
    """
    capacity, before = instance.capacity, 0
    change: defaultdict[int, int] = defaultdict(int, {0: 0})
    below = subtree_sums(instance, instance.demand)
    trips = depths(instance) if unsplittable else [0] * len(below)
    for length, trip, own, demand in zip(
        instance.length, trips, instance.demand, below, strict=True
    ):
        if demand:
            # An interval that wraps round is off by a constant, which moves no minimum.
            change[(before + 1) % capacity] += length
            change[(before + demand) % capacity] -= length
            if own and trip:
                change[(before + 1) % capacity] += trip
                change[(before + own) % capacity] -= trip
            before += own
    cost, costs = 0, []
    for offset in sorted(change):
        cost += change[offset]
        costs.append((cost, offset))
    return min(costs)[1]


def cut(instance: Instance, offset: int) -> list[Route]:
    """The first tour takes `offset` units, or Q for 0, and every later one Q."""
    capacity = instance.capacity
    routes: list[Route] = []
    stops: list[tuple[int, int]] = []
    room = offset or capacity
    for v, demand in enumerate(instance.demand):
        if demand >= room:
            stops.append((v, room))
            routes.append((1, stops))
            full, demand = divmod(demand - room, capacity)
            if full:
                routes.append((full, [(v, capacity)]))
            stops, room = [], capacity
        if demand:
            stops.append((v, demand))
            room -= demand
    if stops:
        routes.append((1, stops))
    return routes
