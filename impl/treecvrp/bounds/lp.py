"""The configuration LP on a whole instance: ever larger pieces, each kept only if it helps."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from treecvrp.bounds.clock import Clock
from treecvrp.bounds.compact import solve_compact
from treecvrp.bounds.generation import Generation
from treecvrp.bounds.heavy import best_prices
from treecvrp.bounds.master import Master
from treecvrp.bounds.pieces import Partition, contracted
from treecvrp.bounds.relaxation import exact_units, relaxed
from treecvrp.bounds.result import Bound
from treecvrp.instance import Instance
from treecvrp_spec.configuration import Piece, piece_bound
from treecvrp_spec.heavy import heavy_bound
from treecvrp_spec.instance import DEPOT, subtree_sums, traffic

_PASSES = ((40, 60), (80, 240), (160, 240))
"""The most clients in a piece, and the units to a load unless twice as many are exact."""
_TOLERANCE = 0.01
"""For part of a branch, whose borders lose more than the LP's slow last rounds would gain."""
_COMPACT_UNITS = 6
_COMPACT_PASSES = ((200, _COMPACT_UNITS), (10_000, _COMPACT_UNITS))
_MOST_LOADS = 10**7
"""In one piece. Past this, floats are too coarse to give multipliers."""


class _Choice:
    """Disjoint pieces by top edge, each with its bound. Heavy vehicles take the other edges."""

    def __init__(self, instance: Instance, below: Sequence[int]) -> None:
        self.instance, self.below = instance, below
        self.chosen: dict[int, tuple[int, Piece]] = {}

    def attempt(self, edges: Sequence[int], units: int, clock: Clock) -> None:
        """Keep the LP's bound on these edges if it beats ours. They split no chosen piece."""
        instance, below = self.instance, self.below
        inside = {v: self.chosen[v] for v in edges if v in self.chosen}
        taken = {v for _, piece in inside.values() for v in piece.edges}
        lengths = (0 if v in taken else instance.length[v] for v in edges)
        rest = replace(contracted(instance, below, edges), length=(0, *lengths))
        known = heavy_bound(rest, best_prices(rest)) + sum(value for value, _ in inside.values())
        piece = _solve(instance, below, edges, units, known, clock)
        if (value := piece_bound(instance, below, piece)) > known:
            for v in inside:  # first, so that Ctrl-C leaves no overlap
                del self.chosen[v]
            self.chosen[edges[0]] = value, piece


def _solve(
    instance: Instance,
    below: Sequence[int],
    edges: Sequence[int],
    units: int,
    known: int,
    clock: Clock,
) -> Piece:
    """The piece with its multipliers, which may be poor if they cannot pass a `known` bound."""
    relaxation = relaxed(instance, below, edges, units)
    if units <= _COMPACT_UNITS:
        master = Master(relaxation)
        return master.piece(instance, edges, solve_compact(master, clock))
    top, generation = edges[0], Generation(relaxation)
    held = sum(instance.demand[v] for v in edges)
    is_branch = instance.parent[top] == DEPOT and held == below[top]
    duals = generation.solve(clock, known, 0 if is_branch else _TOLERANCE)
    return generation.master.piece(instance, edges, duals)


def lp_bound(instance: Instance, clock: Clock, enough: int | None = None) -> Bound:
    """Never below the heavy-vehicle bound. Stops early once it reaches `enough`, or on Ctrl-C."""
    below, best = subtree_sums(instance, instance.demand), Bound.checked(instance)
    few_units = exact_units(instance.capacity, below[1:]) <= _COMPACT_UNITS
    choice, tried, stopped_by = _Choice(instance, below), set(), "interrupt"

    def improved() -> Bound:
        pieces = [piece for _, (_, piece) in sorted(choice.chosen.items())]
        if pieces == list(best.pieces):
            return best
        return max(best, Bound.checked(instance, pieces), key=lambda bound: bound.value)

    with suppress(KeyboardInterrupt):
        partition = Partition(instance, below)
        for clients, units in _COMPACT_PASSES if few_units else _PASSES:
            if clock.expired() or best.value == enough:
                break
            for edges in partition.grow(clients):
                if clock.expired():
                    break
                exact = exact_units(instance.capacity, (below[v] for v in edges))
                attempt = exact if exact <= 2 * units else units, tuple(edges)
                loads = traffic(below[edges[0]], instance.capacity)
                if len(edges) > 1 and 1 < loads <= _MOST_LOADS and attempt not in tried:
                    tried.add(attempt)
                    choice.attempt(edges, attempt[0], clock)
            best = improved()
        stopped_by = "time" if clock.expired() else "done"
    return replace(improved(), stopped_by=stopped_by)
