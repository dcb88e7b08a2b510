"""A small tree as GraphML and as VRPLIB, in pieces that tests can vary."""

from treecvrp import Instance

TREE = Instance.from_rows([("r", None, 0, 0), ("x", "r", 5, 2), ("y", "x", 8, 7)], 9)
KEYS = '<key id="l" for="edge" attr.name="length"/><key id="q" for="node" attr.name="demand"/>'


def element(tag, place, data):
    inner = "".join(f'<data key="{key}">{value}</data>' for key, value in data.items())
    return f"<{tag} {place}>{inner}</{tag}>\n"


def node(name, **data):
    return element("node", f'id="{name}"', data)


def edge(u, v, **data):
    return element("edge", f'source="{u}" target="{v}"', data)


NODES = node("r") + node("x", q=2) + node("y", q=7)
EDGES = edge("r", "x", l=5) + edge("x", "y", l=8)


def graphml(body=NODES + EDGES, keys=KEYS, default="undirected", space="xmlns"):
    return (
        f'<graphml xmlns="http://graphml.graphdrawing.org/{space}" xmlns:y="urn:y">\n{keys}\n'
        f'<graph edgedefault="{default}">\n{body}</graph></graphml>'
    )


KEYWORDS = "NAME : line\nDIMENSION : 3\nCAPACITY : 9\nEDGE_WEIGHT_TYPE : EUC_2D\n"
POINTS = "NODE_COORD_SECTION\n1 0 0\n2 0 5\n3 0 13\n"
DEMANDS = "DEMAND_SECTION\n1 0\n2 2\n3 7\n"
VRP = KEYWORDS + POINTS + DEMANDS
