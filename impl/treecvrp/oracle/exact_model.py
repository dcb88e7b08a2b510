"""One branch of the depot as a CP-SAT model. docs/exact.md shows that it loses no optimum.

Each client has one vehicle of its own, which visits it if it is used at all, and any number of
direct trips that bring it a full load. So the fleet does not depend on the size of the demands.
"""

from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from math import gcd
from typing import Any, NamedTuple

from treecvrp.bounds.clock import Clock
from treecvrp.errors import ContractViolation
from treecvrp_spec.instance import DEPOT, Instance, Route, traffic

MAX_CLIENTS = 150
MAX_NUMBER = 2**53
"""CP-SAT reports its bound as a double, which is exact up to here."""


class Branch(NamedTuple):
    demand: dict[int, int]
    """By client, in depth-first order."""
    edges: dict[tuple[int, ...], int]
    """For a set of clients, the total length of the edges that have just these below them."""
    capacity: int


class Answer(NamedTuple):
    """Routes, if any were found, and CP-SAT's lower bound on the branch's optimum."""

    routes: list[Route] | None
    bound: int
    interrupted: bool = False


def _units(branch: Branch) -> tuple[int, int]:
    """The largest units of demand and of length in which every number is whole."""
    return gcd(branch.capacity, *branch.demand.values()), gcd(*branch.edges.values()) or 1


def branch_of(instance: Instance) -> Branch:
    """Of an instance with one edge at the depot, and demand below every edge."""
    demand = {v: d for v, d in enumerate(instance.demand) if d}
    clients: dict[int, tuple[int, ...]] = {v: (v,) for v in demand}
    edges: dict[tuple[int, ...], int] = defaultdict(int)
    for v in range(len(instance.parent) - 1, DEPOT, -1):
        below, parent = tuple(sorted(clients.pop(v))), instance.parent[v]
        edges[below] += instance.length[v]
        clients[parent] = clients.get(parent, ()) + below
    return Branch(demand, edges, instance.capacity)


def is_in_range(instance: Instance) -> bool:
    """Whether the model is small enough to build, and none of its sums can pass `MAX_NUMBER`."""
    if sum(demand > 0 for demand in instance.demand) > MAX_CLIENTS:
        return False
    branch = branch_of(instance)
    unit, step = _units(branch)
    fleet = len(branch.demand) + sum(branch.demand.values()) // branch.capacity
    return (
        fleet * max(branch.capacity // unit, 2 * sum(branch.edges.values()) // step) <= MAX_NUMBER
    )


class _Model:
    def __init__(self, cp_model: Any, branch: Branch) -> None:
        self.model = model = cp_model.CpModel()
        self.unit, self.step = _units(branch)
        self.capacity = capacity = branch.capacity // self.unit
        demand = {v: d // self.unit for v, d in branch.demand.items()}
        self.owners = owners = sorted(demand, key=lambda v: -demand[v])
        self.direct = {v: model.new_int_var(0, d // capacity, "") for v, d in demand.items()}
        self.visits = visits = {k: {v: model.new_bool_var("") for v in demand} for k in owners}
        self.amounts = amounts = {
            k: {v: model.new_int_var(0, min(d, capacity), "") for v, d in demand.items()}
            for k in owners
        }
        for i, k in enumerate(owners):
            model.add(sum(amounts[k].values()) <= capacity * visits[k][k])
            for v, d in demand.items():
                model.add(amounts[k][v] <= min(d, capacity) * visits[k][v])
                model.add(amounts[k][v] >= visits[k][v])
            # Symmetry: a vehicle belongs to the first client on its way that has no other.
            for earlier in owners[:i]:
                model.add_implication(visits[k][earlier], visits[earlier][earlier])
                model.add_bool_or([~visits[k][earlier], ~visits[earlier][k]])
        for v, d in demand.items():
            model.add(capacity * self.direct[v] + sum(amounts[k][v] for k in owners) == d)

        costs = []
        for below, length in branch.edges.items():
            crosses = [self._crosses(k, below) for k in owners]
            least = traffic(sum(demand[v] for v in below), capacity)
            most = 2 * least - 1 if len(below) == len(demand) else len(owners) + least
            vehicles = model.new_int_var(least, most, "")  # the traffic bound, as a cut
            model.add(vehicles == sum(crosses) + sum(self.direct[v] for v in below))
            costs.append(length // self.step * vehicles)
        self.half_cost = sum(costs)
        model.minimize(self.half_cost)

    def _crosses(self, k: int, below: tuple[int, ...]) -> Any:
        """Whether vehicle k crosses the edges above these clients."""
        visits, model = self.visits[k], self.model
        if len(below) == 1:
            return visits[below[0]]
        crosses = visits[k] if k in below else model.new_bool_var("")
        model.add_max_equality(crosses, [visits[v] for v in below])
        model.add(sum(self.amounts[k][v] for v in below) <= self.capacity * crosses)
        return crosses

    def hint(self, routes: Sequence[Route]) -> None:
        """As far as the routes have the model's shape; CP-SAT repairs the rest."""
        direct = dict.fromkeys(self.owners, 0)
        loads: dict[int, dict[int, int]] = {}
        for count, deliveries in routes:
            load = {v: amount // self.unit for v, amount in deliveries}
            if list(load.values()) == [self.capacity]:
                direct[deliveries[0][0]] += count
            else:
                free = [v for v in self.owners if v in load and v not in loads]
                loads |= dict.fromkeys(free[:count], load)
        for k in self.owners:
            self.model.add_hint(self.direct[k], direct[k])
            for v in self.owners:
                amount = loads.get(k, {}).get(v, 0)
                self.model.add_hint(self.amounts[k][v], amount)
                self.model.add_hint(self.visits[k][v], amount > 0)

    def routes(self, solver: Any) -> list[Route]:
        full = self.capacity * self.unit
        routes: list[Route] = [(solver.value(n), ((v, full),)) for v, n in self.direct.items()]
        for amounts in self.amounts.values():
            load = [(v, solver.value(amount) * self.unit) for v, amount in amounts.items()]
            routes.append((1, tuple(stop for stop in load if stop[1])))
        return [(count, deliveries) for count, deliveries in routes if count and deliveries]


def _solved(solver: Any, model: Any) -> tuple[Any, bool]:
    """The status, and whether Ctrl-C ended the search, which runs in a thread to let Python see it.

    CP-SAT's own handler would not tell us, and leaves the next Ctrl-C to kill the process.
    """
    solver.parameters.catch_sigint_signal = False
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(solver.solve, model)
        try:
            return running.result(), False
        except KeyboardInterrupt:
            pass
        finally:
            while not running.done():  # a stop is lost if the search has yet to begin
                solver.stop_search()
                wait([running], 0.05)
        return running.result(), True


def search(branch: Branch, start: Sequence[Route], cost: int, clock: Clock) -> Answer:
    """Look for the optimum, given routes of this cost."""
    from ortools.sat.python import cp_model

    problem = _Model(cp_model, branch)
    problem.model.add(problem.half_cost <= cost // (2 * problem.step))
    problem.hint(start)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1  # so that the same input gives the same routes
    # With large coefficients, presolve cuts off optima and still answers OPTIMAL (docs/exact.md).
    solver.parameters.cp_model_presolve = False
    if (left := clock.left()) is not None:
        solver.parameters.max_time_in_seconds = left
    status, interrupted = _solved(solver, problem.model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE, cp_model.UNKNOWN):
        raise ContractViolation(f"exact: CP-SAT answers {solver.status_name(status)}")
    routes = None if status == cp_model.UNKNOWN else problem.routes(solver)
    return Answer(routes, 2 * problem.step * round(solver.best_objective_bound), interrupted)
