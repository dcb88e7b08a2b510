"""networkx's graphs, and their node-link JSON."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from treecvrp.errors import InputError, warn
from treecvrp.formats.attributes import Attributes, Edges, Vertices, located
from treecvrp.formats.attributes import notes_in as notes_in  # released under this module's name
from treecvrp.formats.fields import pick
from treecvrp.formats.json_text import dumps
from treecvrp.formats.options import Options, library
from treecvrp.instance import Instance


def from_networkx(
    graph: Any, capacity: object = None, *, depot: object = None, tree: str | None = None
) -> Instance:
    """Edges have a `length` (else `weight` or `distance`), vertices may have a `demand`.

    `capacity` and `depot` default to the graph's attributes. Directions are ignored, and a
    vertex's id is its `str`. `tree="mst"` takes a minimum spanning tree of a graph with cycles.
    """
    nodes, edges = graph.nodes(data=True), graph.edges(data=True)
    options = Options(capacity, depot, tree=tree)
    return from_attributes(graph.graph, nodes, edges, options, directed=graph.is_directed())


def from_attributes(
    graph: Attributes,
    nodes: Iterable[tuple[object, Attributes]],
    edges: Iterable[tuple[object, object, Attributes]],
    options: Options,
    *,
    directed: bool = False,
) -> Instance:
    vertices, links = list(nodes), list(edges)
    tails, heads = ([str(link[end]) for link in links] for end in (0, 1))
    return located(
        graph,
        Vertices([str(node) for node, _ in vertices], [data for _, data in vertices]),
        Edges(tails, heads, [data for _, _, data in links], directed),
        options,
    ).instance()


def from_node_link(document: Attributes, options: Options) -> Instance:
    """Not through `node_link_graph`, which merges repeated vertices and edges without a word."""
    if "edges" in document and "links" in document:
        raise InputError('there are both "edges" and "links"; keep one')
    listed = "edges" if "edges" in document else "links"
    pick([document], {}, "keys", ["directed", "multigraph", "graph", "nodes", listed])
    graph = document.get("graph", {})
    if isinstance(graph, list) and all(_is_pair(item) for item in graph):  # networkx 1.x
        graph = dict(graph)
    if not isinstance(graph, dict):
        raise InputError('"graph" must be an object')
    nodes = [
        (_name(node.pop("id", None), f'node {i}: "id"'), node)
        for i, node in enumerate(map(dict, objects_in(document, "nodes")), 1)
    ]
    edges = [
        (
            _name(e.pop("source", None), f'edge {i}: "source"'),
            _name(e.pop("target", None), f'edge {i}: "target"'),
            e,
        )
        for i, e in enumerate(map(dict, objects_in(document, listed)), 1)
    ]
    ends = {end for u, v, _ in edges for end in (u, v)}
    by_position = {str(i): name for i, (name, _) in enumerate(nodes)}
    if listed == "links" and ends == by_position.keys():  # as d3 and networkx 1.x write them
        if ends.isdisjoint(by_position.values()):
            warn("the links name no id, so they are read as positions in the list of nodes, from 0")
            edges = [(by_position[u], by_position[v], data) for u, v, data in edges]
        elif list(by_position) != list(by_position.values()):
            warn("the links are read as ids; networkx 1.x meant positions in the list of nodes")
    if graph.get("depot") is not None:
        graph = graph | {"depot": _name(graph["depot"], '"depot"')}
    return from_attributes(graph, nodes, edges, options, directed=document.get("directed") is True)


def _is_pair(item: object) -> bool:
    return isinstance(item, list) and len(item) == 2 and isinstance(item[0], str)


def _name(value: object, what: str) -> str:
    if isinstance(value, list) and all(isinstance(part, str | int) for part in value):
        return str(tuple(value))  # a tuple in the graph, as in networkx's grids
    if not isinstance(value, str | int | Decimal):
        raise InputError(f"{what} is missing, or is neither text nor a number")
    return str(value)


def objects_in(document: Attributes, key: str) -> list[dict[str, Any]]:
    items = document.get(key)
    if not isinstance(items, list):
        raise InputError(f'expected a list of "{key}"')
    for i, item in enumerate(items, 1):
        if not isinstance(item, dict):
            raise InputError(f'item {i} of "{key}" is not an object')
    return items


def _node_link(instance: Instance) -> dict[str, Any]:
    rows = list(instance.rows())
    graph = {"depot": instance.ids[0], "capacity": instance.user_amount(instance.capacity)}
    return {
        "directed": False,
        "multigraph": False,
        "graph": graph | {"notes": "\n".join(instance.notes)} if instance.notes else graph,
        "nodes": [{"id": name, "demand": demand} for name, _, _, demand in rows],
        "edges": [{"source": u, "target": v, "length": length} for v, u, length, _ in rows[1:]],
    }


def to_networkx(instance: Instance) -> Any:
    """An undirected graph that `from_networkx` reads back. A number is an int or a Decimal."""
    return library("networkx").node_link_graph(_node_link(instance), edges="edges")


def write_node_link(instance: Instance) -> list[str]:
    return [dumps(_node_link(instance)), "\n"]
