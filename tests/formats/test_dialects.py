"""GraphML, JSON, Newick and TSPLIB as their specifications allow and as tools write them."""

import importlib
import json
from decimal import Decimal

import networkx as nx
import pytest
from one_tree import DEMANDS, EDGES, KEYS, KEYWORDS, NODES, POINTS, TREE, VRP, edge, graphml, node

import treecvrp
from treecvrp import InputError


def made_up_ids(names):
    vertices = (node(f"n{v}", n=name, q=TREE.demand[v]) for v, name in enumerate(names))
    return "".join(vertices) + edge("n0", "n1", l=5) + edge("n1", "n2", l=8)


def yed(name):
    return f"<y:ShapeNode><y:NodeLabel>{name}</y:NodeLabel></y:ShapeNode>"


def node_link(**changes):
    nodes = [{"id": "r"}, {"id": "x", "demand": 2}, {"id": "y", "demand": 7}]
    links = [{"source": u, "target": v, "length": w} for u, v, w in [("r", "x", 5), ("x", "y", 8)]]
    return json.dumps({"nodes": nodes, "links": links} | changes)


NAME = '<key id="n" for="node" attr.name="name"/>'
NEWICK = "((y[&demand=7]:8)x[&demand=2]:5)r;"
OWN = json.dumps(TREE.to_dict())

# Each with the warning that it must give, or None if it must give none.
SAME = {
    "keys without for": (graphml(keys=KEYS.replace('for="edge"', "")), None),
    "keys without names": (
        graphml(keys='<key id="length"/><key id="demand"/>')
        .replace('"l"', '"length"')
        .replace('"q"', '"demand"'),
        None,
    ),
    "unused keys": (graphml(keys=KEYS + '<key id="k"/><key id="v" attr.type="vector"/>'), None),
    "a default": (
        graphml(keys=KEYS.replace("/>", "><default>8</default></key>", 1)).replace(
            '<data key="l">8</data>', ""
        ),
        None,
    ),
    "the older namespace": (graphml(space="xmlns/1.0rc"), None),
    "two-way streets": (
        graphml(NODES + EDGES + edge("y", "x", l="8.0") + edge("x", "r", l=5), default="directed"),
        None,
    ),
    "a street summed twice": (
        graphml(NODES + EDGES + edge("y", "x", l="8.000000000000002"), default="directed"),
        "differ in the last digits",
    ),
    "Length beside weight": (
        graphml(
            NODES + edge("r", "x", l=5, w=1) + edge("x", "y", l=8, w=1),
            KEYS.replace("length", "Length") + '<key id="w" attr.name="weight"/>',
        ),
        "edge attributes not used: 'weight'",
    ),
    "NaN for no demand": (graphml().replace(node("r"), node("r", q="nan")), None),
    "igraph's names": (graphml(made_up_ids("rxy"), KEYS + NAME), None),
    "yEd's labels": (
        graphml(made_up_ids(map(yed, "rxy")), KEYS + '<key id="n" yfiles.type="nodegraphics"/>'),
        "vertex attributes not used: 'nodegraphics'",
    ),
    "a group": (
        graphml(f'<node id="box"><graph>{NODES}</graph></node>{EDGES}'),
        "1 group(s) are read as the nodes in them, from 'box'",
    ),
    "a comment in a code page": (
        graphml("<!-- Süd -->" + NODES + EDGES).encode("cp1252"),
        "line 4: byte 0xFC is not UTF-8; it is in a part that is not used",
    ),
    "one capital Demand": (node_link().replace('"demand": 7', '"Demand": 7'), None),
    "distance before dist": (
        node_link().replace('"length"', '"dist": 1, "distance"'),
        "the length is taken from 'distance', not from 'dist'",
    ),
    "a misspelt demand": (
        node_link().replace('"r"}', '"r", "demnad": 1}'),
        "vertex attributes not used: 'demnad'",
    ),
    "links by position": (
        node_link(links=[{"source": v, "target": v + 1, "length": 5 + 3 * v} for v in (0, 1)]),
        "read as positions",
    ),
    "a key beside the graph": (node_link(capacity=3), "keys not used: 'capacity'"),
    "a key beside the nodes": (OWN.replace("{", '{"depot": "y", ', 1), "keys not used: 'depot'"),
    "a key in a node": (OWN.replace('"y",', '"y", "due": 3,'), "node keys not used: 'due'"),
    "spaces in an annotation": (
        NEWICK.replace("&demand=7", "&rate=0.5, Demand = 7"),
        "annotations not used: 'rate'",
    ),
    "a demand that is not understood": (
        NEWICK.replace(")r", ")r[&demand:5]"),
        "annotations not used: '[&demand:5]'",
    ),
    "NHX": (NEWICK.replace("&demand=7", "&&NHX:S=rat:demand=7"), "annotations not used: 'S'"),
    "a leading comment": ("[ best of 3 runs ]\n[&R] " + NEWICK, None),
    "PAML's counts": (" 1 1\n" + NEWICK, "skipped the counts above the tree"),
    "NEXUS": (f"#NEXUS\nbegin trees;\n tree one = [&R] {NEWICK}\nend;\n", None),
    "NEXUS with a translation": (
        "#nexus\nBEGIN DATA; MATRIX y ACGT; END;\nBEGIN TREES; TRANSLATE 1 y;\n"
        f"TREE * one={NEWICK.replace('y', '1')} END;",
        "NEXUS blocks not used: 'DATA'",
    ),
}


@pytest.mark.parametrize("way", SAME)
def test_the_same_tree(saved, caplog, way):
    content, warning = SAME[way]
    assert treecvrp.read(saved(content), 9, depot="r") == TREE
    assert warning in caplog.text if warning else not caplog.text


def test_igraphs_names_that_look_like_its_ids(saved, caplog):
    body = '<data key="d">n1</data>' + made_up_ids(["n1", "n2", "n3"])
    path = saved(graphml(body, KEYS + NAME + '<key id="d" for="graph" attr.name="depot"/>'))
    assert treecvrp.read(path, 9).demand == TREE.demand
    assert treecvrp.read(path, 9, depot="n1").demand == (2, 0, 7)
    assert "the depot 'n1' is read as an id, not as a name" in caplog.text


def test_links_that_could_be_ids_or_positions_are_ids(saved, caplog):
    nodes = [{"id": 1}, {"id": 0, "demand": 1}, {"id": 2}]
    links = [{"source": v, "target": v + 1, "length": 1} for v in (0, 1)]
    assert treecvrp.read(saved(node_link(nodes=nodes, links=links)), 9, depot=1).parent == (
        -1,
        0,
        0,
    )
    assert "networkx 1.x meant positions" in caplog.text


def test_a_two_way_graph_in_memory():
    assert treecvrp.from_networkx(nx.MultiDiGraph(treecvrp.to_networkx(TREE))) == TREE


@pytest.mark.parametrize(
    "text",
    [
        POINTS + DEMANDS + KEYWORDS,
        VRP.replace("line", "GEOFFREY'S EOF"),
        VRP.replace("_SECTION", "_SECTION :"),
        VRP.replace("_SECTION\n", "_SECTION "),
        VRP.replace(" : ", "\t").lower(),
        VRP.replace("line\n", "line\nCOMMENT : three points\n  in a row\n"),
        VRP.replace("EUC_2D", "EXACT_2D"),
    ],
)
def test_tsplib_dialects(saved, text):
    tree = treecvrp.read(saved(text), tree="mst")
    assert (tree.length, tree.demand, tree.capacity) == (TREE.length, TREE.demand, 9)


@pytest.mark.parametrize(
    ("rule", "length"), [("EUC_2D", 22), ("EXACT_2D", Decimal("22.361")), ("ATT", 8)]
)
def test_tsplib_distances_without_demands(saved, rule, length):
    text = f"DIMENSION: 2\nEDGE_WEIGHT_TYPE: {rule}\nNODE_COORD_SECTION\n1 0 0\n2 10 20\n"
    tree = treecvrp.read(saved(text, "two.tsp"), 9, tree="mst", demand=4)
    assert list(tree.rows())[1] == ("1", "0", length, 4)


def test_a_depot_on_its_sections_line(saved):
    assert treecvrp.read(saved(VRP + "DEPOT_SECTION 3\n-1\n"), tree="mst").ids == ("2", "1", "0")


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        (VRP, {"depot": 1}, "--depot 1 is the file's node 2"),
        (VRP.replace(" 5\n", " .1\n").replace(" 13", " .3"), {}, "2 of the tree's 2 lengths round"),
        (VRP + "EOF\nmore\n", {}, "skipped the text after EOF, from line 14"),
    ],
)
def test_tsplib_surprises_are_warned_of(saved, caplog, text, options, warning):
    treecvrp.read(saved(text), tree="mst", **options)
    assert warning in caplog.text


REFUSED = {
    "line 3: 'three points' is neither": VRP.replace("3\n", "3\nthree points\n", 1),
    "there is no DEMAND_SECTION; pass": KEYWORDS + POINTS,
    "line 4: EDGE_WEIGHT_TYPE 'XRAY1' is not one of": VRP.replace("EUC_2D", "XRAY1"),
    "length '-2e-15' is negative": NEWICK.replace(":8", ":-2e-15"),
    "demand '7,5' is not a number": NEWICK.replace("=7", "=7,5"),
    "a second tree": f"#NEXUS\nbegin trees; tree a = {NEWICK} tree b = {NEWICK} end;",
    "line 8, edge 'x' - 'z': it ends at 'z'": graphml().replace('target="y"', 'target="z"'),
    "line 7: id 'x' is repeated": graphml(NODES + node("x") + EDGES),
    "line 4: a <hyperedge>": graphml("<hyperedge/>"),
    "'length_m' and 'length_km' could each": node_link().replace(
        '"length"', '"length_m": 1, "length_km"'
    ),
    "line 5: byte 0xFC is not UTF-8": graphml().replace('"x"', '"ü"').encode("cp1252"),
    "like a Solomon instance": "S1\n\nVEHICLE\nNUMBER CAPACITY\n 2 9\n\nCUSTOMER\n"
    "CUST NO.  XCOORD.  YCOORD.  DEMAND\n 0 1 1 0\n",
    "like networkx's adjacency JSON": json.dumps(nx.adjacency_data(nx.path_graph(3))),
    "like JSON with nested children": json.dumps(nx.tree_data(nx.DiGraph([(0, 1)]), 0)),
    "like Cytoscape JSON": json.dumps(nx.cytoscape_data(nx.path_graph(3))),
    "like a Cordeau": "2 1 2 1\n0 9\n1 3 4 0 2 1 1 1\n",
    "no header was found": "0 1 1.5\n1 2 2\n",
    "like a data frame's JSON": '{"node": {"0": "r"}, "parent": {"0": null}}',
    "like GML": "\n".join(nx.generate_gml(nx.path_graph(3))),
    "like GEXF": "\n".join(nx.generate_gexf(nx.path_graph(3))),
    "like Pajek": "\n".join(nx.generate_pajek(nx.path_graph(3))),
    "like Graphviz DOT": "graph g {\n r -- x;\n}\n",
    "like a web page": "<!DOCTYPE html>\n<html><body><br></body></html>",
    "compressed": b"\x1f\x8b\x08\x00",
    "this is a solution": "Route #1: 1 2\nCost 26\n",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_gives_the_true_cause(saved, cause):
    with pytest.raises(InputError) as refusal:
        treecvrp.read(saved(REFUSED[cause]), 9, depot="r", tree="mst")
    assert cause in str(refusal.value)


def test_a_misleading_extension(saved):
    with pytest.raises(InputError, match="If the file is newick, pass --from newick"):
        treecvrp.read(saved(NEWICK, "tree.csv"), 9)


@pytest.mark.parametrize(
    ("module", "names"),
    [
        ("table", "Table read_table name_cell unguarded table_lines"),
        ("tables", "read_csv with_demands write_csv"),
        ("graph", "DERIVED USE_MST derived_note from_edges rerooted"),
        ("networks", "from_networkx from_attributes from_node_link to_networkx write_node_link"),
        ("options", "warn"),
        ("text", "read_text"),
    ],
)
def test_released_names_stay_importable(module, names):
    found = importlib.import_module(f"treecvrp.formats.{module}")
    assert getattr(treecvrp.formats, module) is found and set(names.split()) <= set(vars(found))


TABLE = "node,parent,length,demand\nr,,0,0\nx,r,5,2\ny,x,8,7\n"
FIGTREE = "#NEXUS\nbegin taxa; taxlabels\ny[&{}];\nend; begin trees; tree t = {} end;"
NEWICK = "((y[&{}]:8)x[&demand=2]:5)r;"


@pytest.mark.parametrize(
    "text",
    [
        "Dimension: km\n" + TABLE,
        "[draft] (second)\n" + TABLE,
        NEWICK.format("colour=red;demand=7"),
        NEWICK.format("demand=7|colour=red"),
    ],
)
def test_text_beside_the_tree_changes_nothing(saved, text):
    assert treecvrp.read(saved(text), 9) == TREE


@pytest.mark.parametrize("name", ["Weight", "weight_kg"])
def test_only_networkxs_own_weight_goes_before_a_distance(name):
    graph = treecvrp.to_networkx(TREE)
    for _, _, data in graph.edges(data=True):
        data.update({"distance": data.pop("length"), name: 1})
    assert treecvrp.from_networkx(graph) == TREE


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("node parent length demand age\nr NA 0 0 1\nx r 5  7\n", "line 3: 4 fields"),
        ("node parent length (km) demand age\nr NA 0 0 1\n", "line 2: 5 fields"),
        (FIGTREE.format("demand=7", NEWICK.format("a=1")), "line 3, .*move this demand"),
        (NEWICK.format("Demand=7][&Demand=6"), "the Demand is given twice"),
        (NEWICK.format("demand=7;5"), "'7;5' is not a number"),
        ("TYPE : TOUR\nDIMENSION : 2\nTOUR_SECTION\n1\n2\n-1\n", "a tour from LKH"),
    ],
)
def test_a_demand_is_neither_moved_nor_lost(saved, text, cause):
    with pytest.raises(InputError, match=cause):
        treecvrp.read(saved(text), 9)


def test_annotations_of_taxa_are_named(saved, caplog):
    assert treecvrp.read(saved(FIGTREE.format("!color=#f00", NEWICK.format("demand=7"))), 9) == TREE
    assert "outside the tree not used: '!color'" in caplog.text


def test_a_comment_that_wraps_at_a_keyword_and_a_dos_ending(saved):
    text = "COMMENT: one\n type of van\nTYPE: CVRP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\n"
    text += "NODE_COORD_SECTION\n1 0 0\n2 3 4\nDEPOT_SECTION\n2\n-1\nEOF\x1a"
    rows = treecvrp.read(saved(text), 9, demand=1, tree="mst").rows()
    assert list(rows) == [("1", None, 0, 0), ("0", "1", 5, 1)]
