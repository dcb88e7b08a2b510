"""For each step: the hypothesis of its claim, in plain arithmetic, and operands to try it on.

A hypothesis uses none of the predicates in the step's preconditions. `STEP.precondition` confirms
that the two agree, so neither a narrower nor a wider precondition goes unnoticed.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from treecvrp.steps.working import branch_over
from treecvrp_proofs.shapes import (
    EVERY_MIX,
    IN_TURN,
    ORDERS,
    adds_a_vehicle,
    any_capacity,
    any_leaf,
    any_node,
    any_subtree,
    chain_over,
    demand_and_traffic,
    is_long_level,
    long_chain,
    mix_origins,
    rank,
    turn_orders,
    turn_origins,
)
from treecvrp_proofs.world import World
from treecvrp_spec.instance import traffic
from treecvrp_spec.structure import Level, label
from treecvrp_spec.tree import Branch, Leaf, Node, leaves_of, slack, total_demand

Arguments = tuple[Any, ...]
Operands = Callable[[World], Arguments]


class Domain(NamedTuple):
    hypothesis: Callable[..., bool]
    operands: Operands
    scope: str
    vary: Callable[[World], None] = mix_origins
    wider: tuple[Operands, str] | None = None
    """Operands for `STEP.precondition`, where the usual ones leave out ways to break it."""


def _every(conditions: Sequence[bool]) -> bool:
    """`all`, without a branch for each condition."""
    result = True
    for condition in conditions:
        result &= condition
    return result


def _stands_first(w: World) -> bool:
    return w.case("it stands", ["first", "last"]) == "first"


def _hang(w: World) -> Arguments:
    return w.name(), w.integer(), w.integer(), any_capacity(w)


def _one_leaf(w: World, likely: tuple[int, int] | None = None) -> Arguments:
    return any_leaf(w, likely), any_capacity(w, 6)


def _peel(w: World) -> Arguments:
    return any_leaf(w, (0, 60)), w.integer(), any_capacity(w)


def _over(w: World, sizes: Sequence[int]) -> Arguments:
    q = any_capacity(w)
    children: tuple[Node, ...] = ()
    vehicles = 0
    for _ in range(w.case("children", sizes)):
        demand, k = demand_and_traffic(w, q)
        children, vehicles = (*children, any_node(w)._replace(demand=demand)), vehicles + k
    w.expect_traffic([vehicles - i for i in range(len(children))])
    return branch_over(w.name(), w.integer(), children, q), q


def _slide(w: World) -> Arguments:
    host, q = _over(w, [1, 2])
    vehicles, guest = traffic(host.demand, q), any_node(w)
    w.expect_traffic([1, 0])
    traffic(guest.demand, q)  # settled now, so that it is never compared with the host's
    w.expect_traffic([vehicles, vehicles + 1])
    return host, guest, q


def _condense(w: World, lowest: Sequence[int], above: Sequence[int], light: bool) -> Arguments:
    q = any_capacity(w, 8)
    w.expect_traffic([1, 0])
    low, high = w.case("lowest leaves", lowest), w.case("vertices above", above)
    leaves = [any_leaf(w, (1, 4)) for _ in range(low + high)]
    if light:  # the hypothesis, early enough to spare divisions
        w.assume(_every([total_demand(leaves) <= q, *(leaf.demand > 0 for leaf in leaves)]))
    children: tuple[Node, ...] = tuple(leaves[:low])
    for leaf in leaves[low:]:
        inner = branch_over(w.name(), w.integer(), children, q)
        children = (
            (inner, leaf) if w.case("subtree", ["first", "last"]) == "first" else (leaf, inner)
        )
    return branch_over(w.name(), w.integer(), children, q), q


def _condenses(branch: Branch, q: int) -> bool:
    return _every([branch.demand <= q, *(leaf.demand > 0 for leaf in leaves_of((branch,)))])


def _unzips(branch: Branch, q: int) -> bool:
    return traffic(branch.demand, q) == sum(traffic(child.demand, q) for child in branch.children)


def _group(w: World, sizes: Sequence[int] = (3,)) -> Arguments:
    q = any_capacity(w, 3)
    w.expect_traffic([1, 2, 0])
    leaves = tuple(any_leaf(w, (q // 3, 3 * q // 4)) for _ in range(w.case("leaves", sizes)))
    return w.name(), leaves, q


def _groups(_: int, leaves: tuple[Leaf, ...], q: int) -> bool:
    total = total_demand(leaves)
    return (len(leaves) == 3) & (3 * q < 2 * total) & (total <= 2 * q)


def _unite(w: World) -> Arguments:
    return any_leaf(w), any_leaf(w), any_capacity(w, 8)


def _unites(x: Leaf, y: Leaf, q: int) -> bool:
    return (x.demand > 0) & (y.demand > 0) & (x.demand + y.demand <= q)


def _trident(w: World, depths: tuple[int, int], sizes: Sequence[int] = (3,)) -> Arguments:
    q = any_capacity(w, 4)
    w.expect_traffic([1, 2, 3, 4])
    leaves = tuple(any_leaf(w, (2 * q // 3, q - 1)) for _ in range(w.case("leaves", sizes)))
    return leaves, w.integer(likely=depths), q


def _three_leaves(near: bool) -> Domain:
    def hypothesis(leaves: tuple[Leaf, ...], depth: int, q: int) -> bool:
        lengths = sum(leaf.length for leaf in leaves)
        side = depth <= lengths if near else depth > lengths
        heavy = total_demand(leaves) > 2 * q
        return _every([len(leaves) == 3, side, heavy, *(leaf.demand < q for leaf in leaves)])

    operands = partial(_trident, depths=(0, 15) if near else (8, 45))
    scope = f"three leaves with d < Q, over 2Q in all, and a {'<=' if near else '>'} w1 + w2 + w3"
    wider = partial(operands, sizes=(2, 3, 4)), "2 to 4 arbitrary leaves"
    return Domain(hypothesis, operands, f"{scope}; {EVERY_MIX}", wider=wider)


def _short_chain(w: World, any_inner: bool = False) -> Arguments:
    q = any_capacity(w, 12)
    inner = any_node(w) if any_inner else any_subtree(w, (2 * q - 5, 2 * q - 3))
    half = (q // 2, q // 2 + 2)
    return Level(inner, any_leaf(w, half), any_leaf(w, half)), w.integer(likely=(0, 3)), q


def _is_short_top(level: Level, depth: int, q: int) -> bool:
    inner, first, second = level
    lengths = (first.length >= second.length) & (second.length >= depth)
    return isinstance(inner, Branch) & adds_a_vehicle(level, q) & lengths


def _is_long(chain: Node, depth: int, q: int) -> bool:
    conditions = [isinstance(chain, Branch)]
    while isinstance(chain, Branch):
        level, depth = label(chain.children), depth + chain.length
        if level is None:
            return False
        conditions.append(is_long_level(level, depth, q))
        chain = level.inner
    return _every(conditions)


def _near_chain(w: World, p: int, depth: int, q: int) -> Branch:
    """A long p-chain but for any one level, whose leaves have any lengths and demands up to Q."""
    stems, free = [w.integer() for _ in range(p - 1)], w.case("free level", range(1, p))
    node: Node = any_leaf(w)
    w.assume(node.demand <= q)
    for i in range(1, p):
        stem = stems.pop()
        if i != free:
            node = chain_over(w, node, depth + sum(stems), stem, q, len(stems))
            continue
        level = Level(node, any_leaf(w), any_leaf(w))
        w.assume((level.first.demand <= q) & (level.second.demand <= q))
        rank(w, level, ORDERS[0])
        node = branch_over(w.name(), stem, tuple(level), q)
    assert isinstance(node, Branch)
    return node


def _chain_capacity(w: World, *ps: int) -> int:
    w.expect_traffic([*range(1, max(ps) + 2), sum(ps) - 1, sum(ps), sum(ps) + 1])
    return any_capacity(w, 2 * max(ps) + 3)


def cascade_on(w: World, ps: Sequence[int]) -> Arguments:
    p = w.case("p =", ps)
    q, depth = _chain_capacity(w, p), w.integer()
    return long_chain(w, p, depth, q), depth, q


def root_on(w: World, ps: Sequence[int]) -> Arguments:
    p = w.turn = w.case("p =", ps)
    q = _chain_capacity(w, p)
    return long_chain(w, p, 0, q), q


def siblings_on(w: World, pairs: Sequence[tuple[int, int]]) -> Arguments:
    p, other = w.case("(p, p') =", pairs)
    w.turn = p + other
    q, depth = _chain_capacity(w, p, other), w.integer()
    return (long_chain(w, p, depth, q), long_chain(w, other, depth, q)), depth, q


def _near_cascade(w: World, p: int, at_root: bool) -> Arguments:
    q, depth = _chain_capacity(w, p), 0 if at_root else w.integer()
    chain = _near_chain(w, p, depth, q)
    return (chain, q) if at_root else (chain, depth, q)


def _near_siblings(w: World) -> Arguments:
    chain, depth, q = _near_cascade(w, 3, at_root=False)
    other = long_chain(w, 2, depth, q)
    return (
        (chain, other) if _stands_first(w) else (other, chain),
        depth,
        q,
    )


def _fixed(w: World) -> None:
    """The operands choose a turn for each size."""


_NEAR = "{}, long but for any one level, which has any lengths and demands up to Q"
_NODES = "each a leaf or an arbitrary subtree"
ONE_ORDER = "one order of children and one mix of origins for each size"
EACH_ORDER = "each level's children in each order in turn; " + IN_TURN

DOMAINS: dict[str, Domain] = {
    "hang": Domain(lambda _, __, d, q: d > 0, _hang, "any vertex with d > 0"),
    "prune": Domain(
        lambda leaf, q: leaf.demand == 0,
        partial(_one_leaf, likely=(0, 1)),
        "any leaf with d = 0, own, hung or merged",
    ),
    "splice": Domain(
        lambda branch, q: len(branch.children) == 1,
        partial(_over, sizes=[1]),
        "any vertex over one arbitrary subtree or leaf, own, hung or merged",
        wider=(partial(_over, sizes=[1, 2]), f"any vertex over 1 or 2 children, {_NODES}"),
    ),
    "peel": Domain(
        lambda leaf, _, q: leaf.demand >= q, _peel, "any leaf with d >= Q, own, hung or merged"
    ),
    "condense": Domain(
        _condenses,
        partial(_condense, lowest=[1, 2, 3], above=[0, 1, 2], light=True),
        "d <= Q in all and d > 0 at each leaf: a vertex over 1 to 3 leaves, under 0 to 2 vertices "
        f"with one more leaf each, on either side; {IN_TURN}",
        turn_origins,
        (
            partial(_condense, lowest=[1, 2], above=[0, 1], light=False),
            "a vertex over 1 or 2 arbitrary leaves, alone or beside one more under another vertex",
        ),
    ),
    "unzip": Domain(
        _unzips,
        partial(_over, sizes=[1, 2, 3]),
        f"1 to 3 children, {_NODES}, whose traffics sum to the stem's; {IN_TURN}",
        turn_origins,
    ),
    "group": Domain(
        _groups,
        _group,
        f"any three leaves with 1.5Q < d <= 2Q in all; {IN_TURN}",
        turn_origins,
        (partial(_group, sizes=(2, 3, 4)), "2 to 4 arbitrary leaves"),
    ),
    "unite": Domain(_unites, _unite, f"any two leaves with d > 0 that fit in Q; {EVERY_MIX}"),
    "slide": Domain(
        lambda host, guest, q: guest.demand <= slack(host, q),
        _slide,
        f"a guest that fits in the slack of a host with 1 or 2 children, {_NODES}; {IN_TURN}",
        turn_origins,
    ),
    "three_leaves_near": _three_leaves(near=True),
    "three_leaves_far": _three_leaves(near=False),
    "short_chain": Domain(
        _is_short_top,
        _short_chain,
        f"any short level over an arbitrary subtree, so any p; {EVERY_MIX}",
        wider=(partial(_short_chain, any_inner=True), "any two leaves beside any leaf or subtree"),
    ),
    "root_branch": Domain(
        lambda leaf, q: (leaf.demand > 0) & (leaf.demand <= q),
        _one_leaf,
        "any leaf with 0 < d <= Q, own, hung or merged",
    ),
    "cascade": Domain(
        _is_long,
        partial(cascade_on, ps=range(2, 7)),
        f"long chains with p = 2 to 6; {EACH_ORDER}",
        turn_orders,
        (partial(_near_cascade, p=4, at_root=False), _NEAR.format("a 4-chain")),
    ),
    "root_chain": Domain(
        lambda chain, q: _is_long(chain, 0, q),
        partial(root_on, ps=range(2, 7)),
        f"long chains with p = 2 to 6; {ONE_ORDER}",
        _fixed,
        (partial(_near_cascade, p=3, at_root=True), _NEAR.format("a 3-chain")),
    ),
    "sibling_chains": Domain(
        lambda chains, depth, q: _every([_is_long(chain, depth, q) for chain in chains]),
        partial(siblings_on, pairs=[(2, 2), (2, 3), (6, 2)]),
        f"long chains with (p, p') = (2, 2), (2, 3) or (6, 2); {ONE_ORDER}",
        _fixed,
        (_near_siblings, _NEAR.format("a 2-chain before or after a 3-chain")),
    ),
}
