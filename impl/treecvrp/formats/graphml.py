"""GraphML, through networkx, with numbers kept as text on the way in and on the way out."""

import re
import warnings
from collections import Counter
from decimal import Decimal
from typing import Any

from treecvrp.errors import InputError, printable, quoted
from treecvrp.formats.networks import from_attributes, to_networkx
from treecvrp.formats.options import Options, library
from treecvrp.instance import Instance

_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]")  # a carriage return would be changed


def read_graphml(text: str, options: Options) -> Instance:
    if "<!ENTITY" in text:
        raise InputError("XML entity declarations are not accepted")
    networkx = library("networkx")
    reader = networkx.readwrite.graphml.GraphMLReader(force_multigraph=True)
    reader.python_type = dict.fromkeys(reader.python_type, str)
    text = text.lstrip().replace("<graphml>", f'<graphml xmlns="{reader.NS_GRAPHML}">', 1)
    try:
        with warnings.catch_warnings(action="ignore"):  # about ports and untyped keys
            graphs = list(reader(string=text))
    except SyntaxError as error:
        raise InputError(f"the XML is broken: {error}") from None
    except (networkx.NetworkXError, KeyError, AttributeError, ValueError, TypeError) as error:
        raise InputError(f"this is not valid GraphML: {printable(str(error)[:200])}") from None
    except RecursionError:
        raise InputError("the graphs are nested too deeply") from None
    if len(graphs) != 1:
        raise InputError(f"expected one GraphML graph, found {len(graphs)}")
    [graph] = graphs
    _require_nothing_lost(graph, reader.xml, f"{{{reader.NS_GRAPHML}}}")
    keys, defaults = _keys(reader)
    default = {
        scope: {keys[k]["name"]: v for k, v in defaults.items() if keys[k]["for"] in (scope, "all")}
        for scope in ("graph", "node", "edge")
    }
    return from_attributes(
        default["graph"] | graph.graph,
        [(name, default["node"] | data) for name, data in graph.nodes(data=True)],
        [(u, v, default["edge"] | data) for u, v, data in graph.edges(data=True)],
        options,
    )


def _keys(reader: Any) -> Any:
    with warnings.catch_warnings(action="ignore"):
        return reader.find_graphml_keys(reader.xml)


def _require_nothing_lost(graph: Any, xml: Any, namespace: str) -> None:
    """networkx merges repeats, invents undeclared vertices and skips nested graphs."""
    declared = Counter(node.get("id") for node in xml.iter(namespace + "node"))
    for name, times in declared.items():
        if times > 1 or name not in graph:
            cause = "is repeated" if times > 1 else "is missing, or is in a nested graph"
            raise InputError(f"the node id {quoted(name)} {cause}")
    for name in graph:
        if name not in declared:
            raise InputError(f"an edge ends at {quoted(name)}, which is not a node")
    if sum(1 for _ in xml.iter(namespace + "edge")) != graph.number_of_edges():
        raise InputError("an edge is repeated, or is in a nested graph")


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
