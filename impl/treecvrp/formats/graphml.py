"""GraphML. networkx writes it. Its reader refuses valid files and merges repeats; ours is here."""

import re
from collections.abc import Sequence
from decimal import Decimal

from treecvrp.errors import InputError, quoted, warn
from treecvrp.formats.attributes import Edges, Located, Vertices, located
from treecvrp.formats.fields import is_called
from treecvrp.formats.graphml_scan import Scan, scanned
from treecvrp.formats.networkx_graphs import to_networkx
from treecvrp.formats.options import Options, library
from treecvrp.instance import Instance, Place

_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]")  # a carriage return would be changed


def read_graphml(text: str, options: Options) -> Instance:
    return _located(scanned(text), options).instance()


def _located(scan: Scan, options: Options) -> Located:
    lines: Sequence[int]
    ids, data, lines = scan.ids, scan.nodes, scan.node_lines
    if groups := _groups(scan):
        warn(
            f"{len(groups)} group(s) are read as the nodes in them, from {quoted(ids[min(groups)])}"
        )
        kept = [v for v in range(len(ids)) if v not in groups]
        ids, data, lines = [ids[v] for v in kept], [data[v] for v in kept], [lines[v] for v in kept]
    nodes = Vertices(ids, data, _place(lines))
    edges = Edges(scan.tails, scan.heads, scan.edges, scan.directed, _place(scan.edge_lines))
    # So that a file and networkx's graph of it give one instance.
    return located(scan.graph, nodes, edges, options, by_vertex=True)


def _place(lines: Sequence[int]) -> Place:
    return lambda i: f"line {abs(lines[i])}" + ", in a nested graph" * (lines[i] < 0)


def _groups(scan: Scan) -> set[int]:
    """A box around other nodes is no vertex, unless it has an edge or a demand of its own."""
    ends = {*scan.tails, *scan.heads} if scan.boxes else set()
    default = scan.keys.defaults["node"]
    return {
        v
        for v in scan.boxes
        if scan.ids[v] not in ends
        and not any(
            is_called("demand", name) and str(value).strip("0. \n") and value != default.get(name)
            for name, value in scan.nodes[v].items()
        )
    }


def write_graphml(instance: Instance) -> list[str]:
    for name in instance.ids:
        if _NOT_IN_XML.search(name):
            raise InputError(f"XML cannot hold the id {quoted(name)}; use JSON")
    graph = to_networkx(instance)
    nodes = [data for _, data in graph.nodes(data=True)]
    edges = [data for _, _, data in graph.edges(data=True)]
    for key, owners in ("capacity", [graph.graph]), ("demand", nodes), ("length", edges):
        # An attribute has one type, and "long" has 64 bits.
        if not all(isinstance(data[key], int) and data[key] < 2**63 for data in owners):
            for data in owners:
                data[key] = Decimal(data[key])
    writer = library("networkx").readwrite.graphml.GraphMLWriter(named_key_ids=True)
    writer.xml_type[Decimal] = "double"
    writer.add_graph_element(graph)
    return ['<?xml version="1.0" encoding="utf-8"?>\n', str(writer)]
