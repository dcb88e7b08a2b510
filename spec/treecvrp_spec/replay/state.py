"""The replay's own working tree: mutable, with parent links, and unlike the solver's on purpose."""

from collections import OrderedDict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from treecvrp_spec.instance import Amount, Instance
from treecvrp_spec.replay.sums import Node
from treecvrp_spec.replay.text import Name, Rejected, name_of, shown


class Vertex(Node):
    """Without children it is a leaf. `own` is its own demand."""

    __slots__ = ("children", "extra", "name", "parent")

    def __init__(self, name: Name, length: int, own: Amount, *, capacity: int = 1) -> None:
        super().__init__(length, own, capacity)
        self.name, self.parent = name, self
        # A plain dict is slow to walk once most of its entries are deleted.
        self.children: OrderedDict[Vertex, None] = OrderedDict()
        # Added to every child's stem, and counted in this vertex's `weight` instead of theirs.
        self.extra = 0

    @property
    def length(self) -> int:
        """Of the stem."""
        return self.weight - self.extra + (0 if self.parent is self else self.parent.extra)

    @property
    def depth(self) -> int:
        """The distance from the depot."""
        self.expose()
        return self.reach - self.extra


def subtree(top: Vertex) -> list[Vertex]:
    """Parents before children."""
    found = [top]
    for vertex in found:
        found.extend(vertex.children)
    return found


def demand(top: Vertex) -> Amount:
    """d(T_v)."""
    if not top.children:
        return top.own
    top.expose()
    return top.own + top.below


def traffic_of_children(vertex: Vertex) -> int:
    vertex.expose()
    return vertex.fleet


def set_demand(vertex: Vertex, own: Amount) -> None:
    vertex.change(vertex.weight, own)


def attach(vertex: Vertex, parent: Vertex, length: int) -> None:
    vertex.change(length + vertex.extra - parent.extra, vertex.own)
    vertex.link(parent)
    vertex.parent = parent
    parent.children[vertex] = None


def detach(vertex: Vertex) -> None:
    vertex.cut()
    del vertex.parent.children[vertex]


def move(vertex: Vertex, parent: Vertex, length: int) -> None:
    detach(vertex)
    attach(vertex, parent, length)


class Tree:
    def __init__(self, instance: Instance) -> None:
        self.capacity = capacity = instance.capacity
        rows = zip(instance.ids, instance.demand, strict=True)
        vertices = [Vertex(name, 0, own, capacity=capacity) for name, own in rows]
        self.depot = vertices[0]
        for v in range(1, len(vertices)):
            attach(vertices[v], vertices[instance.parent[v]], instance.length[v])
        self._named = {vertex.name: vertex for vertex in vertices}

    def find(self, name: object) -> Vertex:
        vertex = self._named.get(name := name_of(name))
        if vertex is None:
            raise Rejected(f"there is no vertex {shown(name)} in the working tree")
        return vertex

    def add(self, name: object, parent: Vertex, own: Amount) -> Vertex:
        """A new leaf at distance zero."""
        if (name := name_of(name)) in self._named:
            raise Rejected(f"the name {shown(name)} is in use")
        vertex = self._named[name] = Vertex(name, 0, own, capacity=self.capacity)
        attach(vertex, parent, 0)
        return vertex

    def remove(self, top: Vertex) -> None:
        """Delete a whole branch."""
        detach(top)
        for vertex in subtree(top):
            del self._named[vertex.name]

    def dissolve(self, vertex: Vertex) -> None:
        """Delete a vertex. Its children go to its parent, each with its stem's length added.

        Only the smaller family moves, so a run makes O(log n) moves for each vertex or step.
        """
        parent, length = vertex.parent, vertex.length
        if len(vertex.children) <= len(parent.children):
            for child in list(vertex.children):
                move(child, parent, length + child.length)
            self.remove(vertex)
            return
        # The vertex takes over its parent's children, name, demand and place instead.
        detach(vertex)
        vertex.extra += length
        for sibling in list(parent.children):
            move(sibling, vertex, sibling.length)
        del self._named[vertex.name]
        vertex.name, self._named[parent.name] = parent.name, vertex
        vertex.change(vertex.extra, parent.own)
        if parent is self.depot:
            self.depot = vertex.parent = vertex
        else:
            detach(parent)
            attach(vertex, parent.parent, parent.length)

    def loads(self, amount: Amount) -> int:
        """The fewest vehicles that can carry it."""
        return -(-amount // self.capacity)

    def traffic(self, vertex: Vertex) -> int:
        return self.loads(demand(vertex))

    def bound(self, vertices: Iterable[Vertex]) -> int:
        """The share of LB on the stems of those of these vertices that are still in the tree."""
        return sum(2 * v.length * self.traffic(v) for v in vertices if self._named.get(v.name) is v)


def walk_length(stops: Sequence[Vertex], rank: object = None) -> int:
    """From the depot through the stops and back: twice the descent. `rank` is ignored."""
    descent = stops[0].depth
    for here, there in pairwise(stops):
        here.expose()
        fork = there.expose()
        assert isinstance(fork, Vertex)
        descent += there.depth - fork.depth
    return 2 * descent
