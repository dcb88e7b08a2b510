"""A lower bound from multipliers for the configuration LP, in integers (docs/bounds.md).

Cost is a sum over edges, so disjoint pieces of the tree are bounded apart and added. In a piece,
each cut pays a vehicle for its load on one edge, and all vehicles together earn at least a known
sum. They cost at least that sum, less the greatest profit of a tour for each vehicle.
"""

from collections.abc import Mapping, Sequence
from math import gcd
from operator import add
from typing import NamedTuple

from treecvrp_spec.heavy import heavy_bound
from treecvrp_spec.instance import DEPOT, Instance, subtree_sums, traffic
from treecvrp_spec.replay.text import need

MAX_UNITS = 1000
"""Checking takes units^2 steps for each fork."""


class Cut(NamedTuple):
    vertex: int
    own: bool
    """Whether it counts what is delivered at the vertex alone, or in its whole subtree."""
    divisor: int
    multiplier: int


class Piece(NamedTuple):
    """An edge goes by its lower vertex. Multipliers are in lengths over `scale`."""

    edges: Sequence[int]
    units: int
    """To a full load. Each d(T_v) is rounded down to whole units: the rest moves up an edge."""
    scale: int
    traffic: Mapping[int, int]
    """The part of an edge's length that is charged at its traffic, as in LB."""
    cuts: Sequence[Cut]


def rounding(load: int, demand: int, divisor: int) -> int:
    """Subadditive in `load`: over loads that sum to `demand`, it sums to at least its own there."""
    remainder = (demand - 1) % divisor + 1
    return remainder * (load // divisor) + min(load % divisor, remainder)


def _together(one: list[int], other: list[int], units: int) -> list[int]:
    """From two parts' greatest profits for each load, those of both."""
    return [
        max(map(add, one[max(0, load - len(other) + 1) :], reversed(other[: load + 1])))
        for load in range(min(units + 1, len(one) + len(other) - 1))
    ]


def rounded_demands(
    instance: Instance, below: Sequence[int], piece: Piece
) -> tuple[dict[int, int], dict[int, int]]:
    """In the piece's units, the demand below each of its edges, and that at the vertex itself."""
    parent, edges, units = instance.parent, sorted(piece.edges), piece.units
    need(1 <= units <= MAX_UNITS, f"the units must be from 1 to {MAX_UNITS}")
    demand = {v: below[v] * units // instance.capacity for v in edges}
    own = dict(demand)
    need(0 < len(edges) == len(own) and edges[0] > DEPOT, "the edges must be distinct edges")
    for v in edges[1:]:
        need(parent[v] in own, "the edges must hang from one top edge")
        own[parent[v]] -= demand[v]
    return demand, own


def piece_bound(instance: Instance, below: Sequence[int], piece: Piece) -> int:
    """What any feasible solution spends on the piece's edges, at least. `below` is d(T_v)."""
    parent, length, capacity = instance.parent, instance.length, instance.capacity
    edges, units, scale = sorted(piece.edges), piece.units, piece.scale
    demand, own = rounded_demands(instance, below, piece)
    need(scale >= 1, "the scale must be positive")
    cuts: dict[tuple[int, bool], list[Cut]] = {}
    for cut in piece.cuts:
        need(cut.vertex in own, "a cut is outside its piece")
        need(cut.divisor >= 1, "a divisor must be positive")
        need(cut.multiplier >= 0 or cut.divisor == 1, "only divisor 1 takes a negative multiplier")
        cuts.setdefault((cut.vertex, cut.own), []).append(cut)

    def pay(v: int, is_own: bool, load: int, demand: int) -> int:
        here = cuts.get((v, is_own), ())
        return sum(cut.multiplier * rounding(load, demand, cut.divisor) for cut in here)

    earned = sum(pay(v, True, d, d) for v, d in own.items())
    profit = {
        v: [pay(v, True, load, d) for load in range(min(units, d) + 1)] for v, d in own.items()
    }
    for v in reversed(edges):  # by now, profit[v] is that of the whole subtree
        charged = piece.traffic.get(v, 0)
        need(0 <= charged <= scale * length[v], "a traffic multiplier must be within the length")
        earned += charged * traffic(below[v], capacity) + pay(v, False, demand[v], demand[v])
        for load in range(1, len(profit[v])):
            profit[v][load] += pay(v, False, load, demand[v]) - (scale * length[v] - charged)
        if v != edges[0]:
            profit[parent[v]] = _together(profit[parent[v]], profit.pop(v), units)
    # Two vehicles that fit in one can be merged at no cost, so this many are enough.
    fleet = max(0, 2 * traffic(demand[edges[0]], units) - 1)
    step = gcd(*(length[v] for v in edges)) or 1
    return 2 * step * traffic(earned - fleet * max(profit[edges[0]]), scale * step)


def edges_taken(pieces: Sequence[Piece]) -> set[int]:
    taken = {v for piece in pieces for v in piece.edges}
    need(len(taken) == sum(len(piece.edges) for piece in pieces), "an edge is listed twice")
    return taken


def outside(instance: Instance, pieces: Sequence[Piece]) -> Instance:
    """The instance in which the pieces' edges cost nothing."""
    if not pieces:
        return instance
    taken = edges_taken(pieces)
    lengths = tuple([0 if v in taken else length for v, length in enumerate(instance.length)])
    # Not `replace`, under which a subclass's hook could alter the fields again.
    return Instance(instance.ids, instance.parent, lengths, instance.demand, instance.capacity)


def combined_bound(instance: Instance, prices: Sequence[int], pieces: Sequence[Piece]) -> int:
    """No feasible solution costs less: the pieces, and heavy vehicles on all other edges."""
    below = subtree_sums(instance, instance.demand)
    rest = heavy_bound(outside(instance, pieces), prices)
    return rest + sum(piece_bound(instance, below, piece) for piece in pieces)
