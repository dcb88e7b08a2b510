"""The rows of the configuration LP, in GLOP, and their duals as a piece of a certificate.

Nothing here is trusted: floats and the solver can only make the checked bound weaker.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from ortools.linear_solver import pywraplp

from treecvrp.bounds.clock import Clock
from treecvrp.bounds.pricing import Pricing, Table
from treecvrp.bounds.relaxation import Relaxation
from treecvrp_spec.configuration import Cut, Piece
from treecvrp_spec.instance import Instance, traffic

TRAFFIC = 0
"""In place of a divisor, the row that counts the vehicles on an edge."""
_SCALE = 10**12
_LONGEST = 1000
"""Lengths are scaled to at most this."""


class Row(NamedTuple):
    node: int
    divisor: int
    coefficients: Table
    least: int
    constraint: Any


def vehicles_for(loads: NDArray[np.int64], demand: int, divisor: Any) -> Table:
    """The spec's `rounding` over its remainder: how many loads of `divisor` each counts for."""
    remainder = (demand - 1) % divisor + 1
    return np.asarray(loads // divisor + np.minimum(loads % divisor, remainder) / remainder)


class Master:
    """Starts with the rows for traffics and demands. Its user adds columns and cuts."""

    def __init__(self, relaxation: Relaxation) -> None:
        self.nodes, self.units = nodes, units = relaxation.nodes, relaxation.units
        self.length_unit = traffic(max(node.length for node in nodes), _LONGEST) or 1
        self.lengths = [node.length / self.length_unit for node in nodes]
        self.loads = [np.arange(min(units, node.demand) + 1) for node in nodes]
        self.solver = pywraplp.Solver.CreateSolver("GLOP")
        self.objective = self.solver.Objective()
        self.rows: list[Row] = []
        self._rows_at: list[dict[int, tuple[Any, list[float]]]] = [{} for _ in nodes]
        self._columns_at: list[list[tuple[Any, int]]] = [[] for _ in nodes]
        for v, node in enumerate(nodes):
            if node.length:
                row = self._add_row(v, TRAFFIC, np.sign(self.loads[v]) * 1.0, node.traffic)
                row.SetCoefficient(self._variable(self.lengths[v]), 1)  # a crossing with no load
            if node.demand and not node.children:
                self.add_cut(v, 1)

    def _variable(self, cost: float) -> Any:
        variable = self.solver.NumVar(0, np.inf, "")
        self.objective.SetCoefficient(variable, cost)
        return variable

    def _add_row(self, v: int, divisor: int, coefficients: Table, least: int) -> Any:
        constraint, by_load = self.solver.Constraint(least, np.inf), coefficients.tolist()
        self.rows.append(Row(v, divisor, coefficients, least, constraint))
        self._rows_at[v][divisor] = constraint, by_load
        for variable, load in self._columns_at[v]:
            constraint.SetCoefficient(variable, by_load[load])
        return constraint

    def add_cut(self, v: int, divisor: int) -> bool:
        """Whether it is new."""
        if divisor in self._rows_at[v]:
            return False
        demand = self.nodes[v].demand
        counts = vehicles_for(self.loads[v], demand, divisor)
        self._add_row(v, divisor, counts, traffic(demand, divisor))
        return True

    def forbid_surplus(self) -> None:
        """Until now a client may get too much, which keeps the duals calm but weakens the cuts."""
        for row in self.rows:
            if row.divisor == 1:
                row.constraint.SetUb(row.least)

    def add_column(self, loads: Sequence[tuple[int, int]]) -> Any:
        """The variable for vehicles that cross these nodes' edges with these loads."""
        variable = self._variable(sum(self.lengths[v] for v, _ in loads))
        for v, load in loads:
            self._columns_at[v].append((variable, load))
            for constraint, by_load in self._rows_at[v].values():
                constraint.SetCoefficient(variable, by_load[load])
        return variable

    def solve(self, clock: Clock, settings: str) -> Table | None:
        """The duals, or None if time runs out, or GLOP fails with its own settings too."""
        for attempt in (settings, ""):
            if (left := clock.left()) is not None:
                self.solver.SetTimeLimit(1 + int(1000 * min(left, 10**9)))
            self.solver.SetSolverSpecificParametersAsString(attempt)
            if left != 0 and self.solver.Solve() == self.solver.OPTIMAL:
                break
        else:
            return None
        duals = np.array([row.constraint.dual_value() for row in self.rows])
        return np.where([row.divisor == 1 for row in self.rows], duals, duals.clip(0))

    def duals_of_lb(self) -> Table:
        return np.array([self.lengths[row.node] * (row.divisor == TRAFFIC) for row in self.rows])

    def price(self, duals: Table) -> tuple[float, Pricing]:
        """Half the bound that these duals give, as the spec would find it, and the best tours."""
        gains = [np.sign(loads) * -w for loads, w in zip(self.loads, self.lengths, strict=True)]
        earned = 0.0
        for row, dual in zip(self.rows, duals.tolist(), strict=True):
            if dual:
                gains[row.node] += dual * row.coefficients
                earned += dual * row.least
        pricing = Pricing(self.nodes, gains)
        fleet = max(0, 2 * traffic(self.nodes[-1].demand, self.units) - 1)
        return earned - fleet * pricing.profit, pricing

    def piece(self, instance: Instance, edges: Sequence[int], duals: Iterable[float]) -> Piece:
        """`duals` may end before the latest rows."""
        charged, cuts = {}, []
        for row, dual in zip(self.rows, duals, strict=False):
            node, whole = self.nodes[row.node], round(Fraction(dual) * self.length_unit * _SCALE)
            if row.divisor == TRAFFIC:
                for v in node.edges:
                    if share := min(whole, _SCALE * instance.length[v]):
                        charged[v], whole = share, whole - share
            elif node.place and (multiplier := whole // ((node.demand - 1) % row.divisor + 1)):
                cuts.append(Cut(*node.place, row.divisor, multiplier))
        return Piece(edges, self.units, _SCALE, charged, cuts)
