"""The configuration LP by generating tours and cuts as they are needed."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from random import Random
from typing import Any

import numpy as np

from treecvrp.bounds.clock import Clock
from treecvrp.bounds.master import Master, vehicles_for
from treecvrp.bounds.pricing import Table, Tour
from treecvrp.bounds.relaxation import Relaxation

_PRIMAL = "use_preprocessing: false use_scaling: false optimization_rule: DEVEX"
"""With presolve, GLOP would not start from the last basis. Devex is quicker for short solves."""
_DUAL = f"{_PRIMAL} use_dual_simplex: true"
"""After new cuts, the last basis suits this method, but only if no tour came in with them."""
_MEMORY = 0.8
"""Tours are priced at an average of the duals so far, in which the past has this weight."""
_MOST_ROUNDS = 800
_NEGLIGIBLE, _CLOSE = 1e-6, 1e-4
_LEAST_VIOLATION = 0.01
_PARTITIONS = 16
"""Whole solutions to start from. They cost little, and save early rounds."""
_STALL = 0.01
"""Cuts are sought once a round gains less than this share of the LP's excess over LB."""
_FEW_NODES = 60


class Generation:
    def __init__(self, relaxation: Relaxation, start: Iterable[Mapping[int, int]] = ()) -> None:
        """`start` has promising tours, as amounts by leaf."""
        self.master, self.nodes = Master(relaxation), relaxation.nodes
        self.columns: dict[Tour, Any] = {}
        self.used: dict[Tour, float] = {}
        """The last solution of the LP."""
        self._parent = {c: v for v, node in enumerate(self.nodes) for c in node.children}
        for amounts in (*self._partitions(), *start):
            if amounts:
                self._add(self._tour(amounts))

    def _partitions(self) -> Iterator[dict[int, int]]:
        """Whole solutions, which meet every cut: fill vehicles along depth-first walks."""
        units, draw = self.master.units, Random(0)
        for _ in range(_PARTITIONS):
            pending, amounts, room = [len(self.nodes) - 1], {}, draw.randint(1, units)
            while pending:
                node = self.nodes[v := pending.pop()]
                pending += draw.sample(node.children, len(node.children))
                full, left = divmod(0 if node.children else node.demand, units)
                if full:
                    yield {v: units}
                while left:
                    amounts[v] = min(left, room)
                    left, room = left - amounts[v], room - amounts[v]
                    if not room:
                        yield amounts
                        amounts, room = {}, units
            yield amounts

    def _tour(self, amounts: Mapping[int, int]) -> Tour:
        loads: dict[int, int] = defaultdict(int)
        for v, amount in amounts.items():
            loads[v] += amount
            while v in self._parent:
                v = self._parent[v]
                loads[v] += amount
        return tuple(sorted(loads.items()))

    def _add(self, tour: Tour) -> bool:
        if tour in self.columns:
            return False
        self.columns[tour] = self.master.add_column(tour)
        return True

    def _add_cuts(self) -> int:
        """Each edge's most violated, in units of demand."""
        crossing: dict[int, list[tuple[int, float]]] = defaultdict(list)
        for tour, count in self.used.items():
            for v, load in tour:
                crossing[v].append((load, count))
        divisors, added = np.arange(self.master.units, 0, -1), 0
        for v, pairs in crossing.items():
            if self.nodes[v].place:
                loads, counts = map(np.array, zip(*pairs, strict=True))
                demand = self.nodes[v].demand
                found = vehicles_for(loads, demand, divisors[:, None]) @ counts
                lack = (-(-demand // divisors) - found) * divisors / self.master.units
                if lack[worst := lack.round(6).argmax()] > _LEAST_VIOLATION:
                    added += self.master.add_cut(v, int(divisors[worst]))
        return added

    def solve(self, clock: Clock, known: int, tolerance: float = 0) -> Table:
        """The best duals when the LP is solved, cannot pass a `known` bound, or time is up.

        A change of less than `tolerance`, a share of the LP's excess over LB, is not waited for.
        """
        master = self.master
        best = average = master.duals_of_lb()
        lb = bound = master.price(best)[0]
        floor, strict = known / (2 * master.length_unit), False
        settings, last, before_cuts = _PRIMAL, np.inf, np.inf
        for _ in range(_MOST_ROUNDS):
            if (duals := master.solve(clock, settings)) is None:
                break
            value = master.objective.Value()
            counts = ((tour, x.solution_value()) for tour, x in self.columns.items())
            self.used = {tour: count for tour, count in counts if count > _NEGLIGIBLE}
            slack = tolerance * (value - lb)
            stalled = last - value < _STALL * (value - lb) + _CLOSE
            # Pricing stops at the floor, so a value that comes back there says nothing of cuts.
            cuts_help = value < floor + _CLOSE or abs(value - before_cuts) >= slack
            if stalled and cuts_help and self._add_cuts():
                settings, last, before_cuts = _DUAL, np.inf, value
                continue
            settings, last = _PRIMAL, value
            average, added = np.pad(average, (0, len(duals) - len(average))), 0
            for memory in (_MEMORY, _MEMORY**2, 0):
                if added or value < max(floor, bound + slack) + _CLOSE:
                    break
                average = memory * average + (1 - memory) * duals
                found, pricing = master.price(average)
                if found > bound:
                    bound, best = found, average
                added = sum(map(self._add, pricing.tours(_NEGLIGIBLE)))
            if added or not stalled:
                continue
            if strict or len(self.nodes) > _FEW_NODES:  # on more, it gains little and is slow
                break
            master.forbid_surplus()
            strict = True
        return best
