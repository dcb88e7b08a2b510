"""PyVRP on a tree's distance matrix. It cannot split a demand, so demands are split for it."""

from typing import Any

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from benchmarks.general import distances, whole_loads
from treecvrp.instance import Instance
from treecvrp_spec.instance import DEPOT, Route


def pieces(demand: int, capacity: int) -> list[int]:
    """Less than a load, as Q/2, Q/4 and Q/8 (rounded down) where they fit, and what is left."""
    sizes = []
    for size in (capacity // 2, capacity // 4, capacity // 8):
        if 0 < size <= demand:
            sizes.append(size)
            demand -= size
    return [*sizes, demand] if demand else sizes


def routes(instance: Instance, seconds: float, seed: int) -> list[Route]:
    """Whole loads go out and back; PyVRP routes the rest. The result may be infeasible."""
    capacity, whole = instance.capacity, whole_loads(instance)
    stops = [
        (v, size) for v, d in enumerate(instance.demand) for size in pieces(d % capacity, capacity)
    ]
    if not stops:
        return whole
    places = sorted({DEPOT, *(v for v, _ in stops)})
    number = {v: i for i, v in enumerate(places)}
    distance: Any = np.array(list(distances(instance, places)))  # PyVRP's stubs mistype arrays
    vehicles = 2 * sum(size for _, size in stops) // capacity + 1
    data = pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in places],
        [pyvrp.Client(number[v], delivery=[size]) for v, size in stops],
        [pyvrp.Depot(number[DEPOT])],
        [pyvrp.VehicleType(vehicles, capacity=[capacity])],
        [distance],
        [np.zeros_like(distance)],
    )
    best = pyvrp.solve(data, MaxRuntime(seconds), seed, collect_stats=False).best
    return whole + [
        (1, [stops[visit.idx] for visit in route if visit.is_client()]) for route in best.routes()
    ]
