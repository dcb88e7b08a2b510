"""Whether a solution is a certified run's. docs/certificates.md says what that means.

Each working vertex stands for a pool of clients. Pools only ever merge, so two vehicles of the
solution that bring the same to every pool now will do so at all later steps. Hence either may be
given to the working tour at hand, and matching in the order of the run never has to go back.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import reduce
from typing import Any

from treecvrp.checking import check, claimed_routes
from treecvrp.decimals import plain
from treecvrp.instance import Instance
from treecvrp.oracle.pools import Move
from treecvrp_spec.instance import Amount
from treecvrp_spec.replay.text import Name, shown

_Loads = dict[int, Amount]
"""What one vehicle brings to each pool. A pool goes by one of its clients."""


def _loads_of(deliveries: Iterable[tuple[int, Amount]]) -> _Loads:
    loads: _Loads = defaultdict(int)
    for pool, amount in deliveries:
        loads[pool] += amount
    return {pool: amount for pool, amount in loads.items() if amount}


def _digest(loads: Iterable[tuple[int, Amount]]) -> int:
    """A sum, so that a merge can update it. It only finds candidates, which are then compared."""
    return sum(hash(f"{pool}:{hash(amount)}") for pool, amount in loads)


class _Fleet:
    """The solution's vehicles that no working tour has yet claimed, by the number of their tour."""

    def __init__(self, tours: Iterable[tuple[Amount, _Loads]]) -> None:
        self.free: dict[int, Amount] = {}
        self._loads: dict[int, _Loads] = {}
        self._digests: dict[int, int] = {}
        self._alike: dict[int, dict[int, None]] = defaultdict(dict)
        self._visitors: dict[int, list[int]] = defaultdict(list)
        for tour, (count, loads) in enumerate(tours, 1):
            if loads:
                self.free[tour], self._loads[tour] = count, loads
                self._file(tour, _digest(loads.items()))
                for pool in loads:
                    self._visitors[pool].append(tour)

    def _file(self, tour: int, digest: int) -> None:
        self._digests[tour] = digest
        self._alike[digest][tour] = None

    def merge(self, kept: int, other: int) -> int:
        """Join two pools, and return the new one. Only the less visited is renamed."""
        if len(self._visitors[kept]) < len(self._visitors[other]):
            kept, other = other, kept
        for tour in self._visitors.pop(other):
            self._visitors[kept].append(tour)
            if tour in self.free and other in (loads := self._loads[tour]):
                digest = self._digests[tour]
                del self._alike[digest][tour]
                old = [(pool, loads.pop(pool)) for pool in (kept, other) if pool in loads]
                loads[kept] = sum(amount for _, amount in old)
                self._file(tour, digest - _digest(old) + _digest([(kept, loads[kept])]))
        return kept

    def claim(self, count: Amount, loads: _Loads) -> Amount:
        """Take this many vehicles with these loads, and return how many are lacking."""
        alike = self._alike[_digest(loads.items())]
        spared: dict[int, None] = {}
        while count and alike:
            tour, _ = alike.popitem()
            if self._loads[tour] == loads:
                taken = min(count, self.free[tour])
                count, self.free[tour] = count - taken, self.free[tour] - taken
            if self.free[tour]:
                spared[tour] = None
            else:
                del self.free[tour]
        alike.update(spared)
        return count


def _tours_in(instance: Instance, solution: Mapping[str, Any]) -> Iterator[tuple[Amount, _Loads]]:
    for count, stops in claimed_routes(instance, solution):
        yield count, _loads_of((v, amount) for v, amount in stops if isinstance(v, int))


def mismatch(
    instance: Instance,
    moves: Iterable[Move],
    cost: Amount,
    solution: Mapping[str, Any],
    finished: bool,
) -> str | None:
    """Why the solution is not that of these valid steps, which have this cost; None if it is."""
    report = check(instance, solution)
    for problem in report.problems:
        if problem.kind != "over-bound" and (finished or problem.kind != "demand-unmet"):
            return problem.message
    fleet = _Fleet(_tours_in(instance, solution))
    pools: dict[Name, int] = {name: v for v, name in enumerate(instance.ids)}
    for number, move in enumerate(moves, 1):
        if move.sources:
            pools[move.target] = reduce(fleet.merge, [pools[name] for name in move.sources])
        for t, (count, stops) in enumerate(move.tours(instance.demand_places), 1):
            if lacking := fleet.claim(count, _loads_of((pools[v], a) for v, a in stops)):
                wanted = [f"{plain(instance.user_amount(a))} to {shown(v)}" for v, a in stops[:6]]
                return (
                    f"step {number} ({move.step['rule']}), tour {t}, brings "
                    f"{', '.join(wanted)}{', ...' * (len(stops) > 6)}, and the solution lacks "
                    f"{lacking} of the {count} vehicles that bring this to those vertices' clients"
                )
    if fleet.free:
        return f"the solution's tour {min(fleet.free)} has a vehicle that no step accounts for"
    if report.cost > (certified := instance.user_length(cost)):
        return (
            f"it has the run's loads but costs {plain(report.cost)}, over the run's "
            f"{plain(certified)}: put each tour's deliveries in depth-first order, "
            "and leave out those of nothing"
        )
    return None
