"""Cutting a tree into connected pieces that the LP can take one at a time."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from heapq import heappop, heappush
from math import inf, sqrt

from treecvrp.instance import Instance
from treecvrp_spec.instance import DEPOT, traffic

_LEAST_HARM, _MANY_VEHICLES = 0.05, 10**6


def _harms(instance: Instance, below: Sequence[int]) -> list[float]:
    """A guess at what the bound loses if an edge is a piece's top. Only the ratios matter.

    The pieces on either side may each load the crossing vehicles in their own way. That matters
    least where these are many and nearly full, and where one more would cost each piece much.
    """
    parent, length, capacity = instance.parent, instance.length, instance.capacity
    vehicles = [traffic(demand, capacity) for demand in below]
    up, down = [0] * len(parent), list(length)  # along the path of edges with the same traffic
    path = [v for v, u in enumerate(parent) if u > DEPOT and vehicles[u] == vehicles[v] > 1]
    for v in path:
        up[v] = up[parent[v]] + length[parent[v]]
    for v in reversed(path):
        down[parent[v]] += down[v]
    used = sum(w for w, demand in zip(length, below, strict=True) if demand)
    much = 1 + used // max(1, sum(demand > 0 for demand in instance.demand))
    harms = [inf] * len(parent)
    for v, crossing in enumerate(vehicles):
        if crossing > 1:
            room = -below[v] % capacity / capacity
            short = 2 - (min(up[v], much) + min(down[v], much)) / much
            harms[v] = (_LEAST_HARM + room + short) / sqrt(min(crossing, _MANY_VEHICLES))
    return harms


class Partition:
    """Pieces that share out all edges with demand below them. They start as single edges."""

    def __init__(self, instance: Instance, below: Sequence[int]) -> None:
        self._parent, self._harm = instance.parent, _harms(instance, below)
        self._edges = [v for v, demand in enumerate(below) if v != DEPOT and demand]
        self._towards_top = list(range(len(below)))
        self._clients = [1] * len(below)  # by top edge; where a piece hangs on is a client too
        self._sources = [int(demand > 0) for demand in instance.demand]  # what makes it a client
        for v in self._edges:
            self._sources[self._parent[v]] += 1

    def _top(self, v: int) -> int:
        link = self._towards_top
        while link[v] != v:
            link[v] = link[link[v]]
            v = link[v]
        return v

    def grow(self, most_clients: int) -> list[list[int]]:
        """The pieces, as ascending edges, once joined: small ones and harmful borders first."""
        parent, clients = self._parent, self._clients
        borders = [(0.0, -v) for v in self._edges[::-1] if parent[v] != DEPOT and self._top(v) == v]
        while borders:
            turn, negated = heappop(borders)
            top = self._top(parent[v := -negated])
            joined = clients[top] + clients[v] - (self._sources[parent[v]] == 1)
            if joined > most_clients:
                continue
            if (due := min(clients[top], clients[v]) / self._harm[v]) > turn:
                heappush(borders, (due, negated))
            else:
                self._towards_top[v], clients[top] = top, joined
                self._sources[parent[v]] -= 1
        pieces: dict[int, list[int]] = defaultdict(list)
        for v in self._edges:
            pieces[self._top(v)].append(v)
        return list(pieces.values())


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
