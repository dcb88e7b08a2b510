"""One branch of the depot, and the methods that narrow the interval around its optimum."""

from collections.abc import Sequence
from contextlib import suppress

from treecvrp.bounds.clock import Clock
from treecvrp.bounds.relaxation import exact_units
from treecvrp.bounds.result import Bound
from treecvrp.bounds.solver import require_solver
from treecvrp.errors import ContractViolation
from treecvrp.heuristics.search import Search
from treecvrp.instance import Instance
from treecvrp.oracle import exact_model
from treecvrp.oracle.partial_loads import OutOfEffort, PartialLoads
from treecvrp_spec.checker import is_feasible, judge
from treecvrp_spec.instance import Route, lower_bound

ON_PARTIAL_LOADS = "the dynamic programme over partial loads, tested but with no certificate"
ON_SOLVER = "CP-SAT's word, not checked"

# Efforts are counts, so that a run with no time limit repeats.
_FEW_UNITS, _STATES, _STATES_PER_VERTEX = 8, 300_000, 200
_MOVES_PER_CLIENT, _FEW_CLIENTS = 150, 20
_DIVE_UNITS, _DIVE_CLIENTS, _DIVE_LOADS = 240, 250, 1000


class Interval:
    """`bound` <= OPT <= `cost` at every moment, for an instance with one edge at the depot."""

    def __init__(self, instance: Instance, routes: Sequence[Route], seed: int) -> None:
        self.instance, self.seed, self.lower_bound = instance, seed, lower_bound(instance)
        self.units = exact_units(instance.capacity, instance.demand)
        self.clients = sum(demand > 0 for demand in instance.demand)
        self._best = int(judge(instance, routes).cost), routes
        heavy = Bound.checked(instance)
        self._least = heavy.value, heavy.rests_on

    @property
    def cost(self) -> int:
        return self._best[0]

    @property
    def routes(self) -> Sequence[Route]:
        return self._best[1]

    @property
    def bound(self) -> int:
        return self._least[0]

    @property
    def rests_on(self) -> str:
        return self._least[1]

    def _offer(self, routes: Sequence[Route] | None) -> None:
        if routes is not None:
            if not is_feasible(verdict := judge(self.instance, routes)):
                raise ContractViolation("exact: a method gave tours that are not feasible")
            if verdict.cost < self.cost:
                self._best = int(verdict.cost), routes

    def _raise(self, bound: int, rests_on: str) -> None:
        if bound > self.bound:
            self._least = bound, rests_on

    def narrow(self, clock: Clock) -> None:
        """Cheap and checked methods first, and CP-SAT last, until the ends meet."""
        first = self._partial_loads if self.units <= _FEW_UNITS else self._search_a_while
        last = self._cp_sat if exact_model.is_in_range(self.instance) else self._search_to_the_end
        for method, share in ((first, 0.4), (self._dive, 0.5), (self._lp, 0.7), (last, 1)):
            if self.bound < self.cost and not clock.expired():
                method(clock.share(share))
            if self.bound > self.cost:
                raise ContractViolation(f"exact: a bound is over a solution: {self.rests_on}")

    def _partial_loads(self, clock: Clock) -> None:
        work = _STATES + _STATES_PER_VERTEX * len(self.instance.parent)
        programme, width = PartialLoads(self.instance, clock, work), 0
        with suppress(OutOfEffort):
            while self.bound < self.cost:
                routes, complete = programme.search((self.cost - self.lower_bound) // 2, width)
                self._offer(routes)
                if complete:
                    self._raise(self.cost, ON_PARTIAL_LOADS)
                width = 2 * width or 1

    def _search(self, clock: Clock, most: int | None) -> None:
        search = Search(self.instance, self.routes, self.seed)
        try:
            search.run(
                lambda moves: moves == most or clock.expired(), self.bound - self.lower_bound
            )
        finally:
            self._offer(search.routes())

    def _search_a_while(self, clock: Clock) -> None:
        if self.clients > _FEW_CLIENTS:  # on fewer, the LP is quicker
            self._search(clock, _MOVES_PER_CLIENT * self.clients)

    def _search_to_the_end(self, clock: Clock) -> None:
        self._search(clock, _MOVES_PER_CLIENT * self.clients if clock.left() is None else None)

    def _dive(self, clock: Clock) -> None:
        require_solver("the exact method")
        from treecvrp.oracle.dive import dive

        few_loads = sum(self.instance.demand) <= _DIVE_LOADS * self.instance.capacity
        if self.units <= _DIVE_UNITS and self.clients <= _DIVE_CLIENTS and few_loads:
            self._offer(dive(self.instance, self.units, self.routes, clock))

    def _lp(self, clock: Clock) -> None:
        from treecvrp.bounds.lp import lp_bound

        found = lp_bound(self.instance, clock, self.cost)
        self._raise(found.value, found.rests_on)
        if found.stopped_by == "interrupt":
            raise KeyboardInterrupt

    def _cp_sat(self, clock: Clock) -> None:
        branch = exact_model.branch_of(self.instance)
        routes, bound, interrupted = exact_model.search(branch, self.routes, self.cost, clock)
        self._offer(routes)
        self._raise(bound, ON_SOLVER)
        if interrupted:
            raise KeyboardInterrupt
