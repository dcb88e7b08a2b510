"""For each step, arguments that range over its precondition, and the scope that they cover."""

from collections.abc import Callable
from functools import partial
from typing import Any

from treecvrp.steps.working import branch_over
from treecvrp_proofs.shapes import (
    any_capacity,
    any_leaf,
    any_node,
    any_subtree,
    leaf_with,
    long_chain,
)
from treecvrp_proofs.world import World
from treecvrp_spec.structure import Level
from treecvrp_spec.tree import Node, total_demand

Arguments = tuple[Any, ...]
Operands = Callable[[World], Arguments]


def _hang(w: World) -> Arguments:
    return w.name(), w.name(), w.integer(), any_capacity(w)


def _prune(w: World) -> Arguments:
    return any_leaf(w, (0, 1)), any_capacity(w)


def _splice(w: World) -> Arguments:
    q = any_capacity(w)
    return branch_over(w.name(), w.integer(), (any_node(w),), q), q


def _peel(w: World) -> Arguments:
    return any_leaf(w, (0, 60)), w.integer(), any_capacity(w)


def _condense(w: World) -> Arguments:
    q = any_capacity(w, 8)
    w.expect_traffic([1])
    lowest, above = w.pick([1, 2, 3]), w.pick([0, 1, 2])
    leaves = [leaf_with(w, w.integer(1, likely=(1, 4)), w.integer()) for _ in range(lowest + above)]
    w.assume(total_demand(leaves) <= q)  # the precondition, early enough to spare divisions
    children: list[Node] = [*leaves[:lowest]]
    for leaf in leaves[lowest:]:
        children = [branch_over(w.name(), w.integer(), tuple(children), q), leaf]
    return branch_over(w.name(), w.integer(), tuple(children), q), q


def _unzip(w: World) -> Arguments:
    q = any_capacity(w)
    children = (any_node(w), *(any_subtree(w) for _ in range(w.pick([0, 1, 2]))))
    return branch_over(w.name(), w.integer(), children, q), q


def _group(w: World) -> Arguments:
    q = any_capacity(w, 3)
    return w.name(), tuple(any_leaf(w, (q // 3, 3 * q // 4)) for _ in range(3)), q


def _unite(w: World) -> Arguments:
    return any_leaf(w), any_leaf(w), any_capacity(w, 8)


def _slide(w: World) -> Arguments:
    q = any_capacity(w, 8)
    host = branch_over(w.name(), w.integer(), (any_subtree(w), any_leaf(w)), q)
    return host, any_node(w), q


def _three_leaves(w: World, depths: tuple[int, int]) -> Arguments:
    q = any_capacity(w, 4)
    leaves = tuple(any_leaf(w, (2 * q // 3, q - 1)) for _ in range(3))
    return leaves, w.integer(likely=depths), q


def _short_chain(w: World) -> Arguments:
    q = any_capacity(w, 12)
    inner, half = any_subtree(w, (2 * q - 5, 2 * q - 3)), (q // 2, q // 2 + 2)
    return Level(inner, any_leaf(w, half), any_leaf(w, half)), w.integer(likely=(0, 3)), q


def _root_branch(w: World) -> Arguments:
    return any_leaf(w), any_capacity(w, 6)


def _chain_capacity(w: World, *ps: int) -> int:
    w.expect_traffic([*range(1, max(ps) + 2), sum(ps) - 1, sum(ps), sum(ps) + 1])
    return any_capacity(w, 2 * max(ps) + 3)


def cascade_on(w: World, ps: range) -> Arguments:
    p = w.pick(ps)
    q, depth = _chain_capacity(w, p), w.integer()
    return long_chain(w, p, depth, q), depth, q


def root_on(w: World, ps: range) -> Arguments:
    p = w.pick(ps)
    q = _chain_capacity(w, p)
    return long_chain(w, p, 0, q), q


def siblings_on(w: World, pairs: list[tuple[int, int]]) -> Arguments:
    p, other = w.pick(pairs)
    q, depth = _chain_capacity(w, p, other), w.integer()
    return (long_chain(w, p, depth, q), long_chain(w, other, depth, q)), depth, q


_ALL = "every input that meets the precondition"
_CHAINS = "every long chain with p = 2 to 6, children in rank order"

OPERANDS: dict[str, tuple[Operands, str]] = {
    "hang": (_hang, _ALL),
    "prune": (_prune, _ALL),
    "splice": (_splice, _ALL),
    "peel": (_peel, _ALL),
    "condense": (_condense, "nine shapes, with up to 5 leaves and 3 inner vertices"),
    "unzip": (_unzip, "1 to 3 children, which are arbitrary subtrees"),
    "group": (_group, _ALL),
    "unite": (_unite, _ALL),
    "slide": (_slide, "any guest; a host over a leaf and an arbitrary subtree"),
    "three_leaves_near": (partial(_three_leaves, depths=(0, 15)), _ALL),
    "three_leaves_far": (partial(_three_leaves, depths=(8, 45)), _ALL),
    "short_chain": (_short_chain, _ALL + ", so any p"),
    "root_branch": (_root_branch, _ALL),
    "cascade": (partial(cascade_on, ps=range(2, 7)), _CHAINS),
    "root_chain": (partial(root_on, ps=range(2, 7)), _CHAINS),
    "sibling_chains": (
        partial(siblings_on, pairs=[(2, 2), (2, 3), (6, 2)]),
        "every pair of long chains with (p, p') = (2, 2), (2, 3) or (6, 2), children in rank order",
    ),
}
