"""Instances as JSON: our own document, or networkx's node-link form."""

from typing import Any

from treecvrp.errors import InputError, quoted
from treecvrp.formats.attributes import facts_in, notes_in
from treecvrp.formats.fields import COLUMNS, pick
from treecvrp.formats.foreign import not_read
from treecvrp.formats.json_text import dumps, loads
from treecvrp.formats.networkx_graphs import from_node_link, objects_in
from treecvrp.formats.options import Options
from treecvrp.formats.rooting import rerooted
from treecvrp.instance import FORMAT, Instance

_NODE = {
    "id": ("id", *COLUMNS["node"]),
    **{field: COLUMNS[field] for field in ("parent", "length", "demand")},
}
_OTHER_FORMS = {
    "adjacency": "networkx's adjacency JSON",
    "children": "JSON with nested children",
    "elements": "Cytoscape JSON",
    "features": "GeoJSON",
    **dict.fromkeys(["columns", "schema", "parent"], "a data frame's JSON other than records"),
}


def read_json(text: str, options: Options) -> Instance:
    document = loads(text)
    if isinstance(document, list):  # a data frame's records
        document = {"nodes": document}
    if isinstance(document, dict) and "format" not in document:
        if {"edges", "links"} & {*document}:
            return from_node_link(document, options)
        for key, name in _OTHER_FORMS.items():
            if key in document and (key == "adjacency" or "nodes" not in document):
                raise InputError(not_read(name))
    return _own_document(document, options)


def instance_from_dict(document: Any, capacity: object = None) -> Instance:
    """The inverse of `Instance.to_dict`."""
    return _own_document(document, Options(capacity))


def _own_document(document: Any, options: Options) -> Instance:
    expected = f'expected a {FORMAT} document with a list of "nodes"'
    if not isinstance(document, dict):
        raise InputError(expected)
    if "tours" in document and "nodes" not in document:
        raise InputError("this is a solution, not an instance")
    if document.get("format", FORMAT) != FORMAT:
        raise InputError(f"the format is {quoted(document['format'])}; {expected}")
    facts = facts_in(document, ["nodes", "capacity"], "keys", options, ["format"])
    nodes = objects_in(facts, "nodes")
    ids, parents, lengths, demands = pick(
        nodes, _NODE, "node keys", replaced=options.replaced
    ).values()
    if len(ids) > 1 and parents.count(None) == len(ids) and not any("parent" in n for n in nodes):
        raise InputError('no node has a "parent", and there are no "edges" or "links"')
    instance = Instance.from_columns(
        ids,
        parents,
        lengths,
        [0] * len(ids) if options.gives_demands else demands,
        options.capacity_or(facts["capacity"]),
        lambda i: f"node {i + 1}",
    )
    return rerooted(instance.with_notes(notes_in(facts)), options.depot)


def write_json(instance: Instance) -> list[str]:
    return [dumps(instance.to_dict()), "\n"]
