"""The configuration LP in one solve, for few units: a variable for each way to join two loads."""

from itertools import product

from treecvrp.bounds.clock import Clock
from treecvrp.bounds.master import Master
from treecvrp.bounds.pricing import Table


def solve_compact(master: Master, clock: Clock) -> Table:
    """The duals with every cut; LB's own if the solver does not finish."""
    master.forbid_surplus()
    supply = {}  # by node and load: the parent takes as many such vehicles as the node sends up
    for v, node in enumerate(master.nodes):
        if clock.expired():
            return master.duals_of_lb()
        if node.place:
            for divisor in range(2, min(master.units, node.demand) + 1):
                if node.demand % divisor:  # the others follow from the demands
                    master.add_cut(v, divisor)
        if v < len(master.nodes) - 1:
            for load in range(1, len(master.loads[v])):
                supply[v, load] = master.solver.Constraint(0, 0)
        for parts in product(*(range(len(master.loads[u])) for u in node.children or (v,))):
            if 0 < (load := sum(parts)) <= master.units:
                variable = master.add_column([(v, load)])
                if (v, load) in supply:
                    supply[v, load].SetCoefficient(variable, 1)
                for child, part in zip(node.children, parts, strict=False):
                    if part:
                        supply[child, part].SetCoefficient(variable, -1)
    duals = master.solve(clock, "use_dual_simplex: true")
    return master.duals_of_lb() if duals is None else duals
