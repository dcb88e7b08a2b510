"""The optimum for a small capacity, by dynamic programming over partial loads (docs/exact.md).

Below an edge, all that matters to the rest of the tree is how many vehicles leave with each load.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations_with_replacement
from math import gcd
from operator import add, mul
from typing import Any, NamedTuple

from treecvrp.bounds.clock import Clock
from treecvrp_spec.instance import DEPOT, Instance, Route

State = tuple[int, ...]
"""How many vehicles hold each load, in units. Full ones are not counted, so entry 0 is 0."""
Table = dict[State, tuple[int, Any]]
"""For each state, half the least cost over LB, and the `Plan` that reaches it."""


class _Take(NamedTuple):
    vertex: int
    state: State


class _Both(NamedTuple):
    one: "Plan"
    other: "Plan"


class _Join(NamedTuple):
    plan: "Plan"
    loads: tuple[int, int]


Plan = _Take | _Both | _Join


class Outcome(NamedTuple):
    routes: list[Route] | None
    """The best that were found with less than the given excess."""
    complete: bool
    """Whether no state that could lead to better was dropped."""


class OutOfEffort(Exception):
    """The time or the work allowed is spent."""


class PartialLoads:
    def __init__(self, instance: Instance, clock: Clock, work: int) -> None:
        """`work` is how many states all searches together may make. The depot has no demand."""
        self.instance, self.clock, self.work = instance, clock, work
        self.unit = gcd(instance.capacity, *instance.demand)
        self.units = instance.capacity // self.unit
        self.clients = sum(demand > 0 for demand in instance.demand)

    def _spend(self, work: int) -> None:
        self.work -= work
        if self.work < 0 or self.clock.expired():
            raise OutOfEffort

    def _paired(self, counts: list[int]) -> State:
        """Two loads that just fill a vehicle can always share one, at no cost."""
        for load in range(1, self.units // 2 + 1):
            other = self.units - load
            pairs = counts[load] // 2 if load == other else min(counts[load], counts[other])
            counts[load] -= pairs
            counts[other] -= pairs
        return tuple(counts)

    def _extra(self, state: State) -> int:
        """Vehicles beyond the traffic."""
        room: int = sum(map(mul, state, range(self.units, 0, -1)))
        return room // self.units

    def _splits(self, demand: int, width: int) -> Iterator[State]:
        """The ways to take a vertex's own demand. Of those too wide, only how they begin."""
        units, pending = self.units, [((0,) * self.units, 1)]
        while pending:
            state, least = pending.pop()
            self._spend(1)
            held = sum(map(mul, state, range(units)))
            if self._extra(state) > width:
                yield state
                continue
            if (demand - held) % units == 0:
                yield state
            for load in range(least, min(units, demand - held + 1)):
                more = (*state[:load], state[load] + 1, *state[load + 1 :])
                if self._paired(list(more)) == more:
                    pending.append((more, load))

    def _merged(self, one: Table, other: Table, excess: int) -> Table:
        """Both parts side by side, and then with loads joined in every way that fits."""
        self._spend(len(one) * len(other))
        by_vehicles: dict[int, Table] = defaultdict(dict)

        def offer(state: State, cost: int, plan: Plan) -> None:
            table = by_vehicles[sum(state)]
            if cost < table.get(state, (excess,))[0]:
                table[state] = cost, plan

        for a, (cost, plan) in one.items():
            for b, (more, second) in other.items():
                offer(self._paired(list(map(add, a, b))), cost + more, _Both(plan, second))
        for vehicles in range(max(by_vehicles, default=0), 1, -1):
            self._spend(len(by_vehicles[vehicles]))
            for state, (cost, plan) in by_vehicles[vehicles].items():
                held = [load for load, count in enumerate(state) if count]
                for x, y in combinations_with_replacement(held, 2):
                    if x + y < self.units and state[x] > (x == y):
                        counts = list(state)
                        counts[x] -= 1
                        counts[y] -= 1
                        counts[x + y] += 1
                        offer(self._paired(counts), cost, _Join(plan, (x, y)))
        return {state: entry for table in by_vehicles.values() for state, entry in table.items()}

    def search(self, excess: int, width: int) -> Outcome:
        """For routes under LB + 2 * `excess`, with at most `width` extra vehicles anywhere."""
        instance, complete = self.instance, True
        tables: dict[int, Table] = {}

        def narrowed(table: Table, length: int) -> Table:
            nonlocal complete
            kept = {}
            for state, (cost, plan) in table.items():
                extra = self._extra(state)
                # Some optimum has at most one vehicle for each client that is not a full trip.
                if cost + extra * length < excess and sum(state) <= self.clients:
                    if extra <= width:
                        kept[state] = cost + extra * length, plan
                    else:
                        complete = False
            return kept

        for v in range(len(instance.parent) - 1, DEPOT, -1):
            table = tables.pop(v, None)
            if table is None or instance.demand[v]:
                splits = self._splits(instance.demand[v] // self.unit, width)
                own: Table = {state: (0, _Take(v, state)) for state in splits}
                table = own if table is None else self._merged(narrowed(own, 0), table, excess)
            table, u = narrowed(table, instance.length[v]), instance.parent[v]
            tables[u] = (
                narrowed(self._merged(tables[u], table, excess), 0) if u in tables else table
            )
        best = min(tables[DEPOT].values(), key=lambda entry: entry[0], default=None)
        return Outcome(best and self._routes(best[1]), complete)

    def _routes(self, root: Plan) -> list[Route]:
        order, pending = [], [root]
        while pending:
            order.append(plan := pending.pop())
            if not isinstance(plan, _Take):
                pending += plan if isinstance(plan, _Both) else [plan.plan]
        routes: list[Route] = []
        stack: list[list[list[list[tuple[int, int]]]]] = []  # of vehicles' stops, by load
        for plan in reversed(order):
            if isinstance(plan, _Take):
                v, amounts = plan.vertex, range(0, self.instance.capacity, self.unit)
                left = self.instance.demand[v] - sum(map(mul, plan.state, amounts))
                if left:
                    routes.append((left // self.instance.capacity, [(v, self.instance.capacity)]))
                counts = zip(amounts, plan.state, strict=True)
                stack.append([[[(v, amount)] for _ in range(count)] for amount, count in counts])
            elif isinstance(plan, _Both):
                stack.append(list(map(add, stack.pop(), stack.pop())))
            else:
                x, y = plan.loads
                stack[-1][x + y].append(stack[-1][x].pop() + stack[-1][y].pop())
            for load, vehicles in enumerate(stack[-1][1:], 1):
                others = stack[-1][self.units - load]
                while others and len(vehicles) > (vehicles is others):
                    routes.append((1, sorted(vehicles.pop() + others.pop())))
        return routes + [(1, sorted(stops)) for vehicles in stack[0] for stops in vehicles]
