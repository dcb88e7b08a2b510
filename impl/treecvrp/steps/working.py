"""The two ways in which the steps build working branches."""

from treecvrp_spec.tree import Branch, Leaf, Node, bound, total_demand


def branch_over(name: int, length: int, children: tuple[Node, ...], capacity: int) -> Branch:
    """A branch with its caches filled in."""
    return Branch(name, length, total_demand(children), bound(children, capacity), children)


def lengthen(node: Node, extra: int) -> Node:
    """The same subtree on a longer stem."""
    if isinstance(node, Leaf):
        return Leaf(node.name, node.length + extra, node.demand, node.clients)
    return Branch(node.name, node.length + extra, node.demand, node.below, node.children)
