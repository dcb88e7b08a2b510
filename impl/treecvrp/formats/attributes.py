"""From a graph whose vertices and edges have attributes to an instance, whatever held it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from operator import add
from typing import Any, NamedTuple

from treecvrp.decimals import scaled
from treecvrp.errors import InputError, printable, quoted, warn
from treecvrp.formats.fields import COLUMNS, key_of, pick, spelled, values_of
from treecvrp.formats.options import NO_DEMANDS, Options
from treecvrp.formats.rooting import Graph, rooted, without_return_edges
from treecvrp.formats.text import STRAY_BYTE
from treecvrp.ids import Spellings, is_nan
from treecvrp.instance import Instance, Place

Attributes = Mapping[str, Any]

_LABELS = ("name", "label")


class Vertices(NamedTuple):
    ids: list[str]
    data: Sequence[Attributes]
    place: Place | None = None
    """Where in a file each is."""


class Edges(NamedTuple):
    tails: list[str]
    heads: list[str]
    data: Sequence[Attributes]
    directed: bool
    place: Place | None = None


class Located(NamedTuple):
    """What `rooted` needs. It holds no attributes, which are most of a large file."""

    graph: Graph
    depot: object
    options: Options
    place: Place
    line: Place | None
    notes: tuple[str, ...]

    def instance(self) -> Instance:
        instance = rooted(self.graph, self.depot, self.options, self.place, self.line)
        return instance.with_notes(self.notes + instance.notes)


def located(
    attributes: Attributes, nodes: Vertices, edges: Edges, options: Options, by_vertex: bool = False
) -> Located:
    """`by_vertex` puts the edges in the order in which networkx would list them."""
    index = _index(nodes)
    facts = facts_in(attributes, ["depot", "capacity"], "graph attributes", options)
    depot = facts["depot"] if options.depot is None else options.depot
    ids, depot, label = _ids(nodes.ids, nodes.data, depot, stored=options.depot is None)
    demands, lengths = _demands(nodes.data, options, label), _lengths(edges.data)
    graph = Graph(ids, demands, *_ends(edges, index, ids), lengths)
    # Each edge's position as it was given.
    given: Sequence[int] = range(len(lengths))
    line = edges.place

    def place(e: int) -> str:
        return _edge_place(line, given[e], ids[graph.tails[e]], ids[graph.heads[e]])

    if by_vertex:
        graph = graph.with_edges(given := _by_vertex(graph, edges.directed))
    if edges.directed:
        kept = without_return_edges(graph.tails, graph.heads, graph.lengths, place)
        if len(kept) < len(given):
            graph, given = graph.with_edges(kept), [given[e] for e in kept]
    options = replace(options, capacity=options.capacity_or(facts["capacity"]))
    return Located(graph, depot, options, place, nodes.place, notes_in(facts))


def _edge_place(line: Place | None, e: int, tail: str, head: str) -> str:
    return (f"{line(e)}, " if line else "") + f"edge {quoted(tail)} - {quoted(head)}"


def _index(nodes: Vertices) -> dict[str, int]:
    index = dict(zip(nodes.ids, range(len(nodes.ids)), strict=True))
    if len(index) < len(nodes.ids):
        first: dict[str, int] = {}
        v = next(v for v, name in enumerate(nodes.ids) if first.setdefault(name, v) != v)
        line = f"{nodes.place(v)}: " if nodes.place else ""
        raise InputError(f"{line}id {quoted(nodes.ids[v])} is repeated")
    return index


def _ends(edges: Edges, index: dict[str, int], ids: list[str]) -> tuple[list[int], list[int]]:
    position = index.__getitem__
    try:
        return list(map(position, edges.tails)), list(map(position, edges.heads))
    except KeyError:
        known = Spellings(index)
    tails, heads = list(map(known, edges.tails)), list(map(known, edges.heads))
    for e, ends in enumerate(zip(tails, heads, strict=True)):
        if unknown := [name for name in ends if name not in index]:
            place = _edge_place(edges.place, e, *(ids[index[v]] if v in index else v for v in ends))
            raise InputError(f"{place}: it ends at {quoted(unknown[0])}, which is not a node")
    return list(map(position, tails)), list(map(position, heads))


def _by_vertex(graph: Graph, directed: bool) -> list[int]:
    """By their first vertex, with parallel edges together."""
    firsts = graph.tails if directed else list(map(min, graph.tails, graph.heads))
    order = list(range(len(firsts)))
    if len(order) >= len(graph.ids):  # with fewer, parallel edges leave a vertex unreached
        seen: dict[tuple[int, int], int] = {}
        ends = zip(firsts, map(add, graph.tails, graph.heads), strict=True)
        order.sort(key=[seen.setdefault(pair, e) for e, pair in enumerate(ends)].__getitem__)
    return sorted(order, key=firsts.__getitem__)


def _ids(
    ids: list[str], nodes: Sequence[Attributes], depot: object, stored: bool
) -> tuple[list[str], object, list[str]]:
    """The ids, the depot among them, and the attribute that they come from, if any.

    igraph and yEd make up ids, and keep what the user sees in an attribute. How the depot is
    called tells which of the two is meant. `stored` says that the file calls it so.
    """
    if depot is None:
        return ids, depot, []
    known = Spellings(ids)(str(depot))
    attributes = dict.fromkeys(chain.from_iterable(nodes))
    for key in (key for name in _LABELS for key in attributes if str(key).casefold() == name):
        labels = [str(data.get(key, "")).strip() for data in nodes]
        called = Spellings(set(labels))(str(depot))
        if not (owners := [name for name, x in zip(ids, labels, strict=True) if x == called]):
            continue
        by_igraph = key == "name" and ids == [f"n{v}" for v in range(len(ids))]
        if known in ids and (known in owners or not (stored and by_igraph)):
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


def _lengths(edges: Sequence[Attributes]) -> list[Any]:
    """One attribute for all edges: a weight must not stand in for one missing length.

    Unlike in a table, `weight`, so spelled, comes second: it is networkx's name for a length.
    """
    names = [name for name in dict.fromkeys(chain.from_iterable(edges)) if isinstance(name, str)]
    tiers = ["length", *["weight"] * ("weight" in names), "distance", *COLUMNS["length"][1:]]
    plain = [name for name in ("length", "weight", "distance") if name in names]
    rivals = [name for name in names if key_of(name) == "length"]
    if rivals and plain and plain[0] != "length":
        try:
            scaled(values_of("length", rivals, edges), "length", str)
        except InputError:
            unfit = " or ".join(map(quoted, rivals))
            warn(f"the length is taken from {quoted(plain[0])}: {unfit} is not one number per edge")
            del tiers[0]
    return pick(edges, {"length": tiers}, "edge attributes")["length"]


def _demands(nodes: Sequence[Attributes], options: Options, used: list[str]) -> list[Any]:
    wanted = {"demand": COLUMNS["demand"]}
    demands = pick(nodes, wanted, "vertex attributes", used, replaced=options.replaced)["demand"]
    if options.gives_demands:
        return [0] * len(nodes)
    # igraph gives every vertex every attribute, and writes NaN where there is no value.
    demands = [float("nan") if str(d).strip().lower() in ("nan", "na") else d for d in demands]
    if all(demand is None or is_nan(demand) for demand in demands):
        raise InputError(f'no vertex has a "demand" attribute; add them, or {NO_DEMANDS}')
    return ["0" if demand is None or str(demand).strip() == "" else demand for demand in demands]


def facts_in(
    owner: Attributes, fields: Sequence[str], what: str, options: Options, quiet: Iterable[str] = ()
) -> dict[str, Any]:
    """These fields and the notes. Another spelling of those counts only if it is clear."""
    alike = [value for name, value in owner.items() if key_of(str(name)) == "notes"]
    if "notes" in owner or (len(alike) == 1 and _is_notes(alike[0])):
        fields = [*fields, "notes"]
    found = pick([owner], spelled(*fields), what, quiet, replaced=options.replaced)
    return {field: value for field, [value] in found.items()}


def _is_notes(value: object) -> bool:
    return all(isinstance(note, str) for note in (value if isinstance(value, list) else [value]))


def notes_in(attributes: Attributes) -> tuple[str, ...]:
    notes = attributes.get("notes") or []
    notes = notes.splitlines() if isinstance(notes, str) else notes
    if not _is_notes(notes):
        raise InputError('"notes" must be a list of texts')
    if stray := STRAY_BYTE.search("".join(notes)):
        raise InputError(f"a note has a lone surrogate, {quoted(stray[0])}")
    return tuple(map(printable, notes))
