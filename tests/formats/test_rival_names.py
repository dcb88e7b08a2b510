"""Two names for one thing are no reason to refuse a file where a rule or an option settles it."""

import json

import networkx as nx
import pytest
from one_tree import VRP

import treecvrp
from treecvrp import InputError, Instance

TREE = Instance.from_rows([("r", None, 0, 0), ("x", "r", 5, 0), ("y", "x", 8, 7)], 9)


@pytest.fixture(params=["graphml", "node-link"])
def graph_file(request, saved):
    def save(facts=None, leaf=None, edges=({"length": 5}, {"length": 8})):
        graph = nx.Graph(**facts or {"depot": "r", "capacity": 9})
        graph.add_edges_from([("r", "x", edges[0]), ("x", "y", edges[1])])
        graph.add_node("y", **leaf or {"demand": 7})
        if request.param == "graphml":
            return saved("".join(nx.generate_graphml(graph)))
        return saved(json.dumps(nx.node_link_data(graph, edges="edges")))

    return save


@pytest.mark.parametrize("plain", ["weight", "distance"])
@pytest.mark.parametrize(
    "others",
    [
        [{"length_ft": 3, "length_m": 1}] * 2,
        [{"Length": 3, "LENGTH": 1}] * 2,
        [{"length_km": 1}, {}],
        [{"Length": "short"}, {"Length": "long"}],
    ],
)
def test_networkxs_name_stands_in_for_an_unfit_length(graph_file, caplog, plain, others):
    path = graph_file(edges=[others[0] | {plain: 5}, others[1] | {plain: 8}])
    assert treecvrp.read(path) == TREE
    assert f"the length is taken from '{plain}'" in caplog.text


def test_one_length_with_a_unit_goes_before_a_weight(graph_file, caplog):
    path = graph_file(edges=[{"length_km": w, "weight": 1} for w in (5, 8)])
    assert treecvrp.read(path) == TREE and "not from 'weight'" in caplog.text


@pytest.mark.parametrize(
    ("content", "option"),
    [
        ({"leaf": {"demand_kg": 2000, "demand_t": 2}}, {"demand": 7}),
        ({"facts": {"depot": "r", "capacity_kg": 2000, "capacity_t": 2}}, {"capacity": 9}),
        ({"facts": {"Depot": "x", "DEPOT": "y", "capacity": 9}}, {"depot": "r"}),
    ],
)
def test_an_option_settles_two_attributes(graph_file, content, option):
    assert treecvrp.read(graph_file(**content), **option) == TREE
    with pytest.raises(InputError, match="could each be the"):
        treecvrp.read("input")


@pytest.mark.parametrize("notes", [{"Notes": "a", "NOTES": "b"}, {"Notes": ["a"], "notes_": 5}])
def test_unclear_notes_are_left_aside(saved, caplog, notes):
    assert treecvrp.read(saved(json.dumps(TREE.to_dict() | notes))) == TREE
    assert "keys not used: 'Notes'" in caplog.text


@pytest.mark.parametrize(
    "text",
    [
        "node,parent,length,demand_kg,demand_t\nr,,0,0,0\nx,r,5,0,0\ny,x,8,2000,2\n",
        "((y[&demand_kg=2000,demand_t=2]:8)x:5)r[&capacity_kg=2000,capacity_t=2];",
        "((y[&demand=1][&demand=2]:8)x:5)r[&capacity=1,capacity=2];",
        json.dumps(TREE.to_dict())
        .replace('"demand"', '"demand_t": 1, "demand_kg"')
        .replace('"capacity"', '"capacity_t": 1, "capacity_kg"'),
    ],
)
def test_options_settle_the_other_formats_too(saved, text):
    assert treecvrp.read(saved(text), 9, demand=7) == TREE


@pytest.mark.parametrize("tree", [None, "mst"])
def test_two_spellings_are_two_vertices_if_that_makes_a_tree(saved, caplog, tree):
    path = saved("from,to,length\n5.0,6,2\n5.0,5,1\n")
    assert treecvrp.read(path, 9, depot="5.0", demand=1, tree=tree).ids == ("5.0", "6", "5")
    assert "'5.0' and '5' are read as two vertices" in caplog.text


def test_two_spellings_in_a_graph_with_cycles_are_one_vertex(saved, caplog):
    path = saved("from,to,length\n1.0,2,1\n1.0,3,9\n2.0,3,1\n")
    assert treecvrp.read(path, 9, depot=1, demand=1, tree="mst").ids == ("1", "2", "3")
    assert "'2.0' and '2' are read as one vertex" in caplog.text


@pytest.mark.parametrize(
    ("before", "after", "key"),
    [
        ("CAPACITY WEIGHT : 2\n", "", "CAPACITY WEIGHT"),
        ("Dimension of depot: 2\n", "", "DIMENSION OF DEPOT"),
        ("CAPACITY 2 : 2\n", "", "CAPACITY 2"),
        ("2ND CAPACITY : 2\n", "", "2ND CAPACITY"),
        ("", "SERVICE TIME_SECTION\n1 0\n", "SERVICE TIME_SECTION"),
        ("", "DEMAND_SECTION VOL\n1 0\n", "DEMAND_SECTION VOL"),
    ],
)
def test_a_vrplib_key_with_a_space_is_another_key(saved, before, after, key):
    tree = treecvrp.read(saved(before + VRP + after), tree="mst")
    assert (tree.capacity, tree.demand) == (9, (0, 2, 7)) and tree.notes[1].endswith(key)
