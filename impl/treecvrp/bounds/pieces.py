"""Cutting a tree into connected pieces that the LP can take one at a time."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from treecvrp.instance import Instance
from treecvrp_spec.instance import DEPOT


def cut_up(instance: Instance, below: Sequence[int], most_clients: int) -> Iterator[list[int]]:
    """Pieces, as ascending edges, that share out all edges with demand below them."""
    parent = instance.parent
    top_of = list(parent)
    hanging: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for v in range(len(parent) - 1, DEPOT, -1):
        if not below[v]:
            continue
        parts, holds_demand = sorted(hanging.pop(v, [])), instance.demand[v] > 0
        clients = sum(size for size, _ in parts)
        while parts and clients + holds_demand > most_clients:
            size, child = parts.pop()
            top_of[child], clients, holds_demand = child, clients - size, True
        hanging[parent[v]].append((clients + holds_demand, v))
    pieces: dict[int, list[int]] = defaultdict(list)
    for v in range(DEPOT + 1, len(parent)):
        top_of[v] = v if top_of[v] in (v, DEPOT) else top_of[parent[v]]
        if below[v]:
            pieces[top_of[v]].append(v)
    yield from pieces.values()


def contracted(instance: Instance, below: Sequence[int], edges: Sequence[int]) -> Instance:
    """The piece alone under the depot, with all other edges shrunk away. `edges[i]` is i + 1."""
    number = {instance.parent[edges[0]]: DEPOT} | {v: i for i, v in enumerate(edges, 1)}
    parent = [-1, *(number[instance.parent[v]] for v in edges)]
    demand = [below[edges[0]], *(below[v] for v in edges)]
    for i, v in enumerate(edges, 1):
        demand[parent[i]] -= below[v]
    return replace(
        instance,
        ids=tuple([instance.ids[v] for v in number]),
        parent=tuple(parent),
        length=(0, *(instance.length[v] for v in edges)),
        demand=tuple(demand),
    )
