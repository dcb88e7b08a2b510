"""Tours from the configuration LP: take those it uses most, and solve again for the rest."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from treecvrp.bounds.clock import Clock
from treecvrp.bounds.generation import Generation
from treecvrp.bounds.heavy import best_prices
from treecvrp.bounds.relaxation import relaxed
from treecvrp_spec.heavy import heavy_bound
from treecvrp_spec.instance import DEPOT, Instance, Metric, Route, subtree_sums, traffic

Stops = Mapping[int, int]
"""Amounts by vertex."""

_STEPS = 5
"""One step takes about a fifth of the vehicles that remain."""


def _least(instance: Instance) -> int:
    return heavy_bound(instance, best_prices(instance))


def _favourites(
    instance: Instance, units: int, start: Iterable[Stops], clock: Clock
) -> list[tuple[float, Stops]]:
    """The tours of the LP's solution, the most used first."""
    below, unit = subtree_sums(instance, instance.demand), instance.capacity // units
    relaxation = relaxed(instance, below, [v for v, d in enumerate(below) if v and d], units)
    vertex = {
        i: node.edges[0] if node.edges else node.place[0]
        for i, node in enumerate(relaxation.nodes)
        if node.place and not node.children
    }
    leaf, left = {v: i for i, v in vertex.items()}, instance.demand
    generation = Generation(
        relaxation,
        (
            {leaf[v]: min(a, left[v]) // unit for v, a in stops.items() if min(a, left[v]) >= unit}
            for stops in start
        ),
    )
    generation.solve(clock, _least(instance))
    return [
        (count, {vertex[i]: load * unit for i, load in tour if i in vertex})
        for tour, count in sorted(generation.used.items(), key=lambda pair: -pair[1])
    ]


def dive(
    instance: Instance, units: int, start: Iterable[Route], clock: Clock
) -> list[Route] | None:
    """For one branch, whose demands are whole in `units` to a load. None if the LP gives out."""
    metric, routes = Metric(instance), list[Route]()
    tours: list[Stops] = [dict(stops) for _, stops in start]
    while total := sum(instance.demand[DEPOT + 1 :]):
        favourites = _favourites(instance, units, tours, clock)
        if not favourites or clock.expired():
            return None
        tours, taken, least = [stops for _, stops in favourites], 0, _least(instance)
        for used, stops in favourites:
            if used < 0.999 and taken > traffic(total, instance.capacity) // _STEPS:
                break
            count = min(max(1, int(used + 0.001)), *(instance.demand[v] // stops[v] for v in stops))
            demand = (d - count * stops.get(v, 0) for v, d in enumerate(instance.demand))
            rest = replace(instance, demand=tuple(demand))
            cost, after = count * metric.tour_cost(sorted(stops)), _least(rest)
            # Past the first, a tour that the LP uses only in part must not raise the bound.
            if count and (not taken or used >= 0.999 or cost + after <= least):
                routes.append((count, sorted(stops.items())))
                instance, taken, least = rest, taken + count, after
    return routes
