"""From an undirected graph to a rooted tree."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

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


def from_edges(
    demands: Mapping[str, Any],
    edges: Sequence[tuple[str, str, Any]],
    depot: object,
    options: Options,
    place: Place,
    lines: Mapping[str, str] | None = None,
) -> Instance:
    """`demands` has every vertex. `place` locates an edge, and `lines` a vertex.

    Siblings keep their edges' order.
    """

    def vertex(name: str) -> str:
        return (f"{lines[name]}, " if lines else "") + f"vertex {quoted(name)}"

    if depot is None:
        raise InputError("a graph has no root, so the depot is unknown; pass --depot ID")
    if (root := Spellings(demands)(str(depot))) not in demands:
        raise InputError(f"the depot {quoted(root)} is not a vertex")
    kept = _spanning_edges(list(demands), edges, options, place)
    incident: dict[str, list[int]] = {name: [] for name in demands}
    for e in kept:
        for end in edges[e][:2]:
            incident[end].append(e)
    rows = [(root, "", 0, demands[root])]
    for name, parent, _, _ in rows:  # grows as it goes
        for e in incident.pop(name):
            u, v, length = edges[e]
            if (other := v if u == name else u) != parent:
                rows.append((other, name, length, demands[other]))
    if incident:
        apart = next(iter(incident))
        touching = (place(e) for e in incident[apart])
        where = lines[apart] if lines else next(touching, None)
        raise InputError(
            f"the graph is not connected: no path joins {quoted(apart)} to the depot {quoted(root)}"
            + (f" ({where})" if where else "")
        )
    ids, parents, lengths, amounts = zip(*rows, strict=True)
    instance = Instance.from_columns(
        ids, parents, lengths, amounts, options.capacity, lambda i: vertex(ids[i])
    )
    if len(kept) == len(edges):
        return instance
    origin = f"the graph, which keeps {len(kept):,} of its {len(edges):,} edges"
    return replace(instance, notes=(derived_note(origin),))


def _spanning_edges(
    names: list[str], edges: Sequence[tuple[str, str, Any]], options: Options, place: Place
) -> list[int]:
    """Kruskal's algorithm; of equal edges the earlier wins. Without --tree, a cycle is refused."""
    leader = dict(zip(names, names, strict=True))

    def find(name: str, e: int) -> str:
        if not name or name not in leader:
            cause = f"{quoted(name)} is not a vertex" if name else "is empty"
            raise InputError(f"{place(e)}: the edge's end {cause}")
        while leader[name] != name:
            leader[name] = leader[leader[name]]
            name = leader[name]
        return name

    lengths = scaled([length for _, _, length in edges], "length", place)[0] if edges else []
    order = range(len(edges))
    kept = []
    for e in sorted(order, key=lengths.__getitem__) if options.tree else order:
        u, v, _ = edges[e]
        if (a := find(u, e)) != (b := find(v, e)):
            leader[b] = a
            kept.append(e)
        elif not options.tree:
            twins = [f" with {place(i)}" for i in kept if {*edges[i][:2]} == {u, v}]
            raise InputError(
                f"{place(e)}: the edge from {quoted(u)} to {quoted(v)} closes a cycle"
                f"{''.join(twins)}. "
                f"{USE_MST}, or remove an edge"
            )
    return sorted(kept)


def without_return_edges(edges: Sequence[tuple[str, str, Any]], place: Place) -> list[int]:
    """A directed graph holds a two-way street as two edges. Which edges remain, one for each?"""
    pairs = {(u, v) for u, v, _ in edges}
    if not any((v, u) in pairs for u, v in pairs):
        return list(range(len(edges)))
    lengths = scaled([length for _, _, length in edges], "length", place)[0]
    waiting: dict[tuple[str, str], int] = {}
    dropped, uneven = set(), []
    for e, (u, v, _) in enumerate(edges):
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
    return replace(moved, notes=instance.notes)
