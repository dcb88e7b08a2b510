"""Sums above and below the vertices of a changing tree, each in O(log n) amortised time.

This is a link-cut tree (Sleator and Tarjan, "Self-adjusting binary search trees", 1985). The tree
is cut into downward paths. Each is a splay tree ordered by depth, whose root points `up` to the
vertex that the path hangs from. Nothing here knows a rule: only speed is gained.
"""

from treecvrp_spec.instance import Amount


class Node:
    """`expose` a node to read its sums, and change it only through these methods."""

    __slots__ = (
        "below",
        "capacity",
        "fleet",
        "held",
        "left",
        "own",
        "reach",
        "right",
        "up",
        "weight",
    )

    def __init__(self, weight: int, own: Amount, capacity: int) -> None:
        self.up: Node | None = None
        self.left: Node | None = None
        self.right: Node | None = None
        self.weight, self.own, self.capacity = weight, own, capacity
        self.below: Amount = 0  # the demand under the children that are off this node's path
        self.fleet = 0  # the sum of those children's traffic
        self.held = own  # own + below, summed over the splay subtree
        self.reach = weight  # weight, summed over the splay subtree

    def expose(self) -> "Node":
        """Make one path from the root to here, and return where the root's old path was met.

        Then `below` and `fleet` cover all children, and `reach` is the weight of all ancestors
        and this node.
        """
        node, lower = self, None
        while True:
            node._splay()
            if node.right is not lower:
                node._count(node.right, +1)
                node._count(lower, -1)
                node.right = lower
                node._add_up()
            if node.up is None:
                self._splay()
                return node
            node, lower = node.up, node

    def change(self, weight: int, own: Amount) -> None:
        self.expose()
        self.weight, self.own = weight, own
        self._add_up()

    def cut(self) -> None:
        self.expose()
        if self.left is not None:
            self.left.up = None
            self.left = None
            self._add_up()

    def link(self, parent: "Node") -> None:
        """Hang this node, a root, from a node of another tree."""
        self.expose()
        parent.expose()
        self.up = parent
        parent._count(self, +1)
        parent._add_up()

    def _count(self, path: "Node | None", sign: int) -> None:
        if path is not None:
            self.below += sign * path.held
            self.fleet += sign * -(-path.held // self.capacity)

    def _add_up(self) -> None:
        held, reach = self.own + self.below, self.weight
        if (left := self.left) is not None:
            held, reach = held + left.held, reach + left.reach
        if (right := self.right) is not None:
            held, reach = held + right.held, reach + right.reach
        self.held, self.reach = held, reach

    def _splay(self) -> None:
        while (up := self.up) is not None and (up.left is self or up.right is self):
            top = up.up
            if top is not None and (top.left is up or top.right is up):
                if (top.left is up) == (up.left is self):
                    up._rotate(top)
                    self._rotate(up)
                else:
                    self._rotate(up)
                    self._rotate(top)
            else:
                self._rotate(up)

    def _rotate(self, up: "Node") -> None:
        if up.left is self:
            inner = up.left = self.right
            self.right = up
        else:
            inner = up.right = self.left
            self.left = up
        if inner is not None:
            inner.up = up
        if (top := up.up) is not None:
            if top.left is up:
                top.left = self
            elif top.right is up:
                top.right = self
        self.up, up.up = top, self
        self.held, self.reach = up.held, up.reach
        up._add_up()
