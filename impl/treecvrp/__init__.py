"""Becker's 4/3 approximation for splittable Capacitated Vehicle Routing in trees, checked."""

from treecvrp.api import bound, solve
from treecvrp.checking import Problem, Report, check
from treecvrp.errors import ContractViolation, InputError
from treecvrp.formats import from_networkx, read, read_solution, to_networkx, write, write_solution
from treecvrp.instance import Instance
from treecvrp.solution import Solution

__version__ = "0.1.0"

__all__ = [
    "ContractViolation",
    "InputError",
    "Instance",
    "Problem",
    "Report",
    "Solution",
    "bound",
    "check",
    "from_networkx",
    "read",
    "read_solution",
    "solve",
    "to_networkx",
    "write",
    "write_solution",
]
