"""networkx graphs and their node-link JSON."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

from treecvrp.errors import InputError, printable, quoted
from treecvrp.formats.graph import from_edges
from treecvrp.formats.json_text import dumps
from treecvrp.formats.options import NO_DEMANDS, Options, library
from treecvrp.instance import Instance

Attributes = Mapping[str, Any]

_LENGTHS = ("length", "weight", "distance")


def from_networkx(
    graph: Any, capacity: object = None, *, depot: object = None, tree: str | None = None
) -> Instance:
    """Edges have a `length` (else `weight` or `distance`), vertices may have a `demand`.

    `capacity` and `depot` default to the graph's attributes. Directions are ignored, and a
    vertex's id is its `str`. `tree="mst"` takes a minimum spanning tree of a graph with cycles.
    """
    options = Options(capacity, depot, tree=tree)
    return from_attributes(graph.graph, graph.nodes(data=True), graph.edges(data=True), options)


def from_attributes(
    graph: Attributes,
    nodes: Iterable[tuple[object, Attributes]],
    edges: Iterable[tuple[object, object, Attributes]],
    options: Options,
) -> Instance:
    demands: dict[str, Any] = {}
    for node, data in nodes:
        if (name := str(node)) in demands:
            raise InputError(f"id {quoted(name)} is repeated")
        demands[name] = None if options.gives_demands else data.get("demand")
    if not options.gives_demands and all(demand is None for demand in demands.values()):
        raise InputError(f'no vertex has a "demand" attribute; add them, or {NO_DEMANDS}')
    listed = list(edges)
    # One attribute for all edges: a weight must not stand in for one missing length.
    key = next((key for key in _LENGTHS if any(key in data for _, _, data in listed)), "length")
    ends = [(str(u), str(v), data.get(key)) for u, v, data in listed]
    depot = graph.get("depot") if options.depot is None else options.depot
    instance = from_edges(
        {name: 0 if demand in (None, "") else demand for name, demand in demands.items()},
        ends,
        depot,
        replace(options, capacity=options.capacity_or(graph.get("capacity"))),
        lambda e: f"edge {quoted(ends[e][0])} - {quoted(ends[e][1])}",
    )
    return replace(instance, notes=notes_in(graph) + instance.notes)


def from_node_link(document: Attributes, options: Options) -> Instance:
    """Not through `node_link_graph`, which merges repeated vertices and edges without a word."""
    if "edges" in document and "links" in document:
        raise InputError('there are both "edges" and "links"; keep one')
    graph = document.get("graph", {})
    if not isinstance(graph, dict):
        raise InputError('"graph" must be an object')
    nodes = [
        (_name(node.get("id"), f'node {i}: "id"'), node)
        for i, node in enumerate(objects_in(document, "nodes"), 1)
    ]
    edges = [
        (
            _name(e.get("source"), f'edge {i}: "source"'),
            _name(e.get("target"), f'edge {i}: "target"'),
            e,
        )
        for i, e in enumerate(objects_in(document, "edges" if "edges" in document else "links"), 1)
    ]
    if graph.get("depot") is not None:
        graph = graph | {"depot": _name(graph["depot"], '"depot"')}
    return from_attributes(graph, nodes, edges, options)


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


def notes_in(attributes: Attributes) -> tuple[str, ...]:
    notes = attributes.get("notes") or []
    notes = notes.splitlines() if isinstance(notes, str) else notes
    if not isinstance(notes, list) or not all(isinstance(note, str) for note in notes):
        raise InputError('"notes" must be a list of texts')
    return tuple(map(printable, notes))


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
