"""Programs that call the parts of `treecvrp_spec.replay` as d35319f had them."""

import pytest

from treecvrp import Instance
from treecvrp_spec.replay import OPERATIONS, Rejected, Tree, operations, subtree
from treecvrp_spec.replay.state import Vertex, attach, demand, walk_length

ROWS = [("d", None, 0, 0), ("h", "d", 3, 0), ("x", "h", 1, 4), ("y", "h", 2, 5)]


@pytest.fixture
def tree():
    return Tree(Instance.from_rows(ROWS, 10))


def test_an_operation_called_by_itself_checks_its_precondition(tree):
    count, rule = OPERATIONS["unzip"]
    assert (count, rule) == (1, operations.unzip)
    with pytest.raises(Rejected, match="not the sum"):
        rule(tree, {}, tree.find("h"))
    operations.unite(tree, {}, kept=tree.find("x"), other=tree.find("y"))
    assert (tree.find("x").length, tree.find("x").own) == (3, 9)


def test_a_walk_may_be_given_ranks(tree):
    rank = {vertex: i for i, vertex in enumerate(subtree(tree.depot))}
    assert walk_length([tree.find("x"), tree.find("y")], rank) == 12


def test_a_vertex_is_made_of_a_name_a_length_and_a_demand(tree):
    vertex = Vertex("z", 7, 6)
    attach(vertex, tree.find("h"), vertex.length)
    assert (vertex.depth, demand(tree.depot), tree.traffic(tree.find("h"))) == (10, 15, 2)
