"""From an undirected graph to a rooted tree."""

from collections.abc import Hashable, Mapping, Sequence
from operator import lt
from typing import Any, NamedTuple

from treecvrp.decimals import scaled
from treecvrp.errors import InputError, quoted, warn
from treecvrp.formats.options import Options
from treecvrp.ids import Spellings
from treecvrp.instance import Instance, Place

DERIVED = "the guarantee is for the derived tree"
USE_MST = (
    "The algorithm and its guarantee hold only in trees. Pass --tree mst to solve on a minimum "
    "spanning tree instead"
)


def derived_note(origin: str) -> str:
    return f"{DERIVED}, a minimum spanning tree of {origin}; costs are along that tree"


class Graph(NamedTuple):
    """By column. An edge's ends are positions among the vertices."""

    ids: list[str]
    demands: list[Any]
    tails: list[int]
    heads: list[int]
    lengths: list[Any]

    def with_edges(self, kept: Sequence[int]) -> "Graph":
        tails, heads, lengths = ([column[e] for e in kept] for column in self[2:])
        return Graph(self.ids, self.demands, tails, heads, lengths)


def from_edges(
    demands: Mapping[str, Any],
    edges: Sequence[tuple[str, str, Any]],
    depot: object,
    options: Options,
    place: Place,
) -> Instance:
    """`demands` has every vertex, and `place` locates an edge."""
    ids = list(demands)
    index = {name: v for v, name in enumerate(ids) if name}
    for e, edge in enumerate(edges):
        for name in edge[:2]:
            if name not in index:
                cause = f"{quoted(name)} is not a vertex" if name else "is empty"
                raise InputError(f"{place(e)}: the edge's end {cause}")
    tails, heads = ([index[edge[end]] for edge in edges] for end in (0, 1))
    graph = Graph(ids, list(demands.values()), tails, heads, [edge[2] for edge in edges])
    return rooted(graph, depot, options, place, None)


def rooted(
    graph: Graph, depot: object, options: Options, place: Place, line: Place | None
) -> Instance:
    """`place` locates an edge, and `line` a vertex. Siblings keep their edges' order."""
    if depot is None:
        raise InputError("a graph has no root, so the depot is unknown; pass --depot ID")
    if (name := Spellings(graph.ids)(str(depot))) not in graph.ids:
        raise InputError(f"the depot {quoted(name)} is not a vertex")
    ids, root, tree, notes = graph.ids, graph.ids.index(name), graph, []
    if (far := _far_ends(tree.tails, tree.heads, len(ids), root)) is None:
        tree = graph.with_edges(_spanning_edges(graph, root, options, place, line))
        far = _far_ends(tree.tails, tree.heads, len(ids), root)
        assert far is not None
        origin = f"the graph, which keeps {len(far):,} of its {len(graph.tails):,} edges"
        notes.append(derived_note(origin))
    order = [root, *far]
    try:
        instance = Instance.from_columns(
            [ids[v] for v in order],
            ["", *[ids[u + v - w] for u, v, w in zip(tree.tails, tree.heads, far, strict=True)]],
            ["0", *tree.lengths],
            [graph.demands[v] for v in order],
            options.capacity,
            lambda i: (f"{line(order[i])}, " if line else "") + f"vertex {quoted(ids[order[i]])}",
        )
    except InputError:
        _scaled_lengths(graph, place)  # a bad length is its edge's fault
        raise
    return instance.with_notes(tuple(notes))


def is_tree(tails: list[str], heads: list[str]) -> bool:
    index = {name: v for v, name in enumerate(dict.fromkeys(tails + heads))}
    return (
        _far_ends([index[u] for u in tails], [index[v] for v in heads], len(index), 0) is not None
    )


def _scaled_lengths(graph: Graph, place: Place) -> list[int]:
    return scaled(graph.lengths, "length", place)[0] if graph.lengths else []


def _far_ends(tails: list[int], heads: list[int], size: int, root: int) -> list[int] | None:
    """Each edge's end away from the root, by taking off leaves. None if this is no tree."""
    if len(tails) != size - 1:
        return None
    if root not in heads and len(set(heads)) == len(heads) and all(map(lt, tails, heads)):
        return heads  # listed from the root down, as most are
    # The sum of a leaf's edges is its one edge.
    degree, edges, far = [0] * size, [0] * size, [-1] * len(tails)
    for ends in tails, heads:
        for e, v in enumerate(ends):
            degree[v] += 1
            edges[v] += e
    degree[root] += 2
    for v in range(size):
        while degree[v] == 1:
            e = edges[v]
            degree[v], far[e] = 0, v
            v = tails[e] + heads[e] - v
            degree[v] -= 1
            edges[v] -= e
    return None if -1 in far else far


def _spanning_edges(
    graph: Graph, root: int, options: Options, place: Place, line: Place | None
) -> list[int]:
    """Kruskal's algorithm; of equal edges the earlier wins. Without --tree, a cycle is refused."""
    ids, leader = graph.ids, list(range(len(graph.ids)))

    def find(v: int) -> int:
        while leader[v] != v:
            leader[v] = leader[leader[v]]
            v = leader[v]
        return v

    lengths, ends = _scaled_lengths(graph, place), list(zip(graph.tails, graph.heads, strict=True))
    order = range(len(ends))
    kept = []
    for e in sorted(order, key=lengths.__getitem__) if options.tree else order:
        u, v = ends[e]
        if (a := find(u)) != (b := find(v)):
            leader[b] = a
            kept.append(e)
        elif not options.tree:
            twins = [f" with {place(i)}" for i in kept if {*ends[i]} == {u, v}]
            raise InputError(
                f"{place(e)}: the edge from {quoted(ids[u])} to {quoted(ids[v])} closes a cycle"
                f"{''.join(twins)}. "
                f"{USE_MST}, or remove an edge"
            )
    if len(kept) < len(ids) - 1:
        apart = next(v for v in range(len(ids)) if find(v) != find(root))
        touching = (place(e) for e in sorted(kept) if apart in ends[e])
        where = line(apart) if line else next(touching, None)
        raise InputError(
            f"the graph is not connected: no path joins {quoted(ids[apart])} to the depot "
            + quoted(ids[root])
            + (f" ({where})" if where else "")
        )
    return sorted(kept)


def without_return_edges(
    tails: Sequence[Hashable], heads: Sequence[Hashable], lengths: Sequence[Any], place: Place
) -> Sequence[int]:
    """A directed graph holds a two-way street as two edges. Which edges remain, one for each?"""
    edges = list(zip(tails, heads, strict=True))
    if set(edges).isdisjoint(zip(heads, tails, strict=True)):
        return range(len(edges))
    lengths = scaled(lengths, "length", place)[0]
    waiting: dict[tuple[Hashable, Hashable], int] = {}
    dropped, uneven = set(), []
    for e, (u, v) in enumerate(edges):
        there = waiting.get((v, u))
        # osmnx sums a street's pieces in floats, in each direction apart.
        if there is None or abs(lengths[e] - lengths[there]) * 10**12 > lengths[e]:
            waiting.setdefault((u, v), e)
            continue
        del waiting[v, u]
        dropped.add(there if lengths[e] < lengths[there] else e)
        if lengths[e] != lengths[there]:
            uneven.append(e)
    if uneven:
        warn(
            f"the two directions of {len(uneven)} edge(s) differ in the last digits, and the "
            f"shorter is taken, from {place(uneven[0])}"
        )
    return [e for e in range(len(edges)) if e not in dropped]


def rerooted(instance: Instance, depot: object) -> Instance:
    """With its depot there, if one is given."""
    if depot is None or instance.id_of(str(depot)) == instance.ids[0]:
        return instance
    rows = list(instance.rows())
    edges = [(parent, name, length) for name, parent, length, _ in rows if parent is not None]
    options = Options(instance.user_amount(instance.capacity))
    moved = from_edges({row[0]: row[3] for row in rows}, edges, depot, options, str)
    return moved.with_notes(instance.notes)
