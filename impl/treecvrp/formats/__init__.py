"""Instances and solutions in files. docs/formats.md describes each format."""

import sys

from treecvrp.formats import delimited, networkx_graphs, rooting, tabular_trees
from treecvrp.formats.documents import instance_from_dict
from treecvrp.formats.instances import read, write
from treecvrp.formats.networkx_graphs import from_networkx, to_networkx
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

# The names under which these modules were released.
graph = sys.modules["treecvrp.formats.graph"] = rooting
networks = sys.modules["treecvrp.formats.networks"] = networkx_graphs
table = sys.modules["treecvrp.formats.table"] = delimited
tables = sys.modules["treecvrp.formats.tables"] = tabular_trees
