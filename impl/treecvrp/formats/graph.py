"""From an undirected graph to a rooted tree."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from treecvrp.decimals import scaled
from treecvrp.errors import InputError, quoted
from treecvrp.formats.options import Options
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
) -> Instance:
    """`demands` has every vertex; `place` locates an edge. Siblings keep their edges' order."""
    if depot is None:
        raise InputError("a graph has no root, so the depot is unknown; pass --depot ID")
    if (root := str(depot)) not in demands:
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
        raise InputError(
            f"the graph is not connected: no path joins {quoted(next(iter(incident)))} "
            f"to the depot {quoted(root)}"
        )
    ids, parents, lengths, amounts = zip(*rows, strict=True)
    instance = Instance.from_columns(
        ids, parents, lengths, amounts, options.capacity, lambda i: f"vertex {quoted(ids[i])}"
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
            raise InputError(
                f"{place(e)}: the edge from {quoted(u)} to {quoted(v)} closes a cycle. "
                f"{USE_MST}, or remove an edge"
            )
    return sorted(kept)


def rerooted(instance: Instance, depot: str) -> Instance:
    rows = list(instance.rows())
    edges = [(parent, name, length) for name, parent, length, _ in rows if parent is not None]
    options = Options(instance.user_amount(instance.capacity))
    moved = from_edges({row[0]: row[3] for row in rows}, edges, depot, options, str)
    return replace(moved, notes=instance.notes)
