"""Instances and solutions in files. docs/formats.md describes each format."""

from treecvrp.formats.documents import instance_from_dict
from treecvrp.formats.instances import read, write
from treecvrp.formats.networks import from_networkx, to_networkx
from treecvrp.formats.solutions import read_solution, write_solution

__all__ = [
    "from_networkx",
    "instance_from_dict",
    "read",
    "read_solution",
    "to_networkx",
    "write",
    "write_solution",
]
