"""Graphs, Newick, VRPLIB and DIMACS, and solutions, against those formats' own libraries."""

import csv
import json
import sys
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

import dendropy
import networkx as nx
import pytest
import pyvrp
import vrplib
from pyvrp.stop import MaxIterations

import treecvrp
from treecvrp import InputError, Instance

ROWS = [("d", None, 0, 0), ("a", "d", Decimal("0.1"), 0), ("b", "a", 2, 7), ("c", "a", 3, 4)]
SMALL = Instance.from_rows(ROWS, 10)


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(text, name="input"):
    Path(name).write_text(text, encoding="utf-8")
    return name


def small_graph():
    graph = nx.Graph()
    graph.add_weighted_edges_from([("a", "b", 2), ("a", "c", 3), ("d", "a", 0.1)])
    nx.set_node_attributes(graph, {"b": 7, "c": 4}, "demand")
    return graph


def test_networkx_graphs():
    graph = small_graph()
    assert treecvrp.from_networkx(graph, 10, depot="d") == SMALL
    assert nx.shortest_path_length(treecvrp.to_networkx(SMALL), "d", "c", "length") == Decimal(
        "3.1"
    )
    graph.add_edge("b", "c", weight=5)
    with pytest.raises(InputError, match=r"closes a cycle.*--tree mst"):
        treecvrp.from_networkx(graph, 10, depot="d")
    derived = treecvrp.from_networkx(graph, 10, depot="d", tree="mst")
    assert list(derived.rows()) == ROWS and "derived tree" in derived.notes[0]


@pytest.mark.parametrize("key", ["edges", "links"])
def test_node_link_written_by_networkx(key):
    path = saved(json.dumps(nx.node_link_data(small_graph(), edges=key)))
    assert treecvrp.read(path, 10, depot="d") == SMALL


def test_graphml_to_and_from_networkx():
    graph = small_graph()
    graph.graph["edge_default"] = {"weight": 2}
    del graph.edges["a", "b"]["weight"]
    nx.write_graphml(graph, "in.xml")
    assert treecvrp.read("in.xml", 10, depot="d") == SMALL
    treecvrp.write(SMALL, "out.graphml")
    assert nx.read_graphml("out.graphml").edges["d", "a"]["length"] == 0.1


def test_newick_to_and_from_dendropy():
    path = saved("[&R] ((A_a:0.1,'(':2e0)90:1,(B:1,'it''s':1)90:0)root:0;")
    instance = treecvrp.read(path, 4, demand=3)
    assert instance.ids == ("root", "n1", "A_a", "(", "n4", "B", "it's")
    assert (instance.length, instance.demand) == ((0, 10, 1, 20, 0, 10, 10), (0, 0, 3, 3, 0, 3, 3))
    treecvrp.write(SMALL, "out.nwk")
    leaves = dendropy.Tree.get(path="out.nwk", schema="newick").leaf_nodes()
    assert {v.taxon.label: v.distance_from_root() for v in leaves} == {"b": 2.1, "c": 3.1}


@pytest.mark.parametrize("form", ["newick", "graphml", "node-link"])
def test_a_path_deeper_than_the_stack(form):
    path = Instance.from_rows([(i, i - 1 if i else None, min(i, 1), 1) for i in range(3000)], 2)
    treecvrp.write(path, "deep", form)
    assert treecvrp.read("deep") == path


VRP = """NAME : GEOFF
DIMENSION : 3
CAPACITY : 2.5
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 1.5 2
2 0 0
3 0 -7.4
DEMAND_SECTION
3 2
1 1
2 0
DEPOT_SECTION
2
-1
EOF
"""


@pytest.mark.parametrize(("rule", "near", "far"), [("EUC", 3, 7), ("CEIL", 3, 8), ("FLOOR", 2, 7)])
def test_vrplib_rounding_with_rows_out_of_order_and_the_depot_second(rule, near, far):
    instance = treecvrp.read(saved(VRP.replace("EUC", rule)), tree="mst")
    assert list(instance.rows()) == [("1", None, 0, 0), ("0", "1", near, 1), ("2", "1", far, 2)]
    for routes in "Route #1: 0\nRoute #2: 2", "Route #1: 1\nRoute #2: 2":
        assert treecvrp.check(instance, treecvrp.read_solution(saved(routes), instance))


def test_huge_coordinates_do_not_overflow():
    path = saved(f"2 5\n1 1\n0 0\n{3 * 10**20} {4 * 10**20}\n0 -1\n")
    assert treecvrp.read(path, tree="mst").length == (0, 5 * 10**20, 1)


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("LOWER_ROW", "1 9 2\n8 7 3.5"),
        ("UPPER_ROW", "1 9 8 2 7 3.5"),
        ("LOWER_DIAG_ROW", "0 1 0 9 2 0 8 7 3.5 0"),
        ("UPPER_DIAG_ROW", "0 1 9 8 0 2 7 0 3.5 0"),
    ],
)
def test_vrplib_triangles(layout, numbers):
    text = (
        f"DIMENSION: 4\nVEHICLES: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
        f"EDGE_WEIGHT_SECTION\n{numbers}\nDEMAND_SECTION\n1 0\n2 1\n3 1\n4 1\n"
    )
    instance = treecvrp.read(saved(text), 1, tree="mst")
    assert (instance.parent, instance.length) == ((-1, 0, 1, 2), (0, 10, 20, 35))
    assert "ignored: VEHICLES" in instance.notes[1]


GRAPHML = '<graphml><graph edgedefault="undirected"><node id="a"/>%s</graph></graphml>'
MST = {"tree": "mst"}
LEAVES = {"demand": 1, "depot": "a"}


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (VRP, {}, "not a tree.*--tree mst"),
        ("1 5\n1\n0 0\n1 1\n", {}, "not a tree.*--tree mst"),
        (VRP.replace("2\n-1", "2\n3\n-1"), MST, "2 depots"),
        (VRP.replace("3 2\n", ""), MST, "DEMAND_SECTION has 2 rows"),
        (VRP.replace("3 2\n", "3 -2\n"), MST, "line 10: demand '-2' is negative"),
        (VRP.replace("EUC_2D", "XRAY1"), MST, "'XRAY1' is not one of"),
        (VRP.replace(": 3", ": 1e9"), MST, "over the limit"),
        ("2 5\n1 1\n0 1 2\n1 0 3\n2 4 0\n", MST, "line 4: the matrix is not symmetric"),
        ("2 5\n1 1\n0 0\n1 1\n", MST, "expected 6 coordinates or 9 distances"),
        ("(a:1,b:1);", {}, "no demands; pass --demands"),
        ("(a:1,b);", LEAVES, r"column \d+ \('b'\): length is missing"),
        ("(a:1,a:1);", LEAVES, "'a' is repeated"),
        ("(a:1);(b:1);", LEAVES, "keep one tree"),
        ("((a:1):1;", LEAVES, "check the parentheses"),
        ("(a:1)", LEAVES, "does not end with ';'"),
        (GRAPHML % '<node id="a"/>', LEAVES, "'a' is repeated"),
        (GRAPHML % '<edge source="a" target="b"/>', LEAVES, "'b', which is not a node"),
        (GRAPHML % '<node id="b"><graph><node id="c"/></graph></node>', LEAVES, "nested graph"),
        (GRAPHML % "<node", LEAVES, "XML is broken.*line 1"),
        ('<!DOCTYPE g [<!ENTITY a "b">]>' + GRAPHML % "", LEAVES, "entity"),
        ('{"nodes": [{"id": 1}, {"id": "1"}], "links": []}', LEAVES, "'1' is repeated"),
        ("Route #1: 1 2\n", {}, "a solution, not an instance"),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_refusal(text, options, message):
    with pytest.raises(InputError, match=f"^input: .*{message}"):
        treecvrp.read(saved(text), 5, **options)


def test_a_missing_library_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "networkx", None)
    with pytest.raises(InputError, match=r"needs networkx.*\[formats\]"):
        treecvrp.to_networkx(SMALL)


def test_every_real_benchmark_solves_on_a_minimum_spanning_tree(cli, real_trees):
    paths = [*real_trees.glob("vrplib/*.vrp"), *real_trees.glob("sdvrp/*")]
    assert len(paths) >= 7
    for path in paths:
        status, out, _ = cli("solve", path, "--tree=mst", "-o", "ours.sol")
        assert status == 0 and "the guarantee is for the derived tree" in out
        assert cli("check", path, "ours.sol", "--tree=mst").status == 0
        if path.suffix == ".vrp":
            graph = nx.from_numpy_array(vrplib.read_instance(path)["edge_weight"].round())
            weight = nx.minimum_spanning_tree(graph).size("weight")
            assert sum(treecvrp.read(path, tree="mst").length) == weight
            theirs = json.loads(
                cli("check", path, path.with_suffix(".sol"), "--tree=mst", "--json").out
            )
            assert theirs["feasible"] and "derived tree" in theirs["notes"][0]


def test_matrices_hold_the_distances_between_depot_and_clients(cli):
    treecvrp.write(SMALL, "small.json")
    dimacs = cli("convert", "small.json", "--to=dimacs").out
    assert dimacs == "2 10\n7 4\n0 2.1 3.1\n2.1 0 5\n3.1 5 0\n"
    assert cli("convert", "small.json", "--to=numbers").out == "number,node\n0,d\n1,b\n2,c\n"
    assert cli("convert", "small.json", "--integers", "-o", "small.vrp").status == 0
    read = vrplib.read_instance("small.vrp")
    assert read["edge_weight"].tolist() == [[0, 21, 31], [21, 0, 50], [31, 50, 0]]
    assert (read["demand"].tolist(), read["capacity"]) == ([0, 7, 4], 10)


def test_round_trip_through_pyvrp(cli, root):
    village = root / "examples" / "village.csv", "--capacity=25"
    assert cli("convert", *village, "-o", "village.vrp").status == 0
    data = pyvrp.read("village.vrp")
    best = pyvrp.solve(data, MaxIterations(50), seed=1, display=False).best
    routes = [[data.client(a.idx).location for a in r if a.is_client()] for r in best.routes()]
    vrplib.write_solution("village.sol", routes, {"Cost": best.distance()})
    report = json.loads(cli("check", village[0], "village.sol", village[1], "--json").out)
    assert report["status"] == "accepted" and report["cost"] == best.distance()
    matrix = data.distance_matrix(0)
    assert report["cost"] == sum(matrix[a, b] for r in routes for a, b in pairwise([0, *r, 0]))


@pytest.mark.parametrize(
    ("text", "problems"),
    [
        ("Route 1: 0 - 1 ( 7 ) - 0\nRoute 2: 0-2(40e-1)-0\n10.4\nSome CPU\n3.2\n", []),
        ("Route #1: 1\nRoute #2: 2\nCost 10.4", []),
        ("Route 1: d - b ( 7 ) - d\nRoute 2: d - c ( 4 ) - d", []),
        ("Tour;Node;Amount\n1;b;6,5\n1;c;3,5\n2;b;0,5\n2;c;0,5", ["over-bound"]),
        ("Route #1: 1\nRoute #2: 2\nCost 10", ["wrong-cost"]),
        ("Route #1: 1 2", ["overload"]),
        ("Route #1: 1\nRoute #2: 9", ["unknown-vertex", "demand-unmet"]),
        ("Route 1: 0 - 1 ( 7 ) - 2 ( -1 ) - 0", ["negative-amount", "demand-unmet"]),
    ],
)
def test_others_solutions_are_judged(text, problems):
    report = treecvrp.check(SMALL, treecvrp.read_solution(saved(text), SMALL))
    assert [problem.kind for problem in report.problems] == problems


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Route 1: 0 - 1 ( 7 )", "line 1: a route must start and end at the depot"),
        ("Route #1: 1\nRoute 2: 0 - 1 ( 7 ) - 2 - 0", "line 2: the stop at '2' has no amount"),
        ("Route 1: 0 - 1 ( x ) - 0", "line 1: amount 'x' is not a number"),
        ("tour,count,node,amount\n1,1,b,1\n1,2,c,1", "line 3: tour '1' has another count"),
        ('{"tours": [], "tours": []}', "'tours' is repeated"),
        ("hello", "a solution may also be JSON"),
    ],
)
def test_malformed_solutions(text, message):
    with pytest.raises(InputError, match=message):
        treecvrp.read_solution(saved(text), SMALL)


def test_stops_are_ids_when_the_depot_is_called_by_its_id():
    instance = Instance.from_rows([(9, None, 0, 0), (2, 9, 1, 4), (1, 9, 1, 5)], 5)
    for text in "Route 1: 9 - 1 ( 5 ) - 9", "Route 1: 0 - 2 ( 5 ) - 0":
        [tour] = treecvrp.read_solution(saved(text), instance)["tours"]
        assert tour["deliveries"] == [{"node": "1", "amount": 5}]


def test_convert_a_solution(cli):
    treecvrp.write(SMALL, "small.json")
    converted = cli("convert", "small.json", "--solution", saved("Route #1: 2\nRoute #2: 1"))
    assert json.loads(converted.out)["cost"] == 10.4
    routes = cli("convert", "small.json", "--solution", saved(converted.out), "--to=routes").out
    assert routes == "Route 1: 0 - 2 ( 4 ) - 0\nRoute 2: 0 - 1 ( 7 ) - 0\nCost 10.4\n"
    refused = cli("convert", "small.json", "--solution", saved("Route #1: 1"))
    assert refused.status == 2 and "infeasible" in refused.err


def test_tours_are_safe_in_a_spreadsheet():
    names = ["=1+1", "+a", "-a", "@a", "\t=a", "\r=a", "a;=1"]
    instance = Instance.from_rows([("d", None, 0, 0), *((v, "d", 1, 1) for v in names)], 3)
    treecvrp.write_solution(treecvrp.solve(instance), "tours.csv")
    with open("tours.csv", newline="") as stream:
        cells = {row["node"] for row in csv.DictReader(stream)}
    assert cells == {"'" + name for name in names[:-1]} | {"a;=1"}


def test_too_many_routes_leave_no_file():
    solution = treecvrp.solve(Instance.from_rows([("d", None, 0, 0), ("a", "d", 1, 10**30)], 3))
    with pytest.raises(InputError, match="over the limit"):
        treecvrp.write_solution(solution, "tours.sol")
    assert not list(Path().iterdir())
