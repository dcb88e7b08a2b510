"""Take one vehicle off an edge, whatever that costs."""

from collections.abc import Callable
from random import Random

from treecvrp.heuristics.window import Stops


def evict(
    tours: dict[int, Stops], capacity: int, below: Callable[[int], bool], rng: Random
) -> dict[int, Stops]:
    """The tours that change if one gives up its stops `below` an edge. Empty if it cannot.

    The others that cross the edge fill their room. Past that, they trade it stops from elsewhere.
    """
    load = {t: sum(a for v, a in stops.items() if below(v)) for t, stops in tours.items()}
    crossing = [t for t in tours if load[t]]
    if sum(load.values()) > (len(crossing) - 1) * capacity:
        return {}
    leaver = min(crossing, key=lambda t: load[t] * rng.randint(4, 16))
    room = {t: capacity - sum(tours[t].values()) for t in crossing if t != leaver}
    takers = sorted(room, key=lambda t: -(room[t] + capacity - load[t]) * rng.randint(4, 8))
    changed = {t: tours[t].copy() for t in crossing}
    left = load[leaver]
    for t in takers:
        amount = min(left, room[t])
        _pour(changed[leaver], changed[t], amount, below, rng)
        left -= amount
    for t in takers:
        amount = min(left, capacity - load[t] - room[t])
        _pour(changed[leaver], changed[t], amount, below, rng)
        _pour(changed[t], changed[leaver], amount, lambda v: not below(v), rng)
        left -= amount
    return {t: stops for t, stops in changed.items() if stops != tours[t]}


def _pour(
    giver: Stops, taker: Stops, amount: int, among: Callable[[int], bool], rng: Random
) -> None:
    """Move `amount`, from stops that follow each other in depth-first order."""
    for v in sorted(filter(among, giver), reverse=bool(rng.getrandbits(1))) if amount else ():
        part = min(amount, giver[v])
        taker[v] = taker.get(v, 0) + part
        giver[v] -= part
        if not giver[v]:
            del giver[v]
        amount -= part
        if not amount:
            return
