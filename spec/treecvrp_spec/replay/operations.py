"""The rules that rewrite the tree. Each is a precondition and an effect; `operate` checks LB."""

from collections.abc import Callable
from functools import wraps

from treecvrp_spec.replay.state import (
    Tree,
    Vertex,
    demand,
    move,
    set_demand,
    subtree,
    traffic_of_children,
)
from treecvrp_spec.replay.text import Record, need

_Part = Callable[..., None]

PRECONDITIONS: dict[str, _Part] = {}
EFFECTS: dict[str, _Part] = {}
"""The two parts of each rule apart, for explaining a step that is rejected."""


def _only_if(precondition: _Part) -> Callable[[_Part], _Part]:
    def attach(effect: _Part) -> _Part:
        PRECONDITIONS[effect.__name__], EFFECTS[effect.__name__] = precondition, effect

        @wraps(effect)
        def rule(tree: Tree, step: Record, *operands: Vertex, **named: Vertex) -> None:
            precondition(tree, *operands, **named)
            effect(tree, step, *operands, **named)

        return rule

    return attach


def need_leaves(vertices: list[Vertex]) -> None:
    need(not any(v.children for v in vertices), "an operand is not a leaf")


def _can_hang(tree: Tree, vertex: Vertex) -> None:
    need(vertex.own > 0, "the vertex has no demand of its own")


@_only_if(_can_hang)
def hang(tree: Tree, step: Record, vertex: Vertex) -> None:
    tree.add(step.get("new"), vertex, vertex.own)
    set_demand(vertex, 0)


def _can_prune(tree: Tree, leaf: Vertex) -> None:
    need_leaves([leaf])
    need(leaf.own == 0, "the leaf has demand")


@_only_if(_can_prune)
def prune(tree: Tree, step: Record, leaf: Vertex) -> None:
    tree.remove(leaf)


def _can_splice(tree: Tree, vertex: Vertex) -> None:
    need(len(vertex.children) == 1, "the vertex does not have exactly one child")
    _can_unzip(tree, vertex)


@_only_if(_can_splice)
def splice(tree: Tree, step: Record, vertex: Vertex) -> None:
    tree.dissolve(vertex)


def _can_unzip(tree: Tree, vertex: Vertex) -> None:
    need(bool(vertex.children), "the vertex is a leaf")
    need(vertex.own == 0, "the vertex has demand of its own; hang it first")
    need(
        tree.traffic(vertex) == traffic_of_children(vertex),
        "the stem's traffic is not the sum of its children's",
    )


@_only_if(_can_unzip)
def unzip(tree: Tree, step: Record, vertex: Vertex) -> None:
    tree.dissolve(vertex)


def _can_condense(tree: Tree, top: Vertex) -> None:
    need(tree.traffic(top) == 1, "the stem's traffic is not 1")
    need(all(v.children or v.own > 0 for v in subtree(top)), "a leaf has no demand; prune it first")


@_only_if(_can_condense)
def condense(tree: Tree, step: Record, top: Vertex) -> None:
    length = sum(v.length for v in subtree(top))
    set_demand(top, demand(top))
    for child in list(top.children):
        tree.remove(child)
    move(top, top.parent, length)


def _can_unite(tree: Tree, kept: Vertex, other: Vertex) -> None:
    need_leaves([kept, other])
    need(kept.own > 0 and other.own > 0, "a leaf has no demand")
    need(kept.own + other.own <= tree.capacity, "the leaves do not fit in one vehicle")


@_only_if(_can_unite)
def unite(tree: Tree, step: Record, kept: Vertex, other: Vertex) -> None:
    set_demand(kept, kept.own + other.own)
    move(kept, kept.parent, kept.length + other.length)
    tree.remove(other)


def _can_group(tree: Tree, *leaves: Vertex) -> None:
    need_leaves(list(leaves))
    held = sum(leaf.own for leaf in leaves)
    need(2 * held > 3 * tree.capacity, "the leaves hold at most 1.5Q")
    need(held <= 2 * tree.capacity, "the leaves hold more than 2Q")


@_only_if(_can_group)
def group(tree: Tree, step: Record, *leaves: Vertex) -> None:
    hub = tree.add(step.get("new"), leaves[0].parent, 0)
    for leaf in leaves:
        move(leaf, hub, leaf.length)


def _can_slide(tree: Tree, host: Vertex, guest: Vertex) -> None:
    need(
        tree.loads(demand(host) + demand(guest)) == tree.traffic(host),
        "the guest adds traffic to the host's stem",
    )


@_only_if(_can_slide)
def slide(tree: Tree, step: Record, host: Vertex, guest: Vertex) -> None:
    move(guest, host, guest.length)


OPERATIONS: dict[str, tuple[int, _Part]] = {
    "hang": (1, hang),
    "prune": (1, prune),
    "splice": (1, splice),
    "unzip": (1, unzip),
    "condense": (1, condense),
    "unite": (2, unite),
    "group": (3, group),
    "slide": (2, slide),
}
"""How many operands each rule takes, and the rule."""


def operate(tree: Tree, step: Record, operands: list[Vertex]) -> None:
    rule, first = step["rule"], operands[0]
    _, apply = OPERATIONS[rule]
    # The stems whose length or traffic can change. A new vertex has a stem of length zero.
    touched = subtree(first) if rule == "condense" else operands
    before = tree.bound(touched)
    if rule in ("splice", "unzip"):
        # Each child gets a copy of the stem. To visit them all would take quadratic time.
        after = 2 * first.length * traffic_of_children(first)
        apply(tree, step, first)
    else:
        apply(tree, step, *operands)
        after = tree.bound(touched)
    need(after == before, "the step changes LB")
