"""Instances as JSON: our own document, or networkx's node-link form."""

from dataclasses import replace
from typing import Any

from treecvrp.errors import InputError
from treecvrp.formats.json_text import dumps, loads
from treecvrp.formats.networks import from_node_link, notes_in, objects_in
from treecvrp.formats.options import Options
from treecvrp.instance import FORMAT, Instance


def read_json(text: str, options: Options) -> Instance:
    document = loads(text)
    if isinstance(document, dict) and "format" not in document and {"edges", "links"} & {*document}:
        return from_node_link(document, options)
    return _own_document(document, options)


def instance_from_dict(document: Any, capacity: object = None) -> Instance:
    """The inverse of `Instance.to_dict`."""
    return _own_document(document, Options(capacity))


def _own_document(document: Any, options: Options) -> Instance:
    if not isinstance(document, dict) or document.get("format", FORMAT) != FORMAT:
        raise InputError(f'expected a {FORMAT} document with a list of "nodes"')
    nodes = objects_in(document, "nodes")
    ids, parents, lengths, demands = (
        [node.get(key) for node in nodes] for key in ("id", "parent", "length", "demand")
    )
    instance = Instance.from_columns(
        ids,
        parents,
        lengths,
        [0] * len(ids) if options.gives_demands else demands,
        options.capacity_or(document.get("capacity")),
        lambda i: f"node {i + 1}",
    )
    return replace(instance, notes=notes_in(document))


def write_json(instance: Instance) -> list[str]:
    return [dumps(instance.to_dict()), "\n"]
