"""The routes that a certificate's steps stand for. Nothing here is trusted: `judge` examines them.

Each working vertex stands for a pool of clients, and a stop's amount is shared out among them.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from treecvrp_spec.instance import Amount, Instance
from treecvrp_spec.replay.state import Vertex, subtree
from treecvrp_spec.replay.text import Name, Record, number_in

SharedOut = tuple[int, tuple[tuple[int, Amount], ...]]
"""A route whose amounts may be fractions."""

_Pool = list[tuple[int, Amount]]
"""Clients, each with the demand that it has left. The last is served first."""


class Move(NamedTuple):
    """A step of a certificate, and what it does to the pools."""

    step: Record
    sources: list[Name]
    """The vertices whose demand it gathers at `target`; none for most rules."""

    @property
    def target(self) -> Name:
        name: Name = self.step["new"] if self.step["rule"] == "hang" else self.step["operands"][0]
        return name

    def tours(self, places: int) -> Iterator[tuple[int, list[tuple[Name, Amount]]]]:
        for tour in self.step.get("tours", ()):
            count = int(number_in(tour, "count", 0)) if "count" in tour else 1
            yield count, [(d["node"], number_in(d, "amount", places)) for d in tour["deliveries"]]


def move_of(step: Record, operands: list[Vertex]) -> Move:
    """From the operands as they are before the step."""
    if step["rule"] in ("unite", "condense"):
        return Move(step, [v.name for top in operands for v in subtree(top) if v.own])
    return Move(step, [operands[0].name] if step["rule"] == "hang" else [])


def routes_of(instance: Instance, moves: Iterable[Move]) -> list[SharedOut]:
    """Of valid steps. Each route is in depth-first order."""
    pools: dict[Name, _Pool] = {
        instance.ids[v]: [(v, demand)] for v, demand in enumerate(instance.demand) if demand
    }
    routes: list[SharedOut] = []
    for move in moves:
        if move.sources:
            *smaller, largest = sorted(map(pools.pop, move.sources), key=len)
            largest.extend(client for pool in smaller for client in pool)
            pools[move.target] = largest
        for count, stops in move.tours(instance.demand_places):
            loads: dict[Name, Amount] = defaultdict(int)
            for name, amount in stops:
                loads[name] += amount
            routes += _share_out(count, [(pools[name], load) for name, load in loads.items()])
    return routes


def _share_out(count: int, stops: list[tuple[_Pool, Amount]]) -> Iterator[SharedOut]:
    """Vehicles go together while each pool's last client lasts, so a huge count costs nothing."""
    while count:
        alike = max(1, min(count, *(pool[-1][1] // load for pool, load in stops)))
        deliveries = []
        for pool, load in stops:
            while load:
                client, left = pool.pop()
                given = min(load, left)
                deliveries.append((client, given))
                load, left = load - given, left - alike * given
                if left:
                    pool.append((client, left))
        count -= alike
        yield alike, tuple(sorted(deliveries))
