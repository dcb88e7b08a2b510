"""Working trees built from a world's integers.

Numbers are drawn freely. The one narrower generator is `level_over`, and `structure.level-ranges`
confirms that it keeps exactly the levels that the real predicates accept.
"""

from itertools import combinations, permutations
from typing import Any, cast

from treecvrp.steps.working import branch_over
from treecvrp_proofs.sealed import LongChain, Sealed
from treecvrp_proofs.world import FIRST_NAME, World, holds
from treecvrp_spec.instance import traffic
from treecvrp_spec.structure import Level
from treecvrp_spec.tree import Branch, Leaf, Node, slack

ORIGINS = ("hung", "merged", "own")
ORDERS = list(permutations(range(3)))
Order = tuple[int, ...]

EVERY_MIX = "leaves own, hung or merged in every mix"
IN_TURN = "each leaf own, hung and merged in turn"


def mix_origins(w: World) -> None:
    """From here on, each leaf has any origin, whatever the others have."""
    w.turn = None


def turn_origins(w: World) -> None:
    """Three runs, over which each leaf has each origin: cheaper than every mix."""
    w.turn = w.case("turn", range(len(ORIGINS)))


def turn_orders(w: World) -> None:
    """Six runs, over which each level of a chain has each order, and each leaf each origin."""
    w.turn = w.case("turn", range(len(ORDERS)))


def any_capacity(w: World, least: int = 1) -> int:
    return w.integer(1, likely=(least, least + 14))


def demand_and_traffic(w: World, capacity: int) -> tuple[int, int]:
    """Any demand, drawn as k loads less a slack, which spares the solver a division."""
    k = w.integer(likely=(0, 3))
    demand = k * capacity - w.integer(0, capacity - 1)
    w.assume(demand >= 0)
    w.expect_traffic([k])
    holds(traffic(demand, capacity) == k, "its traffic is k")
    return demand, k


def leaf_with(w: World, demand: int, length: int, origin: str | None = None) -> Leaf:
    """A leaf of the instance ("own"), one that holds another vertex's demand, or a merge of two.

    A merged leaf may since have been lengthened or partly served, so its parts are unrelated to it.
    """
    name = w.name()
    if origin is None:
        origin = w.case("origin", ORIGINS) if w.turn is None else ORIGINS[(w.turn + name) % 3]
    if origin == "merged":
        parts = tuple(Leaf(n, w.integer(), w.integer(), n) for n in (2 * name, 2 * name + 1))
        return Leaf(name, length, demand, parts)
    return Leaf(name, length, demand, name if origin == "own" else name - FIRST_NAME)


def any_leaf(w: World, likely: tuple[int, int] | None = None, origin: str | None = None) -> Leaf:
    return leaf_with(w, w.integer(likely=likely), w.integer(), origin)


def light_leaf(w: World, capacity: int) -> Leaf:
    return leaf_with(w, w.integer(1, capacity - 1), w.integer())


def any_subtree(w: World, likely: tuple[int, int] | None = None) -> Branch:
    """Any non-leaf branch, known only by its stem and its caches."""
    return Branch(w.name(), w.integer(), w.integer(likely=likely), w.integer(), cast(Any, Sealed()))


def any_node(w: World) -> Node:
    return any_leaf(w) if w.case("node", ["leaf", "subtree"]) == "leaf" else any_subtree(w)


def sealed_chain(w: World, p: int, depth: int, capacity: int, length: int) -> Branch:
    """Any long p-chain at `depth`. Its slack is under Q/2 (`structure.chain-slack`)."""
    room = w.integer(likely=(0, (capacity - 1) // 2))
    w.assume(2 * room < capacity)
    facts = LongChain(depth + length, p * capacity - room, w.integer())
    return Branch(w.name(), length, facts.demand, facts.below, cast(Any, Sealed(facts)))


def adds_a_vehicle(level: Level, capacity: int) -> bool:
    """The demands at a level of a chain, in plain arithmetic."""
    inner, first, second = level
    room, pair = slack(inner, capacity), first.demand + second.demand
    fits = (capacity < pair) & (pair <= capacity + room)
    fits &= (room < first.demand) & (room < second.demand)
    return fits & (inner.demand < capacity if isinstance(inner, Leaf) else 2 * pair <= 3 * capacity)


def is_long_level(level: Level, top: int, capacity: int) -> bool:
    """What `level_over` assumes of a ranked level at depth `top`."""
    long = isinstance(level.inner, Leaf) or level.second.length < top
    return adds_a_vehicle(level, capacity) & long


def rank(w: World, level: Level, order: Order) -> None:
    """Call the longer leaf the higher in rank, or on a tie the earlier child. No case is lost."""
    for i, j in combinations(range(3), 2):
        if isinstance(level[i], Leaf):
            gap = 0 if order.index(i) < order.index(j) else 1
            w.assume(level[i].length >= level[j].length + gap)


def level_over(
    w: World, inner: Node, top: int, capacity: int, order: Order = ORDERS[0], spare: int = 0
) -> Level:
    """Any long level over `inner`, as it is ranked when its siblings stand in `order`.

    The rest only guides sampling, to leave slack for `spare` more levels.
    """
    room, is_lowest = slack(inner, capacity), isinstance(inner, Leaf)
    pair = w.integer(likely=(capacity + 1, capacity + room - spare))
    demand = w.integer(0, pair, likely=(room + 1, pair - room - 1))
    shorter = w.integer(likely=(0, inner.length - 2 if is_lowest else top - 1))
    longer = w.integer(likely=(shorter + 1, inner.length - 1 if is_lowest else top + 9))
    level = Level(inner, leaf_with(w, pair - demand, longer), leaf_with(w, demand, shorter))
    w.assume(is_long_level(level, top, capacity))
    rank(w, level, order)
    return level


def next_order(w: World, height: int = 0) -> Order:
    return w.case("order", ORDERS) if w.turn is None else ORDERS[(w.turn + height) % len(ORDERS)]


def chain_over(w: World, inner: Node, depth: int, stem: int, capacity: int, above: int) -> Branch:
    """One more long level, with `above` levels still to come."""
    order = next_order(w, above)
    level = level_over(w, inner, depth + stem, capacity, order, above)
    return branch_over(w.name(), stem, tuple(level[i] for i in order), capacity)


def long_chain(w: World, p: int, depth: int, capacity: int) -> Branch:
    """Any long p-chain at `depth`, in full, with its children in the orders of this turn."""
    stems = [w.integer(likely=(0 if i else 1, 3)) for i in range(p - 1)]
    heavy = w.integer(likely=(capacity // 2 + 1, capacity - p))
    w.assume((heavy > 0) & (heavy < capacity))  # as `adds_a_vehicle` asks; it spares a division
    node: Node = leaf_with(w, heavy, w.integer(likely=(2, 12)))
    while stems:
        stem = stems.pop()
        node = chain_over(w, node, depth + sum(stems), stem, capacity, len(stems))
    assert isinstance(node, Branch)
    return node


def any_long_chain(w: World, q: int | None, depth: int, capacity: int) -> Branch:
    """A 2-chain if q is None; otherwise one visible level over a sealed long q-chain."""
    if q is None:
        return long_chain(w, 2, depth, capacity)
    stem = w.integer()
    inner = sealed_chain(w, q, depth + stem, capacity, w.integer())
    return chain_over(w, inner, depth, stem, capacity, 0)
