"""Local search: open a window of tours where cost exceeds LB, anneal it, and keep its best."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from heapq import heappop, heappush
from itertools import accumulate, pairwise
from random import Random

from treecvrp.heuristics.window import Stops, Window
from treecvrp.instance import Instance
from treecvrp_spec.instance import DEPOT, Metric, Route, subtree_sums, traffic

_COPIES = 2
"""How many vehicles of a counted tour may change. The rest stay, so a huge demand costs nothing."""
_CLIENTS, _STOPS_PER_TOUR = 80, 12
"""Roughly the most that a window frees, so that a move takes as long on any instance."""
_TOURS, _MOVES, _MOST_EFFORT = 12, 40, 10
"""A window's size and moves. Both grow with each round that gains under 1% of the excess."""


class Search:
    """`routes()` is feasible at every moment, even after an interrupt, and never grows dearer."""

    def __init__(self, instance: Instance, routes: Iterable[Route], seed: int) -> None:
        self.instance, self.metric, self.rng = instance, Metric(instance), Random(seed)
        self.moves = 0
        self.settled: list[Route] = []
        self.tours: dict[int, Stops] = {}
        self.serving: defaultdict[int, list[int]] = defaultdict(list)
        for count, deliveries in routes:
            stops: Stops = {}
            for v, amount in deliveries:
                if amount:
                    stops[v] = stops.get(v, 0) + amount
            if count > _COPIES:
                self.settled.append((count - _COPIES, sorted(stops.items())))
            for _ in range(min(count, _COPIES)):
                self._replace({len(self.tours): stops})
        below = subtree_sums(instance, instance.demand)
        self.traffic = [traffic(demand, instance.capacity) for demand in below]
        self.neighbours: list[list[int]] = [[] for _ in below]
        for v, u in enumerate(instance.parent):
            if v != DEPOT and below[v]:
                self.neighbours[u].append(v)
                self.neighbours[v].append(u)

    def routes(self) -> list[Route]:
        counts: defaultdict[tuple[tuple[int, int], ...], int] = defaultdict(int)
        for count, deliveries in self.settled:
            counts[tuple(deliveries)] += count
        for stops in self.tours.values():
            counts[tuple(sorted(stops.items()))] += 1
        return [(count, deliveries) for deliveries, count in counts.items() if deliveries]

    def run(self, spent: Callable[[int], bool], unavoidable: int = 0) -> None:
        """Until the cost is LB plus `unavoidable`, or `spent` says so of the moves made."""
        effort, last = 0, None
        while not spent(self.moves):
            excess = list(accumulate(self._excess()))
            total = excess[-1]
            if 2 * total <= unavoidable:
                return
            if last is not None and (last - total) * 100 < total:
                effort = min(effort + 1, _MOST_EFFORT)
            last = total
            for _ in range(4 + len(self.serving) // 16):
                centre = bisect_right(excess, self.rng.randrange(total))
                size = self.rng.randint(_TOURS // 2, _TOURS + effort)
                self._anneal(*self._gather(centre, size), _MOVES * (2 + effort) // 2, spent)
                if spent(self.moves):
                    return

    def _excess(self) -> Iterator[int]:
        """For each edge, its length times the vehicles that cross it beyond its traffic."""
        turns, fork = [0] * len(self.traffic), self.metric.fork
        visits = [(1, sorted(stops)) for stops in self.tours.values()]
        visits += [(count, [v for v, _ in deliveries]) for count, deliveries in self.settled]
        for count, vertices in visits:
            for u, v in pairwise([DEPOT, *vertices]):
                turns[v] += count
                turns[fork(u, v)] -= count
        crossing = subtree_sums(self.instance, turns)
        for length, used, needed in zip(self.instance.length, crossing, self.traffic, strict=True):
            yield length * (used - needed)

    def _gather(self, centre: int, size: int) -> tuple[list[int], set[int]]:
        """Up to `size` tours that stop near `centre` or each other, and the clients to free."""
        rng, depth = self.rng, self.metric.depth
        chosen: list[int] = []
        free: set[int] = set()
        seen, frontier = set(), [(0, centre)]
        jumps = rng.getrandbits(1)
        while frontier and len(chosen) < size and len(free) < _CLIENTS:
            distance, v = heappop(frontier)
            if v in seen:
                continue
            seen.add(v)
            for t in self._some(self.serving.get(v, []), 4):
                free.add(v)
                if t not in chosen:
                    chosen.append(t)
                    stops = self._some(list(self.tours[t]), _STOPS_PER_TOUR)
                    free.update(stops)
                    if jumps:
                        for u in stops:
                            heappush(frontier, (distance, u))
            for u in self._some(self.neighbours[v], 32):
                step = abs(depth[u] - depth[v]) * rng.randint(1, 4)
                heappush(frontier, (distance + step, u))
        return chosen, free

    def _some(self, items: list[int], most: int) -> list[int]:
        return items if len(items) <= most else self.rng.sample(items, most)

    def _anneal(
        self, chosen: list[int], free: set[int], moves: int, spent: Callable[[int], bool]
    ) -> None:
        tours = [self.tours[t] for t in chosen]
        window = Window(self.metric, self.instance.capacity, tours, free, self.rng)
        heat = window.typical_length * self.rng.randint(1, 4)
        change, least, best = 0, 0, window.stops[:]
        for left in range(moves, 0, -1):
            if spent(self.moves):
                break
            self.moves += 1
            change += window.move(heat * left * self.rng.getrandbits(8) // (moves * 512))
            if change <= least:
                least, best = change, window.stops[:]
        window.stops = best
        *old, spare = window.tours()
        changes = dict(zip(chosen, old, strict=True))
        self._replace(changes | {len(self.tours): spare} if spare else changes)

    def _replace(self, changes: dict[int, Stops]) -> None:
        for t, stops in changes.items():
            before = self.tours.get(t, {})
            for v in before.keys() - stops.keys():
                self.serving[v].remove(t)
            for v in stops.keys() - before.keys():
                self.serving[v].append(t)
        self.tours.update(changes)  # one step, which an interrupt cannot cut in two
