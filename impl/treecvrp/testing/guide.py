"""The guided search: hill-climbing on cost over LB, steered by the solver's own tours.

A call to the solver is dear, and LB is a sum over the depot's branches. So one instance carries
many small trees, and each climbs by itself. One that seems over the bound is then asked alone.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Generator, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import cycle
from random import Random
from typing import NamedTuple

from treecvrp.instance import Instance
from treecvrp.reports.crossings import round_trips, traffics
from treecvrp.testing.dress import dressed
from treecvrp.testing.judging import Routes
from treecvrp.testing.moves import next_tree
from treecvrp.testing.sketch import Sketch, side_by_side
from treecvrp.testing.starts import Starts
from treecvrp_spec.instance import DEPOT

MOST_VERTICES = 200
"""In one instance: few enough for a slow solver."""
_CAPACITIES = (120, 60, 600, 24, 101, 1200, 36, 13)
"""Most have exact halves and thirds, and are large enough for one unit over to be close."""
_ROUNDS = 30
"""At one capacity, before the next has its turn."""
_PATIENCE = 16
"""The most moves that a climb may make without rising."""
_FAMILIAR = 30
"""Moves wasted on one pattern, by all climbs, that halve the patience with it."""


class Question(NamedTuple):
    instance: Instance
    trees: int


Guide = Generator[Question, Routes, None]
"""Yields an instance, and is sent the solver's tours on it, which must be feasible."""


class _Scored(NamedTuple):
    rows: Sketch
    ratio: Fraction
    over: list[int]
    pattern: frozenset[tuple[int, int]]
    """The vehicles and the traffic of the edges that make most of the excess over LB."""


@dataclass
class _Climb:
    best: _Scored | None = None
    idle: int = 0
    suspect: Sketch | None = None
    """Was over the bound, perhaps by its neighbours' doing, and is to be seen beside others."""


def guide(seed: int, bound: Fraction, skip: Collection[str]) -> Guide:
    """Endless. The same seed and the same answers give the same instances."""
    random, record = Random(f"guide/{seed}"), Fraction(1)
    for team in cycle([_Team(Starts(random, q), bound, skip) for q in _CAPACITIES]):
        team.record = record
        for turn in range(_ROUNDS):
            yield from team.round()
            if turn % 8 == 0:
                yield Question(dressed(_plain_tree(random), random.random(), skip), 1)
        record = team.record


def _plain_tree(random: Random) -> Instance:
    """What the climbs lack: a tiny capacity, demand at the depot, and a depot with few branches."""
    starts = Starts(random, random.randint(1, random.choice((4, 40))))
    rows = random.choice((starts.any_tree(9)[: random.randint(1, 15)], starts.draw()))
    return side_by_side([rows], starts.capacity, random.choice((0, starts.demand())))


class _Team:
    """Climbs that share a capacity, and so can share an instance."""

    def __init__(self, starts: Starts, bound: Fraction, skip: Collection[str]) -> None:
        self.starts, self.bound, self.skip = starts, bound, skip
        self.climbs: list[_Climb] = []
        self.record = Fraction(1)  # of a tree alone, since only whole instances are reported
        self.wasted: Counter[frozenset[tuple[int, int]]] = Counter()

    def round(self) -> Guide:
        """A move for each climb that is still worth it, and new starts in the room that is left."""
        climbs, trees, room = [], [], MOST_VERTICES - 1
        for climb in self.climbs:
            if (rows := climb.suspect or self._move(climb)) and len(rows) <= room:
                climbs.append(climb)
                trees.append(rows)
                room -= len(rows)
        while len(rows := self.starts.draw()) <= room:
            climbs.append(_Climb())
            trees.append(rows)
            room -= len(rows)
        dress = self.starts.random.random()
        scores = yield from self._ask(trees, dress)
        ready = [i for i, s in enumerate(scores) if s.ratio <= self.bound or climbs[i].suspect]
        top = max(ready, key=lambda i: scores[i].ratio, default=None)
        if top is not None and scores[top].ratio > min(self.record, self.bound):
            [scores[top]] = yield from self._ask([trees[top]], dress)
            self.record = max(self.record, scores[top].ratio)
        for climb, scored in zip(climbs, scores, strict=True):
            self._advance(climb, scored)
        self.climbs = climbs

    def _move(self, climb: _Climb) -> Sketch | None:
        """None if the climb is given up. The higher it is, the more tries it has."""
        if (best := climb.best) is None:
            return None
        height = (best.ratio - 1) / (self.bound - 1)
        # A correct solver reaches the bound too, but always in the same few ways.
        novelty = Fraction(_FAMILIAR, _FAMILIAR + self.wasted[best.pattern])
        if climb.idle >= 2 * (max(best.over) > 0) + _PATIENCE * height**4 * novelty:
            return None
        return next_tree(self.starts, best.rows, best.over, rising=not climb.idle)

    def _advance(self, climb: _Climb, scored: _Scored) -> None:
        over, best = scored.ratio > self.bound, climb.best
        climb.suspect = scored.rows if over and not climb.suspect else None
        if best is None:
            climb.best = None if over else scored
        elif not climb.suspect:
            gain = -1 if over else scored.ratio - best.ratio
            climb.idle = 0 if 500 * gain > 1 else climb.idle + 1
            self.wasted[best.pattern] += climb.idle > 0
            if gain > 0 or (gain == 0 and len(scored.rows) <= len(best.rows) + 1):
                climb.best = scored

    def _ask(self, trees: list[Sketch], dress: float) -> Generator[Question, Routes, list[_Scored]]:
        instance = dressed(side_by_side(trees, self.starts.capacity), dress, self.skip)
        routes = yield Question(instance, len(trees))
        owner = [-1, *(i for i, rows in enumerate(trees) for _ in rows)]
        trips = round_trips(instance, _walks_apart(routes, owner, instance.capacity))
        edges = zip(trips[1:], traffics(instance)[1:], strict=True)
        return [self._scored(rows, [next(edges) for _ in rows]) for rows in trees]

    def _scored(self, rows: Sketch, edges: list[tuple[int, int]]) -> _Scored:
        """For each row, `edges` has the round trips and the traffic."""
        excess: Counter[tuple[int, int]] = Counter()
        least = 0
        for row, (trips, needed) in zip(rows, edges, strict=True):
            least += row.length * needed
            if trips > needed:
                excess[trips, needed] += row.length * (trips - needed)
        total, (most, per) = excess.total(), self.bound.as_integer_ratio()
        return _Scored(
            rows,
            1 + Fraction(total, least or 1),
            [per * trips - most * needed for trips, needed in edges],
            frozenset(pair for pair, part in excess.items() if 5 * part > total),
        )


def _walks_apart(
    routes: Routes, owner: Sequence[int], capacity: int
) -> Iterator[tuple[int, list[int]]]:
    """The tours, as each tree would have had them alone.

    A solver may split a tree's last load among vehicles that also serve other trees. That is no
    loss of the tree's own, so such parts count as one walk where they fit one vehicle.
    """
    shared: dict[int, list[list[tuple[int, int]]]] = defaultdict(list)
    for count, stops in routes:
        parts = defaultdict(list)
        for v, amount in stops:
            if v != DEPOT:
                parts[owner[v]].append((v, amount))
        for tree, part in parts.items():
            if len(parts) > 1 and count == 1:
                shared[tree].append(part)
            else:
                yield count, [v for v, _ in part]
    for pieces in shared.values():
        if len(pieces) > 1 and sum(amount for part in pieces for _, amount in part) <= capacity:
            pieces = [sorted(stop for part in pieces for stop in part)]
        yield from ((1, [v for v, _ in part]) for part in pieces)
