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

from treecvrp_spec.instance import DEPOT, Metric

Stops = dict[int, int]
"""The amount that one vehicle delivers to each vertex."""


class Window:
    """`tours` with their stops at `free` vertices open to change, on the tree that these span."""

    def __init__(
        self, metric: Metric, capacity: int, tours: Sequence[Stops], free: set[int], rng: Random
    ) -> None:
        self.rng, self.capacity = rng, capacity
        tours = [*tours, {}]  # a spare vehicle
        self.fixed = [{v: a for v, a in tour.items() if v not in free} for tour in tours]
        clients = sorted(free)
        anchors = [_anchors(sorted(stops), clients) for stops in self.fixed]
        marked = sorted({DEPOT}.union(clients, *anchors))
        self.vertices = sorted({*marked, *(metric.fork(u, v) for u, v in pairwise(marked))})
        number = {v: i for i, v in enumerate(self.vertices)}
        self.depth = [metric.depth[v] for v in self.vertices]
        self.path = [1]
        lengths = []
        for u, v in pairwise(self.vertices):
            above = metric.fork(u, v)
            self.path.append(self.path[number[above]] | 1 << number[v])
            lengths.append(metric.depth[v] - metric.depth[above])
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

    def move(self, tolerance: int) -> int:
        """Ruin and recreate; undo it if the one-way length grows by more than `tolerance`.

        Returns the growth. A tour's stops are replaced, never edited, so shallow copies undo.
        """
        saved = self.stops[:], self.room[:], self.cover[:], self.served[:], self.cost[:]
        before = sum(self.cost)
        if self._recreate(self._ruin(), before + tolerance):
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

    def _ruin(self) -> Stops:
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

    def _recreate(self, unserved: Stops, limit: int) -> bool:
        """Give each client to the tours with the least detour. False once past `limit`."""
        bits, depth, path = self.rng.getrandbits, self.depth, self.path
        stops, room, cover, served, cost = self.stops, self.room, self.cover, self.served, self.cost
        order, rule = list(unserved), bits(2)
        if rule == 0:
            order.sort(key=lambda v: bits(16))
        elif rule == 1:
            order.sort(key=unserved.__getitem__, reverse=True)
        else:
            order.sort(key=depth.__getitem__, reverse=True)
        dislike = bits(2)  # of a tour that can take only part
        everyone = range(len(room))
        for v in order:
            need, way, far = unserved[v], path[v], depth[v]
            while need:
                takers = [t for t in everyone if room[t]]
                full = [t for t in everyone if not room[t]]
                spare = room[:]
                handover: dict[int, tuple[int, int]] = {}
                best, best_score, best_detour = -1, 0, 0
                for t in takers:  # grows, breadth first, by the tours that can make room
                    covered = cover[t]
                    detour = far - depth[(covered & way).bit_length() - 1]
                    score = detour * (16 + bits(3))
                    if spare[t] < need:
                        score += score * dislike * (2 * need - spare[t]) // (8 * need)
                    if best < 0 or score < best_score:
                        best, best_score, best_detour = t, score, detour
                        if not detour:
                            break
                    for giver in full:
                        if served[giver] & covered and not spare[giver]:
                            u = (served[giver] & covered).bit_length() - 1
                            handover[giver] = u, t
                            spare[giver] = min(spare[t], stops[giver][u])
                            takers.append(giver)
                if sum(cost) + best_detour > limit:
                    return False
                amount = min(need, spare[best])
                need -= amount
                self._deliver(best, v, amount, handover)
        return sum(cost) <= limit

    def _deliver(self, t: int, v: int, amount: int, handover: dict[int, tuple[int, int]]) -> None:
        """Add a delivery. A full tour passes as much on: `handover` says where, and to whom."""
        while True:
            self.stops[t] = stops = self.stops[t].copy()
            stops[v] = stops.get(v, 0) + amount
            if t not in handover:
                break
            v, taker = handover[t]
            stops[v] -= amount
            if not stops[v]:
                del stops[v]
            self._measure(t)
            t = taker
        self.room[t] -= amount
        self._measure(t)


def _anchors(fixed: list[int], clients: list[int]) -> set[int]:
    """The fixed stops next to a client in depth-first order. No other shortens a detour to it."""
    places = {bisect_left(fixed, v) for v in clients} if fixed else ()
    return {v for i in places for v in fixed[max(i - 1, 0) : i + 1]}
