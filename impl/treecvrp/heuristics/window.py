"""A few tours, cut out of a solution as a small problem of their own: ruin and recreate.

A tour costs the subtree that it covers, and may serve any vertex of that subtree for nothing. So a
full tour can still take a delivery, if it can hand load along a chain of tours to one with room.
Sets of vertices are bit masks; as the numbering is depth-first, the top bit of a path is its end.
"""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from random import Random
from statistics import median_high
from typing import NamedTuple

from treecvrp_spec.instance import DEPOT, Metric

Stops = dict[int, int]
"""The amount that one vehicle delivers to each vertex."""
_Order = list[tuple[int, int, int]]
"""Clients to serve: each with its amount, and the amount that follows from the same branch."""


class Terms(NamedTuple):
    """False prices, under which a window keeps a change that it would otherwise undo at once."""

    barred: int = DEPOT
    """The edge above this vertex costs more than any detour."""
    paid: int = DEPOT
    """The way here is free to the first tour, and to others as far as they go, so none is saved."""


TRUE_PRICES = Terms()


class Window:
    """`tours` with their stops at `free` vertices open to change, on the tree that these span."""

    def __init__(
        self,
        metric: Metric,
        capacity: int,
        tours: Sequence[Stops],
        free: set[int],
        rng: Random,
        terms: Terms = TRUE_PRICES,
    ) -> None:
        self.rng, self.capacity = rng, capacity
        tours = [*tours, {}]  # a spare vehicle
        self.fixed = [{v: a for v, a in tour.items() if v not in free} for tour in tours]
        clients = sorted(free)
        anchors = [_anchors(sorted(stops), clients) for stops in self.fixed]
        if terms.paid != DEPOT:
            anchors[0].add(terms.paid)
            for vertices, tour in zip(anchors, tours, strict=True):
                vertices.update(metric.fork(v, terms.paid) for v in tour)
        marked = sorted({DEPOT}.union(clients, *anchors))
        self.vertices = sorted({*marked, *(metric.fork(u, v) for u, v in pairwise(marked))})
        number = {v: i for i, v in enumerate(self.vertices)}
        self.depth = [metric.depth[v] for v in self.vertices]
        if terms.barred != DEPOT:
            toll = 2 * max(self.depth) + 1
            for i, v in enumerate(self.vertices):
                if metric.fork(terms.barred, v) == terms.barred:
                    self.depth[i] += toll
        self.path, self.parent = [1], [0]
        lengths = []
        for u, v in pairwise(self.vertices):
            above = metric.fork(u, v)
            self.parent.append(number[above])
            self.path.append(self.path[number[above]] | 1 << number[v])
            lengths.append(metric.depth[v] - metric.depth[above])
        self.below = [1 << v for v in range(len(self.vertices))]
        for v in range(len(self.vertices) - 1, 0, -1):
            self.below[self.parent[v]] |= self.below[v]
        self.typical_length = median_high([length for length in lengths if length] or [0])
        self.clients = [number[v] for v in clients]
        self.nearest: dict[int, list[int]] = {}
        self.base = [1] * len(tours)
        for t, vertices in enumerate(anchors):
            for v in vertices:
                self.base[t] |= self.path[number[v]]
        self.stops = [{number[v]: a for v, a in tour.items() if v in free} for tour in tours]
        self.room = [capacity - sum(tour.values()) for tour in tours]
        self.cover, self.served, self.cost = ([0] * len(tours) for _ in range(3))
        for t in range(len(tours)):
            self._measure(t)

    def tours(self) -> list[Stops]:
        """The present tours, the spare last, on the instance's own vertices."""
        return [
            fixed | {self.vertices[v]: amount for v, amount in stops.items()}
            for fixed, stops in zip(self.fixed, self.stops, strict=True)
        ]

    def move(self, tolerance: int, branches: bool = False) -> int:
        """Ruin and recreate; undo it if the one-way length grows by more than `tolerance`.

        Returns the growth. A tour's stops are replaced, never edited, so shallow copies undo.
        """
        saved = self.stops[:], self.room[:], self.cover[:], self.served[:], self.cost[:]
        before = sum(self.cost)
        order = self._ruin_branches() if branches else self._ruin_clients()
        dislike = ((0, 2, 6, 16) if branches else (0, 1, 2, 3))[self.rng.getrandbits(2)]
        if self._recreate(order, dislike, before + tolerance):
            return sum(self.cost) - before
        self.stops, self.room, self.cover, self.served, self.cost = saved
        return 0

    def _measure(self, t: int) -> None:
        depth, path = self.depth, self.path
        cover, served, cost = self.base[t], 0, 0
        for v in self.stops[t]:
            cost += depth[v] - depth[(cover & path[v]).bit_length() - 1]
            cover |= path[v]
            served |= 1 << v
        self.cover[t], self.served[t], self.cost[t] = cover, served, cost

    def _around(self, v: int) -> list[int]:
        if v not in self.nearest:
            depth, path = self.depth, self.path
            self.nearest[v] = sorted(
                self.clients,
                key=lambda u: depth[u] - 2 * depth[(path[u] & path[v]).bit_length() - 1],
            )
        return self.nearest[v]

    def _ruin_clients(self) -> _Order:
        """Take out some clients near a random one, and at times all that their tours serve."""
        bits = self.rng.getrandbits
        gone, wanted = 0, 1 + bits(16) % 4
        for v in self._around(self.clients[bits(16) % len(self.clients)]):
            if gone and not bits(2):
                continue
            gone |= 1 << v
            wanted -= 1
            if not bits(3):
                for served in self.served:
                    if served >> v & 1 and served.bit_count() <= 8:
                        gone |= served
                        wanted -= 1
            if wanted <= 0:
                break
        unserved = self._take(gone)
        order, rule = list(unserved), bits(2)
        if rule == 0:
            order.sort(key=lambda v: bits(16))
        elif rule == 1:
            order.sort(key=unserved.__getitem__, reverse=True)
        else:
            order.sort(key=self.depth.__getitem__, reverse=True)
        return [(v, unserved[v], 0) for v in order]

    def _ruin_branches(self) -> _Order:
        """Take out a few branches, each what one tour serves below a vertex, to go back in turn."""
        bits, below, parent = self.rng.getrandbits, self.below, self.parent
        near = self._around(self.clients[bits(16) % len(self.clients)])
        gone, branches, reach = 0, [], 1
        for _ in range(2 + bits(1)):
            v = near[bits(16) % min(reach, len(near))]
            reach = 4 << bits(16) % 5
            if gone >> v & 1:
                continue
            owners = [served for served in self.served if served >> v & 1]
            served, most = owners[bits(16) % len(owners)] & ~gone, 1 + bits(3)
            while v and (served & below[parent[v]]).bit_count() <= most:
                v = parent[v]
            branches.append(served & below[v])
            gone |= branches[-1]
        unserved, groups = self._take(gone), []
        for branch in branches:
            load = 0
            group: _Order = []
            for v in sorted((v for v in unserved if branch >> v & 1), reverse=bool(bits(1))):
                group.append((v, unserved[v], load))
                load += unserved[v]
            groups.append((load, group[::-1]))
        if bits(1):
            groups.sort(reverse=True)
        return [client for _, group in groups for client in group]

    def _take(self, gone: int) -> Stops:
        unserved: Stops = {}
        for t, served in enumerate(self.served):
            if served & gone:
                kept = {}
                for v, amount in self.stops[t].items():
                    if gone >> v & 1:
                        unserved[v] = unserved.get(v, 0) + amount
                        self.room[t] += amount
                    else:
                        kept[v] = amount
                self.stops[t] = kept
                self._measure(t)
        return unserved

    def _recreate(self, order: _Order, dislike: int, limit: int) -> bool:
        """Give each client to the tours with the least detour. False once past `limit`.

        `dislike` counts against a tour that can take only part of the client, or of its branch.
        """
        bits, depth, path = self.rng.getrandbits, self.depth, self.path
        stops, room, cover, served, cost = self.stops, self.room, self.cover, self.served, self.cost
        everyone = range(len(room))
        for v, need, later in order:
            way, far = path[v], depth[v]
            while need:
                takers, full, held = [], [], 0
                for t in everyone:
                    if room[t]:
                        takers.append(t)
                    else:
                        full.append(t)
                        held |= served[t]
                spare, want = room[:], need + later
                handover: dict[int, tuple[int, int]] = {}
                best, best_score, best_detour = -1, 0, 0
                for t in takers:  # grows, breadth first, by the tours that can make room
                    covered = cover[t]
                    detour = far - depth[(covered & way).bit_length() - 1]
                    if best < 0 or detour * 16 < best_score:
                        score = detour * (16 + bits(3))
                        if spare[t] < want:
                            score += score * dislike * (2 * want - spare[t]) // (8 * want)
                        if best < 0 or score < best_score:
                            best, best_score, best_detour = t, score, detour
                            if not detour:
                                break
                    if passed := covered & held:
                        held ^= passed
                        for giver in full:
                            if served[giver] & passed and not spare[giver]:
                                u = (served[giver] & passed).bit_length() - 1
                                handover[giver] = u, t
                                spare[giver] = min(spare[t], stops[giver][u])
                                takers.append(giver)
                if sum(cost) + best_detour > limit:
                    return False
                amount = min(need, spare[best])
                need -= amount
                cover[best] |= way
                cost[best] += best_detour
                self._deliver(best, v, amount, handover)
        return sum(cost) <= limit

    def _deliver(self, t: int, v: int, amount: int, handover: dict[int, tuple[int, int]]) -> None:
        """Add a delivery on a tour's way. A full tour passes as much on, as `handover` says."""
        while True:
            self.stops[t] = stops = self.stops[t].copy()
            stops[v] = stops.get(v, 0) + amount
            self.served[t] |= 1 << v
            if t not in handover:
                break
            v, taker = handover[t]
            stops[v] -= amount
            if not stops[v]:
                del stops[v]
                self._measure(t)
            t = taker
        self.room[t] -= amount


def _anchors(fixed: list[int], clients: list[int]) -> set[int]:
    """The fixed stops next to a client in depth-first order. No other shortens a detour to it."""
    places = {bisect_left(fixed, v) for v in clients} if fixed else ()
    return {v for i in places for v in fixed[max(i - 1, 0) : i + 1]}
