"""GraphML. networkx writes it. Its reader refuses valid files and merges repeats; ours is here."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from treecvrp.errors import InputError, quoted, warn
from treecvrp.formats.fields import is_called, key_of, warn_unused
from treecvrp.formats.foreign import XML_ROOTS, not_read
from treecvrp.formats.networkx_graphs import from_attributes, to_networkx
from treecvrp.formats.options import Options, library
from treecvrp.formats.text import STRAY_BYTE
from treecvrp.instance import Instance

_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]")  # a carriage return would be changed
# Stray bytes pass through the parser as private characters.
_DISGUISE = {byte: byte - 0xDC00 + 0x10FE00 for byte in range(0xDC80, 0xDD00)}


@dataclass(slots=True)
class _Element:
    tag: str
    attributes: dict[str, str]
    line: int
    text: list[str] = field(default_factory=list)
    children: list["_Element"] = field(default_factory=list)

    def all(self, tag: str) -> list["_Element"]:
        return [child for child in self.children if child.tag == tag]

    def __getitem__(self, attribute: str) -> str:
        if attribute not in self.attributes:
            raise InputError(f"line {self.line}: the <{self.tag}> has no {attribute}")
        return self.attributes[attribute]


def _parse(text: str) -> _Element:
    """The root. Tags lose their namespace, of which GraphML has had several."""
    from xml.parsers import expat

    parser, stack = expat.ParserCreate(), [_Element("", {}, 0)]
    body = text.lstrip()
    above = text.count("\n", 0, len(text) - len(body))
    undo = {new: old for old, new in _DISGUISE.items()} if STRAY_BYTE.search(body) else None

    def start(tag: str, attributes: dict[str, str]) -> None:
        if undo:
            attributes = {name: value.translate(undo) for name, value in attributes.items()}
        element = _Element(tag.rpartition(":")[2], attributes, above + parser.CurrentLineNumber)
        stack[-1].children.append(element)
        stack.append(element)

    def refuse_entity(*_: object) -> None:
        line = above + parser.CurrentLineNumber
        raise InputError(f"line {line}: XML entity declarations are not accepted")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: stack.pop()
    parser.CharacterDataHandler = lambda s: stack[-1].text.append(s.translate(undo) if undo else s)
    parser.EntityDeclHandler = refuse_entity
    parser.buffer_text = True
    try:
        parser.Parse(body.translate(_DISGUISE) if undo else body, True)
    except expat.ExpatError as error:
        if re.search(r"(?i)<html\b", body[:1000]):
            raise InputError(not_read(XML_ROOTS["html"])) from None
        where = f"line {above + error.lineno}, column {error.offset + 1}"
        raise InputError(f"the XML is broken: {expat.ErrorString(error.code)}: {where}") from None
    return stack[0].children[0]


class _Keys:
    """The declared attributes. One without a name goes by its id; one without `for` is for all."""

    def __init__(self, root: _Element) -> None:
        self.names: dict[tuple[str, str], str] = {}
        self.defaults: dict[str, dict[str, str]] = {"graph": {}, "node": {}, "edge": {}}
        for key in root.all("key"):
            given = key.attributes
            name = given.get("yfiles.type") or given.get("attr.name") or key["id"]
            scope = given.get("for", "all")
            # Some tools use one id for a vertex attribute and an edge attribute.
            self.names[scope, key["id"]] = self.names["any", key["id"]] = name
            for default in key.all("default"):
                for tag, values in self.defaults.items():
                    if scope in (tag, "all") and (value := "".join(default.text)).strip():
                        values[name] = value

    def data(self, owner: _Element) -> dict[str, str]:
        values: dict[str, str] = {}
        for data in owner.all("data"):
            key = data["key"]
            if (name := self.names.get((owner.tag, key), self.names.get(("any", key)))) is None:
                raise InputError(f"line {data.line}: no <key> has the id {quoted(key)}")
            value = "".join(data.text)
            if name in values and values[name] != value and _is_number(name):
                raise InputError(f"line {data.line}: {quoted(name)} is given twice")
            values[name] = value
            for shape in data.children:  # yEd's drawing of the vertex
                for label in shape.all("NodeLabel")[:1]:
                    values.setdefault("label", "".join(label.text))
        return self.defaults.get(owner.tag, {}) | values


def _is_number(name: str) -> bool:
    return key_of(name) == "capacity" or is_called("length", name) or is_called("demand", name)


def _members(graph: _Element) -> Iterator[tuple[_Element, bool]]:
    """Nodes and edges, those of nested graphs too, and whether they are directed by default."""
    stack = [(graph, False)]
    while stack:
        element, directed = stack.pop()
        if element.tag in ("hyperedge", "locator"):
            raise InputError(f"line {element.line}: a <{element.tag}> has no meaning in a tree")
        if element.tag in ("node", "edge"):
            yield element, directed
        elif element.tag == "graph":
            directed = element.attributes.get("edgedefault") == "directed"
        else:
            continue
        stack += [(child, directed) for child in reversed(element.children)]


def read_graphml(text: str, options: Options) -> Instance:
    root = _parse(text)
    if root.tag != "graphml":
        raise InputError(not_read(XML_ROOTS.get(root.tag, f"XML with the root {quoted(root.tag)}")))
    if len(graphs := root.all("graph")) != 1:
        raise InputError(f"expected one GraphML graph, found {len(graphs)}")
    keys, members = _Keys(root), list(_members(graphs[0]))
    warn_unused("file attributes", keys.data(root))
    edges = [element for element, _ in members if element.tag == "edge"]
    directed = all(
        element.attributes.get("directed", str(default)).lower() in ("true", "1")
        for element, default in members
        if element.tag == "edge"
    )
    nodes = _without_groups([e for e, _ in members if e.tag == "node"], edges, keys)
    edges = _by_vertex(edges, nodes, directed)
    outer = set(map(id, graphs[0].children))

    def places(elements: list[_Element]) -> list[str]:
        return [f"line {e.line}" + ", in a nested graph" * (id(e) not in outer) for e in elements]

    return from_attributes(
        keys.data(graphs[0]),
        [(node["id"], keys.data(node)) for node in nodes],
        [(edge["source"], edge["target"], keys.data(edge)) for edge in edges],
        options,
        directed=directed,
        places=(places(nodes), places(edges)),
    )


def _without_groups(nodes: list[_Element], edges: list[_Element], keys: _Keys) -> list[_Element]:
    """A box around other nodes is no vertex, unless it has an edge or a demand of its own."""
    ends = {edge[end] for edge in edges for end in ("source", "target")}

    def is_group(node: _Element) -> bool:
        return (
            bool(node.all("graph"))
            and node["id"] not in ends
            and not any(
                is_called("demand", name) and value.strip("0. \n") and value != default.get(name)
                for name, value in keys.data(node).items()
            )
        )

    default = keys.defaults["node"]
    if groups := [node["id"] for node in nodes if is_group(node)]:
        warn(f"{len(groups)} group(s) are read as the nodes in them, from {quoted(groups[0])}")
    return [node for node in nodes if not is_group(node)]


def _by_vertex(edges: list[_Element], nodes: list[_Element], directed: bool) -> list[_Element]:
    """In the order in which networkx lists them, so that a file and its graph give one instance."""
    position = {node["id"]: v for v, node in enumerate(nodes)}
    first: dict[tuple[int, ...], int] = {}

    def rank(edge: _Element) -> tuple[int, int]:
        ends = [position.get(edge[end], -1) for end in ("source", "target")]
        pair = tuple(ends if directed else sorted(ends))
        return pair[0], first.setdefault(pair, len(first))

    return sorted(edges, key=rank)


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
