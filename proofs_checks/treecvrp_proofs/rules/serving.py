"""The bookkeeping of a tour set. It is checked like the rest of the rule that calls it."""

from collections.abc import Sequence

from treecvrp_spec.toursets import Stop, Tour, TourSet, load, tours_cost
from treecvrp_spec.tree import Forest, Leaf, leaves_of

IN_FULL = "a leaf below another vertex must be served in full"


def serve(branches: Forest, depth: int, *tours: Sequence[Stop]) -> TourSet:
    """One vehicle for each list of (leaf, amount). Empty stops and vehicles are left out."""
    loaded = [tuple([stop for stop in stops if stop[1] != 0]) for stops in tours]
    driven = tuple([Tour(1, stops) for stops in loaded if stops])
    left = []
    for leaf in leaves_of(branches):
        brought = load([s for tour in driven for s in tour.stops if s[0].name == leaf.name])
        if brought != leaf.demand:
            if leaf.name not in [node.name for node in branches]:
                raise ValueError(IN_FULL)
            left.append(Leaf(leaf.name, leaf.length, leaf.demand - brought, leaf.clients))
    return TourSet(driven, tours_cost(branches, driven, depth), tuple(left))
