"""Subtrees that stand for any subtree, or any long chain, and the contracts of steps on them."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple
from unittest import mock

from treecvrp.steps import chains
from treecvrp_proofs.contracted import failed_precondition
from treecvrp_proofs.world import holds
from treecvrp_spec.structure import is_chain_level, is_short, label
from treecvrp_spec.tree import Branch, Forest, Leaf, Node, cache_holds


class LongChain(NamedTuple):
    """An induction hypothesis: with its top at this depth, a sealed subtree is a long chain.

    Its caches are sound, and the names inside it appear nowhere else.
    """

    top: int
    demand: int
    below: int


class Sealed:
    """The children of an arbitrary subtree. Code that looks inside cannot pass."""

    def __init__(self, long_chain: LongChain | None = None) -> None:
        self.long_chain = long_chain

    def __iter__(self) -> Iterator[Node]:
        raise LookupError("a sealed subtree was opened")

    def __repr__(self) -> str:
        return "(...)"


def is_sealed(node: Node) -> bool:
    children: object = node.children if isinstance(node, Branch) else None
    return isinstance(children, Sealed)


def visible_children(node: Node) -> Forest:
    return () if isinstance(node, Leaf) or is_sealed(node) else node.children


def visible_nodes(forest: Forest) -> list[Node]:
    nodes = list(forest)
    for node in nodes:
        nodes.extend(visible_children(node))
    return nodes


# Stand-ins for the predicates that walk a whole chain. They take a sealed chain on trust if it has
# not moved. On chains with nothing sealed, `cascade.precondition` holds them to the real ones.


def is_long(node: Node, depth: int, capacity: int) -> bool:
    if isinstance(node, Leaf):
        return False
    while isinstance(node, Branch):
        depth += node.length
        children: object = node.children
        if isinstance(children, Sealed):
            return children.long_chain == (depth, node.demand, node.below)
        level = label(node.children)
        if level is None or not is_chain_level(level, capacity) or is_short(level, depth):
            return False
        node = level.inner
    return True


def are_long(forest: Forest, depth: int, capacity: int) -> bool:
    return all(is_long(node, depth, capacity) for node in forest)


def caches_hold(forest: Forest, capacity: int) -> bool:
    opened = [node for node in visible_nodes(forest) if not is_sealed(node)]
    return all(cache_holds(node, capacity) for node in opened if isinstance(node, Branch))


def names_differ(forest: Forest) -> bool:
    names = [node.name for node in visible_nodes(forest)]
    return len(set(names)) == len(names)


def failed_when_sealed(step: Callable[..., Any], *arguments: Any) -> str | None:
    """`failed_precondition` for a step on chains: its own conditions run, over the stand-ins."""
    with mock.patch.multiple(
        chains,
        is_long_chain=is_long,
        are_long_chains=are_long,
        all_caches_hold=caches_hold,
        has_distinct_names=names_differ,
    ):
        return failed_precondition(step, *arguments)


def hold_caller_to(step: Callable[..., Any], *arguments: Any) -> None:
    """For a stub that takes the place of a step on chains."""
    fact = failed_when_sealed(step, *arguments)
    holds(fact is None, f"the caller meets {step.__name__}'s precondition: {fact}")
