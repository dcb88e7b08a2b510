"""The replay's own working tree: mutable, with parent links, and unlike the solver's on purpose."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from treecvrp_spec.instance import Amount, Instance
from treecvrp_spec.replay.text import Name, Rejected, name_of, shown


@dataclass(eq=False, repr=False, slots=True)
class Vertex:
    """Without children it is a leaf. `length` is its stem's, and `depth` is from the depot."""

    name: Name
    length: int
    own: Amount
    depth: int = 0
    parent: "Vertex" = field(init=False)
    children: "dict[Vertex, None]" = field(default_factory=dict)
    total: Amount | None = None
    """The demand of the subtree, if known. Where it is not, it is not known above either."""


def subtree(top: Vertex) -> list[Vertex]:
    """Parents before children."""
    found = [top]
    for vertex in found:
        found.extend(vertex.children)
    return found


def demand(top: Vertex) -> Amount:
    """d(T_v). Sums are made on request, so that a step need not climb to the depot."""
    unknown = [top] if top.total is None else []
    for vertex in unknown:
        unknown.extend(child for child in vertex.children if child.total is None)
    for vertex in reversed(unknown):
        vertex.total = vertex.own + sum(child.total or 0 for child in vertex.children)
    return top.total or 0


def _forget_totals(vertex: Vertex) -> None:
    while vertex.total is not None:
        vertex.total, vertex = None, vertex.parent


def set_demand(vertex: Vertex, own: Amount) -> None:
    vertex.own = own
    _forget_totals(vertex)


def attach(vertex: Vertex, parent: Vertex, length: int) -> None:
    depth = parent.depth + length
    if shift := depth - vertex.depth:
        for below in subtree(vertex):
            below.depth += shift
    vertex.parent, vertex.length = parent, length
    parent.children[vertex] = None
    _forget_totals(parent)


def detach(vertex: Vertex) -> None:
    del vertex.parent.children[vertex]
    _forget_totals(vertex.parent)


def move(vertex: Vertex, parent: Vertex, length: int) -> None:
    detach(vertex)
    attach(vertex, parent, length)


class Tree:
    def __init__(self, instance: Instance) -> None:
        self.capacity = instance.capacity
        vertices = list(map(Vertex, instance.ids, instance.length, instance.demand))
        self.depot = vertices[0].parent = vertices[0]
        for vertex, parent in zip(vertices[1:], instance.parent[1:], strict=True):
            attach(vertex, vertices[parent], vertex.length)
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
        vertex = self._named[name] = Vertex(name, 0, own)
        attach(vertex, parent, 0)
        return vertex

    def remove(self, top: Vertex) -> None:
        """Delete a whole branch."""
        detach(top)
        for vertex in subtree(top):
            del self._named[vertex.name]

    def loads(self, amount: Amount) -> int:
        """The fewest vehicles that can carry it."""
        return -(-amount // self.capacity)

    def traffic(self, vertex: Vertex) -> int:
        return self.loads(demand(vertex))

    def bound(self, vertices: Iterable[Vertex]) -> int:
        """The share of LB on the stems of those of these vertices that are still in the tree."""
        return sum(2 * v.length * self.traffic(v) for v in vertices if self._named.get(v.name) is v)


def walk_length(stops: Sequence[Vertex], rank: dict[Vertex, int]) -> int:
    """From the depot through the stops and back. `rank` puts every parent before its children."""
    length, here = stops[0].depth + stops[-1].depth, stops[0]
    for stop in stops[1:]:
        there = stop
        while here is not there:
            if rank[here] < rank[there]:
                here, there = there, here
            length, here = length + here.length, here.parent
        here = stop
    return length
