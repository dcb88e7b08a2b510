"""One pass over GraphML, which keeps a list of its nodes and of its edges, and no tree of XML."""

from array import array
from collections.abc import Sequence
from xml.etree.ElementTree import Element, TreeBuilder

from treecvrp.errors import InputError, quoted
from treecvrp.formats.foreign import XML_ROOTS, not_read
from treecvrp.formats.graphml_values import Keys, Values, required
from treecvrp.formats.xml_events import Events, Start

_STANDARD = {
    "graphml": (),
    "graph": ("id", "edgedefault"),
    "node": ("id",),
    "edge": ("id", "source", "target", "directed", "sourceport", "targetport"),
}
_TRUE = ("true", "1")
_HINTS = ("xml:", "xmlns", "xsi:", "parse.")

_Stray = tuple[str, str | Element, int]


def scanned(text: str) -> "Scan":
    scan = Scan(text)
    if scan.has_late_keys:
        scan = Scan(text, scan.declarations)
    if scan.graphs != 1:
        raise InputError(f"expected one GraphML graph, found {scan.graphs}")
    scan.keys.report()
    for tag, owners in ("graph", [scan.graph]), ("node", scan.nodes), ("edge", scan.edges):
        for name, default in scan.keys.defaults[tag].items():
            for values in owners:
                values.setdefault(name, default)
    return scan


class Scan:
    """Tags lose their namespace, of which GraphML has had several.

    `_start` and `_end` run for every element, so they take the usual ones by the shortest way.
    """

    def __init__(self, text: str, declarations: Sequence[tuple[Element, int]] = ()) -> None:
        self.keys, self.declarations, self.has_late_keys = Keys(), list(declarations), False
        for key, line in declarations:
            self.keys.declare(key, line)
        self.graphs, self.directed = 0, True
        self.graph: Values = {}
        self.ids: list[str] = []
        self.nodes: list[Values] = []
        self.boxes: list[int] = []
        """The nodes that have a graph inside."""
        self.tails: list[str] = []
        self.heads: list[str] = []
        self.edges: list[Values] = []
        self.node_lines, self.edge_lines = array("q"), array("q")
        """Negative in a nested graph."""
        self._has_keys = bool(declarations)
        self._open: list[tuple[str, Values, int]] = []
        """Each element's tag, values, and position among its kind."""
        self._strays: dict[int, list[_Stray]] = {}
        """By depth."""
        self._by_default: list[str] = []
        """Whether each open graph is directed."""
        self._names: dict[str, dict[str, str]] = {tag: {} for tag in _STANDARD}
        self._data: dict[str, str] | None = None
        """The attributes of the open <data>."""
        self._texts: list[str] = []
        self._loose: set[str] = set()
        """The texts outside any <data>, which are mostly indentation."""
        self._events = Events(text)
        self._events.send_to(self._start_root, self._end, self._texts.append)
        self._events.run()
        self.keys.unused["XML entities"] = self._events.skipped
        loose = {text.strip() for text in (*self._loose, *self._texts)} - {""}
        self.keys.unused["texts outside <data>"] = dict.fromkeys(sorted(loose))

    def _start_root(self, tag: str, attributes: dict[str, str]) -> None:
        if (tag := tag.rpartition(":")[2]) != "graphml":
            raise InputError(not_read(XML_ROOTS.get(tag, f"XML with the root {quoted(tag)}")))
        self._open.append((tag, {}, 0))
        self._note_strays(tag, attributes)
        self._resume()

    def _resume(self) -> None:
        self._events.send_to(self._start, self._end, self._texts.append)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._data is not None:
            self._collect("data", self._data)(tag, attributes)
            return
        self._loose.update(self._texts)
        self._texts.clear()
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        values: Values
        if tag == "data" and len(attributes) == 1 and "key" in attributes:
            self._data = attributes
        elif tag == "node" and self._by_default:
            line, values = self._events.line(), {}
            self.node_lines.append(line if len(self._open) == 2 else -line)
            self._open.append((tag, values, len(self.ids)))
            self.ids.append(attributes.get("id") or required(attributes, "id", tag, line))
            self.nodes.append(values)
            if len(attributes) > 1:
                self._note_strays(tag, attributes)
        elif tag == "edge" and self._by_default:
            line, values = self._events.line(), {}
            self.edge_lines.append(line if len(self._open) == 2 else -line)
            self._open.append((tag, values, 0))
            self.tails.append(attributes.get("source") or required(attributes, "source", tag, line))
            self.heads.append(attributes.get("target") or required(attributes, "target", tag, line))
            self.edges.append(values)
            if self.directed:
                self.directed = attributes.get("directed", self._by_default[-1]).lower() in _TRUE
            if len(attributes) > 2 + ("id" in attributes):
                self._note_strays(tag, attributes)
        elif tag == "graph":
            self._start_graph(attributes)
        elif tag in ("hyperedge", "locator") and self._by_default:
            raise InputError(f"line {self._events.line()}: a <{tag}> has no meaning in a tree")
        else:
            self._collect(tag, attributes)

    def _start_graph(self, attributes: dict[str, str]) -> None:
        owner, _, position = self._open[-1]
        self.graphs += owner == "graphml"
        if owner == "node":
            self.boxes.append(position)
        self._open.append(("graph", self.graph if owner == "graphml" else {}, 0))
        self._by_default.append(str(attributes.get("edgedefault") == "directed"))
        self._note_strays("graph", attributes)

    def _note_strays(self, tag: str, attributes: dict[str, str]) -> None:
        for name, value in attributes.items():
            if name not in _STANDARD[tag] and not name.startswith(_HINTS):
                self._add_stray(name.rpartition(":")[2], value, self._events.line())

    def _add_stray(self, name: str, value: str | Element, line: int) -> None:
        self._strays.setdefault(len(self._open), []).append((name, value, line))

    def _end(self, _: str) -> None:
        tag, values, _position = self._open[-1]
        if self._data is not None:
            key, self._data, value = self._data["key"], None, "".join(self._texts)
            self._texts.clear()
            if (name := self._names[tag].get(key)) is None:
                name = self._names[tag][key] = self.keys.name(tag, key, self._events.line())
            if name in values:
                self.keys.store(values, name, value, self._events.line())
            else:
                values[name] = value
            return
        if self._strays:
            for stray in self._strays.pop(len(self._open), ()):
                self.keys.store_stray(values, tag, *stray)
        self._open.pop()
        if tag == "graph":
            self._by_default.pop()
            if values is not self.graph:
                self.keys.unused["attributes of nested graphs"].update(dict.fromkeys(values))
        elif tag == "graphml":
            self.keys.unused["file attributes"].update(dict.fromkeys(values))

    def _collect(self, tag: str, attributes: dict[str, str]) -> Start:
        """Build the rest of this element, which is an unusual one. Gives the handler for that."""
        builder, line, depth = TreeBuilder(), self._events.line(), 0

        def start(tag: str, attributes: dict[str, str]) -> None:
            nonlocal depth
            builder.start(tag.rpartition(":")[2], attributes)
            depth += 1

        def end(tag: str) -> None:
            nonlocal depth
            element = builder.end(tag.rpartition(":")[2])
            if not (depth := depth - 1):
                self._take(element, line)
                self._resume()

        start(tag, attributes)
        builder.data("".join(self._texts))
        self._texts.clear()
        self._data = None
        self._events.send_to(start, end, builder.data)
        return start

    def _take(self, element: Element, line: int) -> None:
        owner, values, _ = self._open[-1]
        if element.tag == "data":
            self.keys.store_data(values, owner, element, line)
        elif element.tag != "key" or owner != "graphml":
            self._add_stray(element.tag, element, line)
        elif not self._has_keys:
            self.declarations.append((element, line))
            self.keys.declare(element, line)
            self.has_late_keys |= bool(self.graphs or values)
