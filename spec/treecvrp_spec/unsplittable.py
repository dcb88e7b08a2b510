"""Unsplittable demand: each client is served by a single vehicle."""

from collections.abc import Iterable

from treecvrp_spec.checker import ClaimedRoute
from treecvrp_spec.instance import Amount
from treecvrp_spec.toursets import Tour, load


def split_clients(routes: Iterable[ClaimedRoute]) -> dict[int | str, tuple[Amount, int]]:
    """For each client that several vehicles deliver to: how many, and the last such tour, from 1.

    A vehicle may stop at a client twice, and a stop that delivers nothing does not count.
    """
    served: dict[int | str, tuple[Amount, int]] = {}
    for tour, (count, deliveries) in enumerate(routes, 1):
        for vertex, amount in deliveries:
            vehicles, last = served.get(vertex, (0, 0))
            if amount > 0 and last != tour:
                served[vertex] = vehicles + count, tour
    return {vertex: seen for vertex, seen in served.items() if seen[0] > 1}


def is_unsplit(routes: Iterable[ClaimedRoute]) -> bool:
    return not split_clients(routes)


def serve_leaves_whole(tours: Iterable[Tour]) -> bool:
    return all(
        vehicles == 1 and all(amount == leaf.demand for leaf, amount in stops)
        for vehicles, stops in tours
    )


def are_over_half_full(tours: Iterable[Tour], capacity: int) -> bool:
    return all(2 * load(tour.stops) > capacity for tour in tours)
