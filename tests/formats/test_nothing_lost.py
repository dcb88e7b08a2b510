"""GraphML, NEXUS and VRPLIB: a value is read, refused or named, and never moved or dropped."""

import math
import random
import tracemalloc

import networkx as nx
import pytest
from one_tree import EDGES, KEYS, NODES, TREE, VRP, graphml, node

import treecvrp
from treecvrp import InputError
from treecvrp.formats.geo import _cos

SEVEN = '<data key="q">7</data>'
BARE = graphml().replace(node("y", q=7), '<node id="y"/>')


def with_seven(xml):
    return graphml().replace(SEVEN, xml)


# Each with the warning that it must give, or None if it must give none.
GRAPHML = {
    "in a child": (with_seven('<data key="q">\n <value>7</value>\n</data>'), None),
    "in a grandchild": (with_seven('<data key="q"><y:a><y:b>7</y:b></y:a></data>'), None),
    "in the child of a default": (
        BARE.replace('"demand"/>', '"demand"><default><v>7</v></default></key>').replace(
            node("r"), node("r", q=0)
        ),
        None,
    ),
    "beside a child": (with_seven('<data key="q">7<unit>kg</unit></data>'), "not used: 'unit'"),
    "beside an XML attribute": (with_seven('<data key="q" unit="t">7</data>'), "not used: 'unit'"),
    "an XML attribute": (BARE.replace('id="y"', 'id="y" Demand="7"'), None),
    "an element of its own": (with_seven("<demand>7</demand>"), None),
    "XML attributes alone": (
        '<graphml><graph><node id="r"/><node id="x" demand="2"/><node id="y" demand="7"/>'
        '<edge source="r" target="x" weight="5"/><edge source="x" target="y" weight="8"/>'
        "</graph></graphml>",
        None,
    ),
    "an XML attribute against a <data>": (
        graphml().replace('id="y"', 'id="y" demand="1"'),
        "XML attributes not used: 'demand'",
    ),
    "an XML attribute against a <key>": (
        graphml(keys=KEYS.replace("length", "cost")).replace("<edge ", '<edge length="1" '),
        "XML attributes not used: 'length'",
    ),
    "an undeclared key": (with_seven(SEVEN + '<data key="kind">shop</data>'), "the id 'kind'"),
    "an undeclared demand": (with_seven('<data key="demand">7</data>'), "the id 'demand'"),
    "keys after the graph": (graphml(keys="").replace("</graphml>", KEYS + "</graphml>"), None),
    "twice alike": (with_seven(SEVEN + '<data key="q">7.0</data><data key="q"/>'), None),
    "after an empty one": (with_seven('<data key="q"/>' + SEVEN), None),
    "beside a remark": (with_seven('<data key="q"><desc>3</desc><v>7</v></data>'), "'desc'"),
    "beside an entity": (
        '<!DOCTYPE graphml SYSTEM "graphml.dtd">'
        + with_seven('<data key="q">7&more;</data>').split("?>")[-1],
        "XML entities not used: '&more;'",
    ),
    **{
        f"a default as {xml}": (graphml().replace('"demand"/>', f'"demand"{xml}</key>'), warning)
        for xml, warning in [
            (' attr.default="3">', "not used: 'attr.default'"),
            ("><value>3</value>", "not used: 'value'"),
            (">3", "not used: '3'"),
        ]
    },
    "loose text": (with_seven(SEVEN + "9"), "texts outside <data> not used: '9'"),
    "a port": (with_seven(SEVEN + f"<port>{SEVEN}</port>"), "XML elements not used: 'port'"),
    "a nested graph's data": (
        graphml(f'<node id="box"><graph>{SEVEN}{NODES}</graph></node>{EDGES}'),
        "attributes of nested graphs not used: 'demand'",
    ),
}


@pytest.mark.parametrize("way", GRAPHML)
def test_a_graphml_value(saved, caplog, way):
    text, warning = GRAPHML[way]
    assert treecvrp.read(saved(text), 9, depot="r") == TREE
    assert warning in caplog.text if warning else not caplog.text


@pytest.mark.parametrize(
    "xml",
    [
        '<data key="q" value="7"/>',
        '<data key="q"><value is="7"/></data>',
        '<data key="q"><min>1</min><max>7</max></data>',
        '<data key="q">1<br/>7</data>',
        '<data key="q">1</data>' + SEVEN,
    ],
)
def test_an_unclear_demand_is_refused_if_it_is_needed(saved, xml):
    with pytest.raises(InputError, match=r"line 6: .*'demand' is (unclear|given twice)"):
        treecvrp.read(saved(with_seven(xml)), 9, depot="r")
    assert treecvrp.read("input", 9, depot="r", demand=4).demand == (0, 0, 4)


@pytest.mark.parametrize("seed", range(20))
def test_a_file_and_its_graph_give_one_instance(tmp_path, seed):
    draw, graph = random.Random(seed), nx.MultiDiGraph() if seed % 2 else nx.MultiGraph()
    graph.add_nodes_from(draw.sample(range(12), 12), demand=1)
    pairs = [(v, draw.randrange(v)) for v in range(1, 12)]
    pairs += [draw.sample(range(12), 2) for _ in range(seed % 3 * 4)]
    for pair in draw.sample(pairs, len(pairs)):
        graph.add_edge(*draw.sample(pair, 2), length=draw.randint(1, 3))
    nx.write_graphml(graph, path := tmp_path / "graph.graphml")
    tree = treecvrp.read(path, 9, depot=5, tree="mst")
    assert tree == treecvrp.from_networkx(graph, 9, depot=5, tree="mst")
    lightest = nx.minimum_spanning_tree(nx.MultiGraph(list(graph.edges(data=True))), "length")
    assert sum(tree.length) == lightest.size("length")


def test_graphml_is_not_held_as_a_tree_of_elements(saved):
    size = 5000
    nodes = "".join(node(v, q=1) for v in range(size))
    edges = "".join(
        f'<edge source="{v // 2}" target="{v}"><data key="l">1</data></edge>'
        for v in range(1, size)
    )
    path = saved(graphml(nodes + edges))
    tracemalloc.start()
    try:
        assert len(treecvrp.read(path, 9, depot=0).ids) == size
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 2**24 + 1000 * size  # the first term is the buffer for reading a file


def nexus(tree, taxa="", translate=""):
    return f"#NEXUS\nbegin taxa; {taxa}; end;\nbegin trees; {translate}; tree t = {tree}; end;"


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        (nexus("(2:1,1:1)", 'dimensions ntax=2; taxlabels "Mill row" Inn'), "n0,Inn,Mill row"),
        (nexus("(1:1,2:1)", translate='translate 1 "a b", 2 "it\'s"'), "n0,a b,it's"),
        (nexus('("a b":1,c:1)"d e"'), "d e,a b,c"),
        (nexus("((1:1)2:1)3", translate="translate 1 a, 2 b, 3 c"), "c,b,a"),
        (nexus("((1:1)2:1)3", translate="translate 1 a 2 b 3 c"), "c,b,a"),
        (nexus("((1:1)2:1)3", "taxlabels a b c"), "c,b,a"),
        (nexus("((1:1,2:1)1:1)r", translate="translate 1 a, 2 b"), "r,1,a,b"),
        (nexus("((1:1)9:1,(2:1)9:1)r", translate="translate 1 a, 2 b, 9 c"), "r,n1,a,n3,b"),
        (nexus("((1:1)2:1)3", translate="translate 1 2, 2 3, 3 4"), "4,3,2"),
        (nexus("((1:1)2:1)3", translate="translate 1 a, 2 3, 3 2"), "2,3,a"),
        (nexus("((b:1,c:1)1:1)r", "taxlabels a b c"), "r,1,b,c"),
        (nexus("(1:1,x:1)r", translate="translate 1 a x b"), "r,a,b"),
        (nexus("(1:1)r", translate="translate 1 a, 9 b, 9 c"), "r,a"),
        (
            nexus("(1:1)r", "title P; taxlabels a; end; begin taxa; taxlabels b", "link taxa = p"),
            "r,a",
        ),
        (nexus("(1:1)r", "taxlabels a") + "begin taxa; taxlabels b; end;", "r,a"),
        (nexus("(a:1)r") + 'begin data; matrix a 0"1; end;', "r,a"),
        (
            nexus("(1:1)r", translate="translate 1 a") + "begin trees; translate 1 b; end;",
            "r,a",
        ),
    ],
)
def test_nexus_names(saved, text, ids):
    assert ",".join(treecvrp.read(saved(text), 9, demand=1).ids) == ids


@pytest.mark.parametrize(
    ("taxa", "translate", "cause"),
    [
        ("dimensions ntax=2; taxlabels Mill row Inn", "", "has 3 labels, but NTAX is 2"),
        ("DIMENSIONS NTAX = 2; taxlabels a", "", "has 1 labels, but NTAX is 2"),
        ("taxlabels a(1) b", "", "TAXLABELS has a '\\('"),
        ("", "translate 1 Mill row, 2 Old inn", "not '1 Mill row'"),
        ("", "translate 1 The old inn, 2 b", "not '1 The old inn'"),
        ("", "translate 1 a, 1 b", "two names for '1'"),
    ],
)
def test_nexus_numbers_that_may_name_other_leaves_are_refused(saved, taxa, translate, cause):
    with pytest.raises(InputError, match=f"line [23], column .*{cause}"):
        treecvrp.read(saved(nexus("(1:1,2:1)", taxa, translate)), 9, demand=1)


@pytest.mark.parametrize(
    ("text", "ids", "warning"),
    [
        (nexus("(1:1,2:1)r", "taxlabels Mill row Inn"), "r,Mill,row", "TAXLABELS not used: 'Inn'"),
        (nexus("(1:1,2:1)r", "dimensions ntax=3; taxlabels a b"), "r,a,b", "NTAX is 3"),
        (nexus("(1:1)r", "taxlabels a; end; begin taxa; taxlabels b"), "r,b", "an earlier one"),
        (nexus('("a:1,b:1)r'), 'r,"a,b', "every double quote is read as part of a name"),
        (nexus("(1:1,2:1)r", "", "translate 1 a"), "r,a,2", "stand for no name, from '2'"),
        (nexus("(1:1,3:1)r", "", "translate 1 Plot 2 b, 3 c"), "r,Plot,c", "read as 2 pairs"),
        (nexus("((2:1)1:1)", "", "translate 1 a, 2 b"), "n0,a,b", "not as a support value"),
    ],
)
def test_nexus_names_that_are_in_doubt(saved, caplog, text, ids, warning):
    assert ",".join(treecvrp.read(saved(text), 9, demand=1).ids) == ids
    assert warning in caplog.text


@pytest.mark.parametrize(("depot", "ids"), [("b", ("b", "c", "a")), (2, ("2", "3", "a"))])
def test_an_inner_depot_by_its_name_or_its_number(saved, depot, ids):
    text = nexus("((1:1)2:1)3", translate="translate 1 a, 2 b, 3 c")
    tree = treecvrp.read(saved(text), 9, demand=1, depot=depot)
    assert tree.ids[0] == ids[0] and set(tree.ids) == set(ids)


def test_a_wrong_ntax_is_no_refusal_if_the_tree_has_the_names(saved, caplog):
    text = nexus("(a:1,b:1)r", "dimensions ntax=5; taxlabels a b")
    assert treecvrp.read(saved(text), 9, demand=1).ids == ("r", "a", "b")
    assert "NTAX is 5" in caplog.text


@pytest.mark.parametrize("kind", ["OVRP", "TSP", "VRPTW", "CVRP", "sdvrp"])
def test_another_type_of_problem_is_noted(saved, kind):
    notes = treecvrp.read(saved(f"TYPE : {kind}\n{VRP}"), tree="mst").notes
    ignored = [note for note in notes if f"TYPE '{kind}' is ignored" in note]
    assert len(ignored) == (kind not in ("CVRP", "sdvrp"))


def test_a_misspelled_keyword_does_not_vanish_in_an_ignored_section(saved, caplog):
    text = f"PRIZE_SECTION\n1 5\nDEPOT SECTION\n2\n-1\n{VRP}"
    treecvrp.read(saved(text), tree="mst")
    assert "line 3: 'DEPOT SECTION' is read as a row of 'PRIZE_SECTION'" in caplog.text


def geo(points):
    rows = "".join(f"{v} {north} {east}\n" for v, (north, east) in enumerate(points, 1))
    return f"DIMENSION: {len(points)}\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n{rows}"


def kilometres(a, b):
    """TSPLIB's formula, in floats."""
    p, q, r, s = (3.141592 * (int(x) + 5 * (x - int(x)) / 3) / 180 for x in (*a, *b))
    across = math.cos(q - s)
    cosine = ((1 + across) * math.cos(p - r) - (1 - across) * math.cos(p + r)) / 2
    return int(6378.388 * math.acos(cosine) + 1)


@pytest.mark.parametrize("spread", [1, 89])
def test_geo(saved, spread):
    draw = random.Random(spread)
    points = [[round(draw.uniform(-spread, spread) * k, 2) for k in (1, 2)] for _ in range(40)]
    tree = treecvrp.read(saved(geo(points)), 9, demand=1, tree="mst")
    for name, parent, length, _ in list(tree.rows())[1:]:
        assert length == kilometres(points[int(name)], points[int(parent)])
    graph = nx.complete_graph(len(points))
    for u, v in graph.edges:
        graph[u][v]["weight"] = kilometres(points[u], points[v])
    assert sum(tree.length) == nx.minimum_spanning_tree(graph).size("weight")


def test_geo_is_exact_where_floats_cannot_tell(saved):
    # On a meridian, 50 km is 50 * 108 / (3.141592 * 6378.388) in the file's notation.
    units = 50 * 108 * 10**39 // (3141592 * 6378388)
    for north, length in (f"{units}e-30", 50), (f"{units + 1}e-30", 51), (0, 1):
        path = saved(geo([(0, 7), (north, 7)]))
        assert treecvrp.read(path, 9, demand=1, tree="mst").length == (0, length)


def test_geo_settles_a_near_tie_once_for_locations_that_share_a_place(saved):
    north = 50 * 108 * 10**19 // (3141592 * 6378388)
    _cos.cache_clear()
    tree = treecvrp.read(saved(geo([(0, 7), (f"{north}e-10", 7)] * 20)), 9, demand=1, tree="mst")
    assert sum(tree.length) == 38 + 50 and _cos.cache_info().misses <= 4


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        (geo([(0, 0), (400, 0)]), "line 5: coordinate '400' is over GEO's limit of 360"),
        ('{"nodes": ' + "[" * 100_000, "the limit is about [0-9,]+ levels"),
        ('{"nodes": ' + "1" * 5000 + "}", "the limit is 400"),
        ("(" + "[a] " * 5000 + "a:1);", "comments in a row: the limit is about"),
    ],
    ids=["degrees", "nesting", "digits", "comments"],
)
def test_a_refusal_at_a_limit_names_it(saved, text, limit):
    with pytest.raises(InputError, match=limit):
        treecvrp.read(saved(text), 9, demand=1, tree="mst")
