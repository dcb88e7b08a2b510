"""Working trees built from a world's integers, and calls under a step's real preconditions."""

import inspect
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, cast

from treecvrp.contracts import ensure, postconditions, preconditions, require
from treecvrp.steps.working import branch_over
from treecvrp_proofs.world import World
from treecvrp_spec.structure import Level, is_chain_level, is_short, label
from treecvrp_spec.tree import Branch, Leaf, Node, cache_holds, slack


class Sealed:
    """The children of an arbitrary subtree. Code that looks inside cannot pass."""

    def __init__(self, long_chain: "LongChain | None" = None) -> None:
        self.long_chain = long_chain

    def __iter__(self) -> Iterator[Node]:
        raise LookupError("a sealed subtree was opened")


class LongChain(NamedTuple):
    """An induction hypothesis: with its top at this depth, a sealed subtree is a long chain."""

    top: int
    demand: int
    below: int


def any_capacity(w: World, least: int = 1) -> int:
    return w.integer(1, likely=(least, least + 14))


def any_leaf(w: World, likely: tuple[int, int] | None = None) -> Leaf:
    name = w.name()
    return Leaf(name, w.integer(), w.integer(likely=likely), name)


def leaf_with(w: World, demand: int, length: int) -> Leaf:
    name = w.name()
    return Leaf(name, length, demand, name)


def light_leaf(w: World, capacity: int) -> Leaf:
    return leaf_with(w, w.integer(1, capacity - 1), w.integer())


def any_subtree(w: World, likely: tuple[int, int] | None = None) -> Branch:
    """Any non-leaf branch, known only by its stem and its caches."""
    return Branch(w.name(), w.integer(), w.integer(likely=likely), w.integer(), cast(Any, Sealed()))


def any_node(w: World) -> Node:
    return any_leaf(w) if w.pick([True, False]) else any_subtree(w)


def sealed_chain(w: World, p: int, depth: int, capacity: int, length: int) -> Branch:
    """Any long p-chain at `depth`. Its slack is under Q/2 (`structure.chain-slack`)."""
    room = w.integer(likely=(0, (capacity - 1) // 2))
    w.assume(2 * room < capacity)
    facts = LongChain(depth + length, p * capacity - room, w.integer())
    return Branch(w.name(), length, facts.demand, facts.below, cast(Any, Sealed(facts)))


def level_over(w: World, inner: Node, top: int, capacity: int, spare: int = 0) -> Level:
    """Any ranked long level over `inner` (`structure.level-ranges` shows that none is missed).

    `spare` guides sampling to leave slack for that many more levels.
    """
    room = slack(inner, capacity)
    new_room = w.integer(0, room - 1, likely=(spare, room - 1))
    pair = capacity + room - new_room
    demand = w.integer(room + 1, pair - room - 1)
    if isinstance(inner, Leaf):
        shorter = w.integer(0, inner.length)
        longer = w.integer(shorter, inner.length)
    else:
        shorter = w.integer(0, top - 1)
        longer = w.integer(shorter)
    return Level(inner, leaf_with(w, pair - demand, longer), leaf_with(w, demand, shorter))


def long_chain(w: World, p: int, depth: int, capacity: int) -> Branch:
    """Any long p-chain at `depth`, in full, with each vertex's children in rank order."""
    stems = [w.integer(likely=(0 if i else 1, 3)) for i in range(p - 1)]
    heavy = w.integer(1, capacity - 1, likely=(capacity // 2 + 1, capacity - p))
    node: Node = leaf_with(w, heavy, w.integer())
    while stems:
        level = level_over(w, node, depth + sum(stems), capacity, len(stems) - 1)
        node = branch_over(w.name(), stems.pop(), tuple(level), capacity)
    assert isinstance(node, Branch)
    return node


def any_long_chain(w: World, q: int | None, depth: int, capacity: int) -> Branch:
    """A 2-chain if q is None; otherwise one visible level over a sealed long q-chain."""
    if q is None:
        return long_chain(w, 2, depth, capacity)
    length = w.integer()
    inner = sealed_chain(w, q, depth + length, capacity, w.integer())
    level = level_over(w, inner, depth + length, capacity)
    return branch_over(w.name(), length, tuple(level), capacity)


def is_long(node: Node, depth: int, capacity: int) -> bool:
    """`is_long_chain` with sound caches, taking a sealed chain on trust if it has not moved."""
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
        if not cache_holds(node, capacity):
            return False
        node = level.inner
    return True


def failed_precondition(step: Callable[..., Any], *arguments: Any) -> bool:
    named = dict(zip(inspect.signature(step).parameters, arguments, strict=False))
    return any(
        not contract.condition(**{name: named[name] for name in contract.condition_args})
        for contract in preconditions(step)
    )


def call(w: World, step: Callable[..., Any], *arguments: Any) -> Any:
    """Assume exactly the step's own preconditions, then call it with its contracts on."""
    w.assume(not failed_precondition(step, *arguments))
    return step(*arguments)


def under_contracts_of(step: Callable[..., Any], body: Callable[..., Any]) -> Callable[..., Any]:
    """Another body held to a step's contracts."""

    def variant(*arguments: Any) -> Any:
        return body(*arguments)

    variant.__name__ = step.__name__
    variant.__signature__ = inspect.signature(step)  # type: ignore[attr-defined]
    checked: Callable[..., Any] = variant
    for contract in postconditions(step):
        checked = ensure(contract.condition, contract.description)(checked)
    for contract in preconditions(step):
        checked = require(contract.condition, contract.description)(checked)
    return checked
