"""Local search: open a window of tours where cost exceeds LB, anneal it, and keep its best.

A window easily adds a vehicle that pays at once. Saving one, or adding one that pays only after
many moves, takes a trial: force the change, repair in many windows, and undo it if it costs more.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from heapq import heappop, heappush
from itertools import accumulate, pairwise
from random import Random

from treecvrp.heuristics.evict import evict
from treecvrp.heuristics.window import TRUE_PRICES, Stops, Terms, Window
from treecvrp.instance import Instance
from treecvrp_spec.instance import DEPOT, Metric, Route, subtree_sums, traffic

_COPIES = 2
"""How many vehicles of a counted tour may change. The rest stay, so a huge demand costs nothing."""
_CLIENTS, _STOPS_PER_TOUR = 80, 12
"""Roughly the most that a window frees, so that a move takes as long on any instance."""
_TOURS, _MOVES, _MOST_EFFORT = 12, 40, 10
"""A window's size and moves. Both grow with each round that gains under 1% of the excess."""
_LONG_TOUR = 6
"""From this many free clients to a tour, or once the search has stalled, moves take branches."""
_STALLED = 300
"""Trials follow a round that gains at most one part in this many, for twice its moves."""
_REPAIR_MOVES, _PATIENCE = 100, 4
"""The moves of a window in a trial, and the checks in a row without gain that end the trial."""


class Search:
    """`routes()` is feasible at every moment, even after an interrupt, and never grows dearer."""

    def __init__(self, instance: Instance, routes: Iterable[Route], seed: int) -> None:
        self.instance, self.metric, self.rng = instance, Metric(instance), Random(seed)
        self.moves, self.stalled = 0, False
        self.settled: list[Route] = []
        self.tours: dict[int, Stops] = {}
        self.best = self.tours  # the same object, except during a trial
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
        for stops in self.best.values():
            counts[tuple(sorted(stops.items()))] += 1
        return [(count, deliveries) for deliveries, count in counts.items() if deliveries]

    def run(self, spent: Callable[[int], bool], unavoidable: int = 0) -> None:
        """Until the cost is LB plus `unavoidable`, or `spent` says so of the moves made."""
        effort, last, began = 0, None, 0
        while not spent(self.moves):
            excess = list(accumulate(self._excess()))
            total = excess[-1]
            if 2 * total <= unavoidable:
                return
            if last is not None and (last - total) * 100 < total:
                effort = min(effort + 1, _MOST_EFFORT)
            if last is not None and (last - total) * _STALLED <= total:
                self.stalled, last, until = True, None, self.moves + 2 * (self.moves - began)
                while self.moves < until and not spent(self.moves):
                    before = list(self._excess())
                    if 2 * sum(before) <= unavoidable:
                        return
                    self._try(before, spent)
                continue
            last, began = total, self.moves
            for _ in range(4 + len(self.serving) // 16):
                centre = self._draw(excess)
                size = self.rng.randint(_TOURS // 2, _TOURS + effort)
                self._anneal(*self._gather(centre, size), _MOVES * (2 + effort) // 2, spent)
                if spent(self.moves):
                    return

    def _try(self, before: list[int], spent: Callable[[int], bool]) -> None:
        """One trial, at an edge drawn by its excess: take a vehicle off it, or lend one above."""
        self.moves += 1  # no change without a move, so that the count of moves repeats a run
        depth, fork, parent = self.metric.depth, self.metric.fork, self.instance.parent
        total, edge = sum(before), self._draw(list(accumulate(before)))
        top, reach = edge, self.rng.randint(0, total // 3)
        while depth[top] > reach and parent[top] != DEPOT:
            top = parent[top]
        changes: dict[int, Stops]
        if 2 * depth[top] <= total and not self.rng.getrandbits(2):
            terms, changes = Terms(paid=top), {len(self.tours): {}}
        else:
            terms, capacity = Terms(barred=edge), self.instance.capacity
            changes = evict(self.tours, capacity, lambda v: fork(edge, v) == edge, self.rng)
        if not changes:
            return
        self.tours = self.best.copy()
        self._replace(changes)
        self._repair(before, terms, spent)
        self._replace({t: self.best.get(t, {}) for t in self.tours})
        self.tours = self.best

    def _repair(self, before: list[int], terms: Terms, spent: Callable[[int], bool]) -> None:
        """Anneal where the excess has risen, or below the lent vehicle. Keep the best state."""
        depth, fork, paid = self.metric.depth, self.metric.fork, terms.paid
        lent, last, idle, least = len(self.best), None, 0, sum(before)
        while True:
            now = list(self._excess())
            total = owed = sum(now)
            if total <= least and (paid == DEPOT or last is not None):
                self.best, least = self.tours.copy(), total
            if paid == DEPOT:
                if last is not None and total == least:
                    return
                weights = [max(new - old, 0) for new, old in zip(now, before, strict=True)]
            else:
                owed -= max((depth[fork(v, paid)] for v in self.tours[lent]), default=0)
                weights = [e if e and fork(paid, v) == paid != v else 0 for v, e in enumerate(now)]
            idle = idle + 1 if last is not None and owed >= last else 0
            last = owed
            if idle == _PATIENCE or not any(weights):
                return
            sums = list(accumulate(weights))
            for _ in range(2 + len(now) // 2000):  # a check takes time linear in the tree
                size = self.rng.randint(_TOURS // 2, 3 * _TOURS // 2)
                chosen, free = self._gather(self._draw(sums), size)
                if paid != DEPOT:
                    chosen = [lent, *(t for t in chosen if t != lent)]
                    free.update(self._some(list(self.tours[lent]), _STOPS_PER_TOUR))
                due = self.moves + _REPAIR_MOVES
                self._anneal(chosen, free, _REPAIR_MOVES, spent, terms)
                if self.moves < due:  # cut short: a longer run would not keep this state
                    return

    def _draw(self, sums: list[int]) -> int:
        """An edge, with a chance in proportion to its weight. `sums` are the running totals."""
        return bisect_right(sums, self.rng.randrange(sums[-1]))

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
        self,
        chosen: list[int],
        free: set[int],
        moves: int,
        spent: Callable[[int], bool],
        terms: Terms = TRUE_PRICES,
    ) -> None:
        tours = [self.tours[t] for t in chosen]
        window = Window(self.metric, self.instance.capacity, tours, free, self.rng, terms)
        branches = self.stalled or len(free) >= _LONG_TOUR * len(chosen)
        heat = window.typical_length * self.rng.randint(1, 4)
        change, least, best = 0, 0, window.stops[:]
        for left in range(moves, 0, -1):
            if spent(self.moves):
                break
            self.moves += 1
            tolerance = heat * left * self.rng.getrandbits(8) // (moves * 512)
            change += window.move(tolerance, branches and not self.rng.getrandbits(1))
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
