"""Our own steps towards the ratios of the earlier algorithms (Related Work; docs/methods.md).

They are not the paper's, so they are not in `STEPS`, and no certificate records them. `depth` is
a: the distance from the depot to the parent of the operands.
"""

from collections.abc import Iterator

from treecvrp.contracts import ensure, require
from treecvrp.steps import facts
from treecvrp.steps.lemmas import one_tour_each
from treecvrp_spec.ratios import within_root_two, within_three_chain_ratio
from treecvrp_spec.remainders import drop_of, empties_a_leaf, is_three_chain, leaves_the_rest
from treecvrp_spec.safety import can_unite
from treecvrp_spec.structure import Level, are_light_leaves, is_ranked, label
from treecvrp_spec.toursets import Stop, Tour, TourSet, cost_is_true, respects_capacity
from treecvrp_spec.tree import Branch, Leaf, all_caches_hold, has_distinct_names, is_well_formed
from treecvrp_spec.unsplittable import are_over_half_full, serve_leaves_whole

Pair = tuple[Leaf, Leaf]

ROOT_TWO = "cost <= sqrt(2) * drop in LB"
THREE_CHAIN_RATIO = "cost <= (sqrt(41) - 1)/4 * drop in LB"
EMPTIES = "at least one leaf is emptied"
WHOLE = "each leaf that is served is served by one vehicle"
HALF_FULL = "each vehicle is over half full"

_TWO = "there are two leaves"
_LIGHT = "each leaf has 0 < d < Q"
_APART = "the two leaves do not fit in one vehicle"


@require(lambda pair, capacity: not can_unite(pair[0], pair[1], capacity), _APART)
@require(lambda pair, capacity: are_light_leaves(pair, capacity), _LIGHT)
@require(lambda pair: len(pair) == 2, _TWO)
@require(lambda pair, depth, capacity: is_well_formed(pair, capacity, depth), facts.WELL_FORMED)
@ensure(
    lambda pair, depth, capacity, result: within_root_two(
        result.cost, drop_of(pair, result, depth, capacity)
    ),
    ROOT_TWO,
)
@ensure(lambda pair, result: empties_a_leaf(pair, result), EMPTIES)
@ensure(lambda pair, depth, result: cost_is_true(pair, result, depth), facts.TRUE_COST)
@ensure(lambda pair, result: leaves_the_rest(pair, result), facts.DELIVERS)
@ensure(lambda capacity, result: respects_capacity(result.tours, capacity), facts.CAPACITY)
def two_leaves(pair: Pair, depth: int, capacity: int) -> TourSet:
    """Send one vehicle that empties the far leaf and fills up at the near one, or one to each.

    The first costs 2 * w2 more than its drop, and the second 2a. The first is taken if that is less
    and it is within sqrt(2). Otherwise the second is within it.
    """
    far, near = pair if pair[0].length >= pair[1].length else pair[::-1]
    cost = 2 * (depth + far.length + near.length)
    if near.length < depth and within_root_two(cost, 2 * (depth + far.length)):
        room = capacity - far.demand
        return TourSet((_tour(_all(far), (near, room)),), cost, (_less(near, room),))
    return one_tour_each(pair, depth)


@require(lambda level: is_ranked(level), "l(e^1) >= l(e^2)")
@require(lambda level, capacity: is_three_chain(level, capacity), "it is the top of a 3-chain")
@require(lambda level: has_distinct_names(level), facts.DISTINCT)
@require(lambda level, capacity: all_caches_hold(level, capacity), facts.CACHE_IN)
@require(lambda level, depth, capacity: is_well_formed(level, capacity, depth), facts.WELL_FORMED)
@ensure(
    lambda level, depth, capacity, result: within_three_chain_ratio(
        result.cost, drop_of(level, result, depth, capacity)
    ),
    THREE_CHAIN_RATIO,
)
@ensure(lambda level, result: empties_a_leaf(level, result), EMPTIES)
@ensure(lambda level, depth, result: cost_is_true(level, result, depth), facts.TRUE_COST)
@ensure(lambda level, result: leaves_the_rest(level, result), facts.DELIVERS)
@ensure(lambda capacity, result: respects_capacity(result.tours, capacity), facts.CAPACITY)
def three_chain(level: Level, depth: int, capacity: int) -> TourSet:
    """Serve part of a 3-chain, long or short, by the first plan within (sqrt(41) - 1)/4.

    If the first three plans are not, the last is.
    """
    for plan in plans(level, depth, capacity):
        if within_three_chain_ratio(plan.cost, drop_of(level, plan, depth, capacity)):
            break
    return plan


def plans(level: Level, a: int, capacity: int) -> Iterator[TourSet]:
    """Plans A, B, C, and then J or T, of the table in docs/methods.md."""
    inner, b, c = level
    assert isinstance(inner, Branch)
    lower = label(inner.children)
    assert lower is not None and isinstance(lower.inner, Leaf)
    v1, v2, v3 = lower.inner, lower.first, lower.second
    down = a + inner.length
    room = capacity - v1.demand
    rest = v3.demand - room
    first, cost = _tour(_all(v1), (v3, room)), 2 * (down + v1.length + v3.length)
    yield TourSet((first,), cost, (v2, _less(v3, room), b, c))

    second, both = _tour(_all(v2), (v3, rest)), cost + 2 * (down + v2.length + v3.length)
    slack = capacity - v2.demand - rest  # positive, as b and c exceed Q by no more than this
    filled = _tour(*second.stops, (c, slack))
    yield TourSet((first, filled), both + 2 * c.length, (b, _less(c, slack)))
    yield TourSet((first, second, _tour(_all(b))), both + 2 * (a + b.length), (c,))

    if (spare := capacity - b.demand - rest) > 0:
        joint = _tour(_all(b), (v3, rest), (v2, spare))
        yield TourSet((first, joint), both + 2 * b.length, (_less(v2, spare), c))
    elif spare == 0:
        joint = _tour(_all(b), (v3, rest))
        yield TourSet((first, joint), both + 2 * (b.length - v2.length), (v2, c))
    else:
        cost = 2 * (2 * down + v1.length + v3.length + a + b.length)
        yield TourSet((_tour(_all(v1)), _tour(_all(v3)), _tour(_all(b))), cost, (v2, c))


@require(lambda pair, capacity: not can_unite(pair[0], pair[1], capacity), _APART)
@require(lambda pair, capacity: are_light_leaves(pair, capacity), _LIGHT)
@require(lambda pair: len(pair) == 2, _TWO)
@require(lambda pair, depth, capacity: is_well_formed(pair, capacity, depth), facts.WELL_FORMED)
@ensure(lambda capacity, result: are_over_half_full(result.tours, capacity), HALF_FULL)
@ensure(lambda result: serve_leaves_whole(result.tours), WHOLE)
@ensure(lambda pair, result: empties_a_leaf(pair, result), EMPTIES)
@ensure(lambda pair, depth, result: cost_is_true(pair, result, depth), facts.TRUE_COST)
@ensure(lambda pair, result: leaves_the_rest(pair, result), facts.DELIVERS)
@ensure(lambda capacity, result: respects_capacity(result.tours, capacity), facts.CAPACITY)
def dispatch(pair: Pair, depth: int, capacity: int) -> TourSet:
    """Send a vehicle to the heavier of two leaves, which it serves whole. It is over half full."""
    light, heavy = pair if pair[0].demand <= pair[1].demand else pair[::-1]
    return TourSet((_tour(_all(heavy)),), 2 * (depth + heavy.length), (light,))


def _tour(*stops: Stop) -> Tour:
    return Tour(1, stops)


def _all(leaf: Leaf) -> Stop:
    return leaf, leaf.demand


def _less(leaf: Leaf, amount: int) -> Leaf:
    return Leaf(leaf.name, leaf.length, leaf.demand - amount, leaf.clients)
