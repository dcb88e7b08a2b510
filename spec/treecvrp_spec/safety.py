"""When each operation applies, and what makes it safe (Safe Operations).

A safe operation keeps LB, keeps each client's demand, and preserves feasibility: no set of clients
costs more to visit before it than after (`visit_cost`). There are too many sets to try, so each
kind of rewrite has a local condition that implies this: `pays_for_every_edge`, `each_pays_for_stem`
and `only_moves_down`. The audit checks the three implications.
"""

from collections.abc import Container

from treecvrp_spec.instance import traffic
from treecvrp_spec.tree import (
    Branch,
    Forest,
    Leaf,
    Node,
    bound,
    leaves_of,
    total_demand,
    total_length,
    walk,
)


def has_demand(demand: int) -> bool:
    return demand > 0


def can_prune(leaf: Leaf) -> bool:
    return leaf.demand == 0


def can_splice(branch: Branch) -> bool:
    return len(branch.children) == 1


def can_peel(leaf: Leaf, capacity: int) -> bool:
    return leaf.demand >= capacity


def is_one_branch(node: Node, capacity: int) -> bool:
    return traffic(node.demand, capacity) == 1


def is_pruned(node: Node) -> bool:
    """The paper's standing assumption that every leaf has demand."""
    return all(leaf.demand > 0 for leaf in leaves_of((node,)))


def can_unzip(branch: Branch, capacity: int) -> bool:
    children_traffic = 0
    for child in branch.children:
        children_traffic += traffic(child.demand, capacity)
    return traffic(branch.demand, capacity) == children_traffic


def can_group(leaves: Forest, capacity: int) -> bool:
    """Repaired: a sum of exactly 2Q is grouped. "At least four children" is for the schedule."""
    return len(leaves) == 3 and 3 * capacity < 2 * total_demand(leaves) <= 4 * capacity


def can_unite(left: Leaf, right: Leaf, capacity: int) -> bool:
    return left.demand > 0 and right.demand > 0 and left.demand + right.demand <= capacity


def can_slide(host: Node, guest: Node, capacity: int) -> bool:
    """Repaired: the host's own traffic decides, whatever the traffic of the edge above."""
    return traffic(host.demand + guest.demand, capacity) == traffic(host.demand, capacity)


def same_lower_bound(before: Forest, after: Forest, capacity: int) -> bool:
    return bound(before, capacity) == bound(after, capacity)


def same_demand(before: Forest, after: Forest) -> bool:
    return total_demand(before) == total_demand(after)


def holds_client(leaf: Leaf, client: int, demand: int) -> bool:
    return leaf.clients == client and leaf.demand == demand


def same_objects(these: Forest, those: Forest) -> bool:
    """Identity, not equality: it takes constant time per branch and never opens one."""
    return len(these) == len(those) and all(a is b for a, b in zip(these, those, strict=True))


def merges(parts: Forest, leaf: Leaf) -> bool:
    """The leaf stands for exactly these leaves, with all their demand."""
    return (
        isinstance(leaf.clients, tuple)
        and same_objects(parts, leaf.clients)
        and leaf.demand == total_demand(parts)
    )


def same_subtree(old: Node, new: Node) -> bool:
    """The two branches differ at most in the length of the stem."""
    if old.name != new.name or old.demand != new.demand:
        return False
    if isinstance(old, Leaf):
        return isinstance(new, Leaf) and old.clients is new.clients
    return isinstance(new, Branch) and old.children is new.children and old.below == new.below


def same_subtrees(before: Forest, after: Forest) -> bool:
    return len(before) == len(after) and all(map(same_subtree, before, after))


def adopts(branch: Branch, children: Forest) -> bool:
    """The branch has exactly these children, untouched, and their demand."""
    return same_objects(children, branch.children) and branch.demand == total_demand(children)


def pays_for_every_edge(before: Forest, leaf: Leaf) -> bool:
    """Merging: one visit to the new leaf costs as much as visiting all that it replaces."""
    return leaf.length >= total_length(before)


def each_pays_for_stem(branch: Branch, after: Forest) -> bool:
    """Lifting: each child's new stem is as long as its old stem and the removed one together."""
    for old, new in zip(branch.children, after, strict=False):
        if new.length < branch.length + old.length:
            return False
    return len(after) == len(branch.children)


def only_moves_down(stem: int, children: Forest, branch: Branch) -> bool:
    """Lowering: `children` hang, edges intact, under a stem no shorter than the one it replaces."""
    return branch.length >= stem and same_objects(children, branch.children)


def clients_of(forest: Forest) -> list[int]:
    """The vertices of the instance that the forest's leaves stand for."""
    clients, stack = [], list(leaves_of(forest))
    while stack:
        part = stack.pop().clients
        if isinstance(part, tuple):
            stack.extend(part)
        else:
            clients.append(part)
    return clients


def visit_cost(forest: Forest, clients: Container[int]) -> int:
    """The cheapest round trip from the forest's parent that reaches all of `clients` in it."""
    return 2 * sum(
        node.length for node in walk(forest) if any(c in clients for c in clients_of((node,)))
    )
