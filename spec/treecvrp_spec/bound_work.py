"""How much work a bound's pieces ask of the checker, found before any of it is done."""

from collections.abc import Sequence

from treecvrp_spec.configuration import Piece, edges_taken, rounded_demands
from treecvrp_spec.instance import Instance, subtree_sums
from treecvrp_spec.replay.text import need

# `bound` writes at most 480 units: under 117,000 steps for an edge, and 481 for a cut.
STEPS_FOR_ANY, STEPS_FOR_AN_EDGE, STEPS_FOR_A_CUT = 10**8, 250_000, 1000
BITS_IN_A_STEP = 512


def steps_of(instance: Instance, below: Sequence[int], piece: Piece) -> int:
    """At least the additions in `piece_bound`. One of long numbers counts several times."""
    demand, own = rounded_demands(instance, below, piece)
    units, steps = piece.units, len(piece.cuts) * (piece.units + 1)
    for v in sorted(piece.edges, reverse=True):
        loads = min(units, demand[v]) + 1
        steps += loads
        if (above := instance.parent[v]) in own:
            steps += min(loads * (min(units, own[above]) + 1), (units + 1) * (units + 2) // 2)
            own[above] += demand[v]
    # The lengths are the user's own, so only what the certificate adds to their size counts.
    longest = max(1, *(instance.length[v] for v in piece.edges))
    factor = max([piece.scale, *(abs(cut.multiplier) // longest for cut in piece.cuts)])
    return steps * (1 + factor.bit_length() // BITS_IN_A_STEP)


def need_modest_work(instance: Instance, pieces: Sequence[Piece]) -> None:
    edges, cuts = len(edges_taken(pieces)), sum(len(piece.cuts) for piece in pieces)
    limit = STEPS_FOR_ANY + STEPS_FOR_AN_EDGE * edges + STEPS_FOR_A_CUT * cuts
    below = subtree_sums(instance, instance.demand)
    steps = sum(steps_of(instance, below, piece) for piece in pieces)
    need(
        steps <= limit,
        f"checking would take {steps:,} steps, over the limit of {limit:,} for this many edges "
        "and cuts: use fewer units or shorter numbers",
    )
