"""Graphs whose vertices and edges have attributes: networkx's, and their node-link JSON."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from treecvrp.errors import InputError, printable, quoted, warn
from treecvrp.formats.fields import COLUMNS, demand_names, pick, spelled
from treecvrp.formats.json_text import dumps
from treecvrp.formats.options import NO_DEMANDS, Options, library
from treecvrp.formats.rooting import from_edges, without_return_edges
from treecvrp.formats.text import STRAY_BYTE
from treecvrp.ids import Spellings, is_nan
from treecvrp.instance import Instance

Attributes = Mapping[str, Any]

_LABELS = ("name", "label")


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
    places: tuple[Sequence[str], Sequence[str]] | None = None,
) -> Instance:
    """`places` says where in a file the vertices and the edges are."""
    vertices, links = [(str(node), data) for node, data in nodes], list(edges)
    index: dict[str, int] = {}
    for v, (name, _) in enumerate(vertices):
        if index.setdefault(name, v) != v:
            line = f"{places[0][v]}: " if places else ""
            raise InputError(f"{line}id {quoted(name)} is repeated")
    facts = {
        field: value
        for field, [value] in pick(
            [graph], spelled("depot", "capacity", "notes"), "graph attributes"
        ).items()
    }
    depot = facts["depot"] if options.depot is None else options.depot
    ids, depot, label = _ids(vertices, depot, stored=options.depot is None)
    demands = _demands([data for _, data in vertices], options, label)
    # One attribute for all edges: a weight must not stand in for one missing length.
    lengths = _lengths([data for _, _, data in links])
    known = Spellings(index)

    def end(node: object) -> str:
        return ids[index[name]] if (name := known(str(node))) in index else name

    ends = [(end(u), end(v), length) for (u, v, _), length in zip(links, lengths, strict=True)]

    def place(e: int) -> str:
        line = f"{places[1][e]}, " if places else ""
        return f"{line}edge {quoted(ends[e][0])} - {quoted(ends[e][1])}"

    for e, link in enumerate(links):
        for name in (known(str(node)) for node in link[:2]):
            if name not in index:
                raise InputError(f"{place(e)}: it ends at {quoted(name)}, which is not a node")
    kept = without_return_edges(ends, place) if directed else range(len(ends))
    instance = from_edges(
        dict(zip(ids, demands, strict=True)),
        [ends[e] for e in kept],
        depot,
        replace(options, capacity=options.capacity_or(facts["capacity"])),
        lambda i: place(kept[i]),
        dict(zip(ids, places[0], strict=True)) if places else None,
    )
    return replace(instance, notes=notes_in(facts) + instance.notes)


def _ids(
    vertices: list[tuple[str, Attributes]], depot: object, stored: bool
) -> tuple[list[str], object, list[str]]:
    """The ids, the depot among them, and the attribute that they come from, if any.

    igraph and yEd make up ids, and keep what the user sees in an attribute. How the depot is
    called tells which of the two is meant. `stored` says that the file calls it so.
    """
    ids = [name for name, _ in vertices]
    if depot is None:
        return ids, depot, []
    known = Spellings(listed := set(ids))(str(depot))
    attributes = dict.fromkeys(key for _, data in vertices for key in data)
    for key in (key for name in _LABELS for key in attributes if str(key).casefold() == name):
        labels = [str(data.get(key, "")).strip() for _, data in vertices]
        called = Spellings(set(labels))(str(depot))
        if not (owners := [name for name, x in zip(ids, labels, strict=True) if x == called]):
            continue
        by_igraph = key == "name" and ids == [f"n{v}" for v in range(len(ids))]
        if known in listed and (known in owners or not (stored and by_igraph)):
            if known not in owners:
                warn(f"the depot {quoted(known)} is read as an id, not as a {key}")
            break
        if len(owners) > 1:
            both = " and ".join(map(quoted, owners[:2]))
            raise InputError(f"{both} both have the {key} {quoted(called)}; give the depot's id")
        if all(labels) and len(set(labels)) == len(labels):
            return labels, called, [key]
        warn(f"the depot has the id {quoted(owners[0])}; not every vertex has a {key} of its own")
        return ids, owners[0], []
    return ids, depot, []


def _lengths(edges: list[Attributes]) -> list[Any]:
    """Unlike in a table, `weight`, so spelled, comes second: it is networkx's name for a length."""
    own = ["weight"] if any("weight" in data for data in edges) else []
    tiers = ("length", *own, "distance", *COLUMNS["length"][1:])
    return pick(edges, {"length": tiers}, "edge attributes")["length"]


def _demands(nodes: list[Attributes], options: Options, used: list[str]) -> list[Any]:
    demands = pick(nodes, demand_names(options.gives_demands), "vertex attributes", used)["demand"]
    if options.gives_demands:
        return [0] * len(nodes)
    # igraph gives every vertex every attribute, and writes NaN where there is no value.
    demands = [float("nan") if str(d).strip().lower() in ("nan", "na") else d for d in demands]
    if all(demand is None or is_nan(demand) for demand in demands):
        raise InputError(f'no vertex has a "demand" attribute; add them, or {NO_DEMANDS}')
    return [0 if demand is None or str(demand).strip() == "" else demand for demand in demands]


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


def notes_in(attributes: Attributes) -> tuple[str, ...]:
    notes = attributes.get("notes") or []
    notes = notes.splitlines() if isinstance(notes, str) else notes
    if not isinstance(notes, list) or not all(isinstance(note, str) for note in notes):
        raise InputError('"notes" must be a list of texts')
    if stray := STRAY_BYTE.search("".join(notes)):
        raise InputError(f"a note has a lone surrogate, {quoted(stray[0])}")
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
