"""The rules that rewrite the tree. Each checks its precondition, and `operate` checks LB."""

from collections.abc import Callable

from treecvrp_spec.replay.state import Tree, Vertex, demand, move, set_demand, subtree
from treecvrp_spec.replay.text import Record, need


def need_leaves(vertices: list[Vertex]) -> None:
    need(not any(v.children for v in vertices), "an operand is not a leaf")


def hang(tree: Tree, step: Record, vertex: Vertex) -> None:
    need(vertex.own > 0, "the vertex has no demand of its own")
    tree.add(step.get("new"), vertex, vertex.own)
    set_demand(vertex, 0)


def prune(tree: Tree, step: Record, leaf: Vertex) -> None:
    need_leaves([leaf])
    need(leaf.own == 0, "the leaf has demand")
    tree.remove(leaf)


def splice(tree: Tree, step: Record, vertex: Vertex) -> None:
    need(len(vertex.children) == 1, "the vertex does not have exactly one child")
    unzip(tree, step, vertex)


def unzip(tree: Tree, step: Record, vertex: Vertex) -> None:
    need(bool(vertex.children), "the vertex is a leaf")
    need(vertex.own == 0, "the vertex has demand of its own; hang it first")
    need(
        tree.traffic(vertex) == sum(map(tree.traffic, vertex.children)),
        "the stem's traffic is not the sum of its children's",
    )
    for child in list(vertex.children):
        move(child, vertex.parent, vertex.length + child.length)
    tree.remove(vertex)


def condense(tree: Tree, step: Record, top: Vertex) -> None:
    need(tree.traffic(top) == 1, "the stem's traffic is not 1")
    branch = subtree(top)
    need(all(v.children or v.own > 0 for v in branch), "a leaf has no demand; prune it first")
    set_demand(top, demand(top))
    for child in list(top.children):
        tree.remove(child)
    move(top, top.parent, sum(v.length for v in branch))


def unite(tree: Tree, step: Record, kept: Vertex, other: Vertex) -> None:
    need_leaves([kept, other])
    need(kept.own > 0 and other.own > 0, "a leaf has no demand")
    need(kept.own + other.own <= tree.capacity, "the leaves do not fit in one vehicle")
    set_demand(kept, kept.own + other.own)
    move(kept, kept.parent, kept.length + other.length)
    tree.remove(other)


def group(tree: Tree, step: Record, *leaves: Vertex) -> None:
    need_leaves(list(leaves))
    held = sum(leaf.own for leaf in leaves)
    need(2 * held > 3 * tree.capacity, "the leaves hold at most 1.5Q")
    need(held <= 2 * tree.capacity, "the leaves hold more than 2Q")
    hub = tree.add(step.get("new"), leaves[0].parent, 0)
    for leaf in leaves:
        move(leaf, hub, leaf.length)


def slide(tree: Tree, step: Record, host: Vertex, guest: Vertex) -> None:
    need(bool(host.children), "the host is a leaf")
    need(
        tree.loads(demand(host) + demand(guest)) == tree.traffic(host),
        "the guest adds traffic to the host's stem",
    )
    move(guest, host, guest.length)


OPERATIONS: dict[str, tuple[int, Callable[..., None]]] = {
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
    rule = step["rule"]
    # The stems whose length or traffic can change. A new vertex has a stem of length zero.
    touched = operands
    if rule == "condense":
        touched = subtree(operands[0])
    elif rule in ("splice", "unzip"):
        touched = [operands[0], *operands[0].children]
    before = tree.bound(touched)
    OPERATIONS[rule][1](tree, step, *operands)
    need(tree.bound(touched) == before, "the step changes LB")
