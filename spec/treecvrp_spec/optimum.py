"""OPT by exhaustive search, for instances of up to about nine clients and as many loads.

Some optimal solution can be ordered so that each vehicle empties a set of clients and then fills
up at no more than one other (docs/exact.md has the argument). Every such order is searched.
"""

from collections.abc import Iterator
from dataclasses import replace
from heapq import heappop, heappush

from treecvrp_spec.instance import DEPOT, Instance, Metric, lower_bound

Demands = tuple[int, ...]


def after_one_vehicle(demands: Demands, capacity: int) -> Iterator[Demands]:
    """What may be left when a vehicle has emptied some clients and perhaps filled up at another."""
    emptied = [(demands, capacity)]
    for v, demand in enumerate(demands):
        emptied += [
            ((*left[:v], 0, *left[v + 1 :]), room - demand)
            for left, room in emptied
            if 0 < demand <= room
        ]
    for left, room in emptied:
        yield left
        for v, demand in enumerate(left):
            if demand > room > 0:
                yield (*left[:v], demand - room, *left[v + 1 :])


def optimum(instance: Instance, guided: bool = True) -> int:
    """The least cost of a feasible solution, in the instance's integers.

    A* over the unserved demands, `guided` by their LB. To test LB itself, switch that off.
    """
    metric = Metric(instance)
    # A plain copy, or `replace` would run a subclass's hook again.
    plain = Instance(
        instance.ids, instance.parent, instance.length, instance.demand, instance.capacity
    )
    start = tuple(0 if v == DEPOT else d for v, d in enumerate(instance.demand))
    cheapest = {start: 0}
    frontier = [(0, sum(start), 0, start)]
    while True:
        _, unserved, cost, demands = heappop(frontier)
        if unserved == 0:
            return cost
        if cost > cheapest[demands]:
            continue
        for left in after_one_vehicle(demands, instance.capacity):
            total = cost + metric.tour_cost(v for v, d in enumerate(demands) if left[v] < d)
            if left not in cheapest or total < cheapest[left]:
                cheapest[left] = total
                estimate = total + (lower_bound(replace(plain, demand=left)) if guided else 0)
                heappush(frontier, (estimate, sum(left), total, left))
