"""4/3-approximate tour sets in the working tree (Lower Bound; Cascades).

`before` is the sibling branches that a tour set works on, and `depth` is a: the distance from the
depot to their parent. Nothing here looks at the rest of the tree.
"""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from treecvrp_spec.instance import traffic, within_four_thirds
from treecvrp_spec.structure import levels
from treecvrp_spec.tree import Branch, Forest, Leaf, bound, leaves_of, total_demand

Stop = tuple[Leaf, int]
"""A leaf and the amount delivered there."""


class Tour(NamedTuple):
    vehicles: int
    stops: tuple[Stop, ...]


class TourSet(NamedTuple):
    """Tours, their cost (cached), and the leaves that are left of the branches they serve."""

    tours: tuple[Tour, ...]
    cost: int
    left: tuple[Leaf, ...]


def load(stops: Iterable[Stop]) -> int:
    total = 0
    for _, amount in stops:
        total += amount
    return total


def respects_capacity(tours: Iterable[Tour], capacity: int) -> bool:
    """Real vehicles, positive deliveries, and at most Q on each."""
    for vehicles, stops in tours:
        if vehicles < 1 or load(stops) > capacity or any(amount <= 0 for _, amount in stops):
            return False
    return True


def removes_what_it_delivers(before: Forest, tour_set: TourSet) -> bool:
    """Each leaf's demand is what the tours bring it plus what is left there, in the same place."""
    leaves = {leaf.name: leaf for leaf in leaves_of(before)}
    owed = {name: leaf.demand for name, leaf in leaves.items()}
    for vehicles, stops in tour_set.tours:
        for leaf, amount in stops:
            if leaves.get(leaf.name) is not leaf:
                return False
            owed[leaf.name] -= vehicles * amount
    stems = {node.name: node for node in before}
    for rest in tour_set.left:
        old = stems.pop(rest.name, None)
        if not isinstance(old, Leaf) or old.clients is not rest.clients:
            return False
        if old.length != rest.length or rest.demand <= 0:
            return False
        owed[rest.name] -= rest.demand
    return all(amount == 0 for amount in owed.values())


def tours_cost(before: Forest, tours: Iterable[Tour], depth: int) -> int:
    """The length of the tours, each walked from the depot through its stops in order and back."""
    # Nodes are numbered as they are reached, parents first; 0 is the vertex at hand.
    nodes, parent, depths = list(before), [0] * (len(before) + 1), [depth]
    number = {}
    for v, node in enumerate(nodes, 1):
        number[node.name] = v
        depths.append(depths[parent[v]] + node.length)
        if isinstance(node, Branch):
            nodes.extend(node.children)
            parent.extend([v] * len(node.children))
    cost = 0
    for vehicles, stops in tours:
        descent, at = depth, 0
        for leaf, _ in stops:
            to = number[leaf.name]
            fork = to if at else 0  # climbing from each first stop would be quadratic on a chain
            while at != fork:
                at, fork = (parent[at], fork) if at > fork else (at, parent[fork])
            descent += depths[to] - depths[fork]
            at = to
        cost += 2 * vehicles * descent
    return cost


def cost_is_true(before: Forest, tour_set: TourSet, depth: int) -> bool:
    """The invariant of a tour set: its cached cost is the length of its tours."""
    return tour_set.cost == tours_cost(before, tour_set.tours, depth)


def makes_progress(before: Forest, tour_set: TourSet) -> bool:
    """At least one branch is gone, so there are no more tour sets than leaves."""
    return len(tour_set.left) < len(before)


def resolves(tour_set: TourSet) -> bool:
    return not tour_set.left


def full_loads(served: int, capacity: int) -> int:
    """floor(s / Q), by way of `traffic` so that there is one division to reason about."""
    return traffic(served + 1, capacity) - 1


def guaranteed_drop(before: Forest, left: Forest, depth: int, capacity: int) -> int:
    """The least by which LB falls, whatever other demand the edges above carry."""
    served = total_demand(before) - total_demand(left)
    below = bound(before, capacity) - bound(left, capacity)
    return below + 2 * depth * full_loads(served, capacity)


def is_approximate(before: Forest, tour_set: TourSet, depth: int, capacity: int) -> bool:
    """A 4/3-approximate tour set: 3 * cost <= 4 * the drop in LB."""
    drop = guaranteed_drop(before, tour_set.left, depth, capacity)
    return within_four_thirds(tour_set.cost, drop)


def is_exact(before: Forest, tour_set: TourSet, depth: int, capacity: int) -> bool:
    """A 1-approximate tour set."""
    return tour_set.cost == guaranteed_drop(before, tour_set.left, depth, capacity)


def within_cascade_budget(chain: Branch, tour_set: TourSet, depth: int, capacity: int) -> bool:
    """4/3-approximate if the path to the depot is credited with p - 1/2 vehicles.

    At the root that path is empty, and two siblings earn p + p' - 1 between them.
    """
    credit = (2 * traffic(chain.demand, capacity) - 1) * depth
    return within_four_thirds(tour_set.cost, bound((chain,), capacity) + credit)


def follows_cascade_pattern(chain: Branch, tours: Sequence[Tour]) -> bool:
    """i tours cross e_i^0, one crosses e_i^1 and two cross e_i^2."""
    rising = [level for level, _ in levels(chain, 0)][::-1]
    wanted, height = {rising[0].inner.name: 1}, {rising[0].inner.name: 0}
    for i, (_, first, second) in enumerate(rising, 1):
        wanted |= {first.name: 1, second.name: 2}
        height |= {first.name: i, second.name: i}
    visits, turn_at = dict.fromkeys(wanted, 0), [0] * (len(rising) + 1)
    for vehicles, stops in tours:
        turn_at[min(height[leaf.name] for leaf, _ in stops)] += vehicles
        for leaf, _ in stops:
            visits[leaf.name] += vehicles
    # A tour crosses e_i^0 when its lowest stop is below level i.
    return visits == wanted and all(n == i for i, n in enumerate(accumulate(turn_at), 1))
