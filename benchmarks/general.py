"""A tree as it is posed to a solver for any distances."""

from collections.abc import Iterator, Sequence

from treecvrp.instance import Instance
from treecvrp_spec.instance import Metric, Route


def whole_loads(instance: Instance) -> list[Route]:
    """Out and back. They leave each client less than a load."""
    capacity = instance.capacity
    return [
        (d // capacity, [(v, capacity)]) for v, d in enumerate(instance.demand) if d >= capacity
    ]


def distances(instance: Instance, places: Sequence[int]) -> Iterator[list[int]]:
    """The matrix, row by row."""
    metric = Metric(instance)
    depth, fork = metric.depth, metric.fork
    for u in places:
        yield [depth[u] + depth[v] - 2 * depth[fork(u, v)] for v in places]
