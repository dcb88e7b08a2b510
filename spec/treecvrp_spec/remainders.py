"""Tour sets that may leave demand at any depth in their branches, and have any ratio.

`TourSet.left` lists the leaves that still have demand, each in its old place. Where all of those
are among the siblings `before`, these definitions are the ones in `toursets` and `statements`.
"""

from collections.abc import Callable

from treecvrp_spec.structure import Level, is_chain, is_chain_level, label
from treecvrp_spec.toursets import (
    TourSet,
    cost_is_true,
    guaranteed_drop,
    removes_what_it_delivers,
    respects_capacity,
)
from treecvrp_spec.tree import Branch, Forest, Leaf, Node, bound, leaves_of, total_demand, walk


def what_remains(before: Forest, left: Forest, capacity: int) -> tuple[Node, ...]:
    """The branches with only the leaves in `left`, and the vertices above those."""
    kept = {leaf.name: leaf for leaf in left}
    for node in reversed(list(walk(before))):
        if isinstance(node, Branch):
            children = tuple(kept[child.name] for child in node.children if child.name in kept)
            if children:
                demand, below = total_demand(children), bound(children, capacity)
                kept[node.name] = Branch(node.name, node.length, demand, below, children)
    return tuple(kept[node.name] for node in before if node.name in kept)


def drop_of(before: Forest, tour_set: TourSet, depth: int, capacity: int) -> int:
    """The guaranteed drop in LB."""
    return guaranteed_drop(before, what_remains(before, tour_set.left, capacity), depth, capacity)


def leaves_the_rest(before: Forest, tour_set: TourSet) -> bool:
    """Each leaf's demand is what the tours bring it plus what is left there."""
    return removes_what_it_delivers(leaves_of(before), tour_set)


def empties_a_leaf(before: Forest, tour_set: TourSet) -> bool:
    return len(tour_set.left) < len(leaves_of(before))


def why_not_within(
    before: Forest,
    tour_set: TourSet,
    depth: int,
    capacity: int,
    within: Callable[[int, int], bool],
) -> str | None:
    """`statements.why_not_approximate`, for a ratio that is given as a test of cost and drop."""
    if not respects_capacity(tour_set.tours, capacity):
        return "no vehicle carries more than Q"
    if not leaves_the_rest(before, tour_set):
        return "exactly the delivered demand is removed"
    if not cost_is_true(before, tour_set, depth):
        return "the stated cost is the length of the tours"
    if not within(tour_set.cost, drop_of(before, tour_set, depth, capacity)):
        return "the cost is within the ratio of the drop in LB"
    return None


def is_three_chain(level: Level, capacity: int) -> bool:
    """These are the children of a 3-chain's top vertex: a 2-chain and two leaves."""
    inner = level.inner
    lower = label(inner.children) if isinstance(inner, Branch) else None
    return (
        lower is not None
        and isinstance(lower.inner, Leaf)
        and is_chain(inner, capacity)
        and is_chain_level(level, capacity)
    )
