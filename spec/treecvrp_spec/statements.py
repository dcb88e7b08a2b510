"""What "safe" and "alpha-approximate" mean (Lower Bound; Safe Operations), whatever the rule.

The audit holds every step to these, whichever contracts it carries. Each function names the first
fact that fails, or gives None. `before` is sibling branches with sound caches and distinct names,
in which no client appears twice.
"""

from collections.abc import Callable
from fractions import Fraction

from treecvrp_spec.safety import same_lower_bound
from treecvrp_spec.toursets import (
    TourSet,
    cost_is_true,
    guaranteed_drop,
    removes_what_it_delivers,
    respects_capacity,
)
from treecvrp_spec.tree import Branch, Forest, Leaf, Node, cache_holds, is_well_formed, total_demand

FOUR_THIRDS = Fraction(4, 3)

Opaque = Callable[[Branch], bool]
_Path = tuple[Node, ...]


def why_unsafe(
    before: Forest, after: Forest, capacity: int, is_opaque: Opaque = lambda _: False
) -> str | None:
    """Safe: `after` has the same LB and demands, and no visit to it is cheaper than before.

    Tours for `after` then serve `before` at no more cost. An opaque branch is never opened: it
    counts as one client, and must come through whole. Every set of clients is tried, so the time
    is exponential; a step's contracts use the local conditions of `safety`.
    """
    old, new = _paths(before, is_opaque), _paths(after, is_opaque)
    nodes, inner = list(after), []
    for node in nodes:
        if isinstance(node, Branch) and not is_opaque(node):
            inner.append(node)
            nodes.extend(node.children)
    if not is_well_formed(nodes, capacity) or not all(cache_holds(b, capacity) for b in inner):
        return "the result is a tree, with distinct names and sound caches"
    moves = _moves(old, new)
    if moves is None:
        return "each client keeps its demand"
    if not same_lower_bound(before, after, capacity):
        return "LB is unchanged"
    for subset in range(1, 2 ** len(moves)):
        visited = [move for i, move in enumerate(moves) if subset >> i & 1]
        if _length([was for was, _ in visited]) > _length([now for _, now in visited]):
            return "no set of clients costs more to visit before than after"
    return None


def why_not_served(before: Forest, tour_set: TourSet, depth: int, capacity: int) -> str | None:
    """A tour set: vehicles can drive it, at its stated cost, and it leaves what it says."""
    if not respects_capacity(tour_set.tours, capacity):
        return "no vehicle carries more than Q"
    if not removes_what_it_delivers(before, tour_set):
        return "exactly the delivered demand is removed"
    if not cost_is_true(before, tour_set, depth):
        return "the stated cost is the length of the tours"
    return None


def why_not_approximate(
    before: Forest, tour_set: TourSet, depth: int, capacity: int, alpha: Fraction | int
) -> str | None:
    """Alpha-approximate: a tour set that costs at most alpha times the guaranteed drop in LB."""
    if (fact := why_not_served(before, tour_set, depth, capacity)) is not None:
        return fact
    drop = guaranteed_drop(before, tour_set.left, depth, capacity)
    if alpha.denominator * tour_set.cost > alpha.numerator * drop:
        return f"cost <= {alpha} * drop in LB"
    return None


def _paths(forest: Forest, is_opaque: Opaque) -> list[_Path]:
    """The nodes on the way down to each leaf, opaque branch, or branch without children."""
    paths, stack = [], [(node,) for node in forest]
    while stack:
        path: _Path = stack.pop()
        end = path[-1]
        if isinstance(end, Leaf) or is_opaque(end) or not end.children:
            paths.append(path)
        else:
            stack.extend((*path, child) for child in end.children)  # type: ignore[misc]
    return paths


def _moves(old: list[_Path], new: list[_Path]) -> list[tuple[_Path, _Path]] | None:
    """The way to each client before and after, unless some demand is lost or invented."""
    moves, unseen = [], list(old)
    stack = [(path[-1], path) for path in new]
    while stack:
        node, path = stack.pop()
        at = [i for i, was in enumerate(unseen) if _same_clients(was[-1], node)]
        if at and unseen[at[0]][-1].demand == node.demand:
            moves.append((unseen.pop(at[0]), path))
        elif isinstance(node, Leaf) and isinstance(node.clients, tuple):
            if node.demand != total_demand(node.clients):
                return None
            stack.extend((part, path) for part in node.clients)
        else:
            return None
    return moves if all(was[-1].demand == 0 for was in unseen) else None


def _same_clients(old: Node, new: Node) -> bool:
    if isinstance(old, Branch):
        return isinstance(new, Branch) and old.children is new.children and old.below == new.below
    if isinstance(new, Branch):
        return False
    if isinstance(old.clients, tuple) or isinstance(new.clients, tuple):
        return old.clients is new.clients
    return old.clients == new.clients


def _length(paths: list[_Path]) -> int:
    """The total length of the edges on these paths, each counted once."""
    return sum({node.name: node.length for path in paths for node in path}.values())
