"""The routes that a certificate's steps stand for. Nothing here is trusted: `judge` examines them.

Each working vertex stands for a pool of clients, and a stop's amount is shared out among them.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from treecvrp_spec.instance import Amount, Instance
from treecvrp_spec.replay.state import Vertex, subtree
from treecvrp_spec.replay.text import Name, Record, number_in

SharedOut = tuple[int, tuple[tuple[int, Amount], ...]]
"""A route whose amounts may be fractions."""

_Pool = list[tuple[int, Amount]]
"""Clients, each with the demand that it has left. The last is served first."""

_FEW = 16
"""A tour with more stops and more splits than this may get fractions of whole amounts."""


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
    splits = 0
    while count:
        alike = max(1, min(count, *(pool[-1][1] // load for pool, load in stops)))
        if min(splits, len(stops)) > _FEW:
            # To split at every client would be quadratic. Halving keeps the shares decimal.
            alike = max(alike, 1 << (count.bit_length() - 1))
        deliveries = []
        for pool, load in stops:
            wanted = alike * load
            while wanted:
                client, left = pool.pop()
                given = min(wanted, left)
                deliveries.append((client, _each(given, alike)))
                wanted -= given
                if left > given:
                    pool.append((client, left - given))
        count, splits = count - alike, splits + 1
        yield alike, tuple(sorted(deliveries))


def _each(total: Amount, vehicles: int) -> Amount:
    return Fraction(total, vehicles) if total % vehicles else total // vehicles
