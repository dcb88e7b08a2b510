"""The configuration LP on a whole instance: ever larger pieces, each kept only if it helps."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from treecvrp.bounds.clock import Clock
from treecvrp.bounds.compact import solve_compact
from treecvrp.bounds.generation import Generation
from treecvrp.bounds.heavy import best_prices
from treecvrp.bounds.master import Master
from treecvrp.bounds.pieces import contracted, cut_up
from treecvrp.bounds.relaxation import exact_units, relaxed
from treecvrp.bounds.result import Bound
from treecvrp.instance import Instance
from treecvrp_spec.configuration import Piece, piece_bound
from treecvrp_spec.heavy import heavy_bound
from treecvrp_spec.instance import subtree_sums, traffic

_PASSES = ((40, 60), (80, 60), (80, 240), (160, 240))
"""The most clients in a piece, and the units to a load unless twice as many are exact."""
_COMPACT_UNITS = 6
_COMPACT_PASSES = ((200, _COMPACT_UNITS), (10_000, _COMPACT_UNITS))
_MOST_LOADS = 10**7
"""In one piece. Past this, floats are too coarse to give multipliers."""


class _Choice:
    """Disjoint pieces, each with what it gains over heavy vehicles on the same edges."""

    def __init__(self) -> None:
        self.chosen: dict[int, tuple[int, Piece]] = {}
        self._top_of: dict[int, int] = {}

    def offer(self, gain: int, piece: Piece) -> None:
        rivals = {self._top_of[v] for v in piece.edges if v in self._top_of}
        if gain > sum(self.chosen[top][0] for top in rivals):
            for top in rivals:
                for v in self.chosen.pop(top)[1].edges:
                    del self._top_of[v]
            self.chosen[piece.edges[0]] = gain, piece
            self._top_of |= dict.fromkeys(piece.edges, piece.edges[0])


def _solve(
    instance: Instance, below: Sequence[int], edges: Sequence[int], units: int, clock: Clock
) -> tuple[int, Piece]:
    """The piece with its multipliers, and what it gains."""
    alone, relaxation = contracted(instance, below, edges), relaxed(instance, below, edges, units)
    heavy = heavy_bound(alone, best_prices(alone))
    if relaxation.units > _COMPACT_UNITS:
        generation = Generation(relaxation)
        master, duals = generation.master, generation.solve(clock, heavy)
    else:
        master = Master(relaxation)
        duals = solve_compact(master, clock)
    piece = master.piece(instance, edges, duals)
    return piece_bound(instance, below, piece) - heavy, piece


def lp_bound(instance: Instance, clock: Clock, enough: int | None = None) -> Bound:
    """Never below the heavy-vehicle bound. Stops early once it reaches `enough`, or on Ctrl-C."""
    below, best = subtree_sums(instance, instance.demand), Bound.checked(instance)
    few_units = exact_units(instance.capacity, below[1:]) <= _COMPACT_UNITS
    choice, tried, stopped_by = _Choice(), set(), "interrupt"

    def improved() -> Bound:
        pieces = [piece for _, (_, piece) in sorted(choice.chosen.items())]
        if pieces == list(best.pieces):
            return best
        return max(best, Bound.checked(instance, pieces), key=lambda bound: bound.value)

    with suppress(KeyboardInterrupt):
        for clients, units in _COMPACT_PASSES if few_units else _PASSES:
            if clock.expired() or best.value == enough:
                break
            for edges in cut_up(instance, below, clients):
                if clock.expired():
                    break
                exact = exact_units(instance.capacity, (below[v] for v in edges))
                attempt = exact if exact <= 2 * units else units, tuple(edges)
                loads = traffic(below[edges[0]], instance.capacity)
                if len(edges) > 1 and 1 < loads <= _MOST_LOADS and attempt not in tried:
                    tried.add(attempt)
                    choice.offer(*_solve(instance, below, edges, attempt[0], clock))
            best = improved()
        stopped_by = "time" if clock.expired() else "done"
    return replace(improved(), stopped_by=stopped_by)
