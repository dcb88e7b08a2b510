"""How often tours cross each edge, beside how often they must."""

from collections.abc import Iterable

from treecvrp_spec.instance import DEPOT, Instance, Metric, subtree_sums, traffic


def traffics(instance: Instance) -> list[int]:
    return [traffic(d, instance.capacity) for d in subtree_sums(instance, instance.demand)]


def round_trips(instance: Instance, walks: Iterable[tuple[int, Iterable[int]]]) -> list[int]:
    """On the edge above each vertex. A walk is a number of vehicles, and their stops in order."""
    metric, turns = Metric(instance), [0] * len(instance.parent)
    for vehicles, stops in walks:
        at = DEPOT
        for v in stops:  # each leg descends from the fork to v
            turns[v] += vehicles
            turns[metric.fork(at, v)] -= vehicles
            at = v
    return subtree_sums(instance, turns)
