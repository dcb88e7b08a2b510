"""Instances and solutions in files."""

import csv
import io
from typing import Any

from treecvrp.errors import InputError
from treecvrp.files import Source, blaming, read_bytes, write_atomically
from treecvrp.formats.json_text import dumps, loads
from treecvrp.instance import FORMAT, Instance
from treecvrp.solution import Solution


def _text(source: Source) -> str:
    try:
        text = read_bytes(source).decode("utf-8-sig")
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start}: the text is not UTF-8") from None
    if not text.strip():
        raise InputError("the file is empty")
    return text


def read(source: Source, capacity: object = None) -> Instance:
    """Read a CSV or JSON instance. `capacity` overrides the file's."""
    with blaming(source):
        text = _text(source)
        if text.lstrip().startswith("{"):
            return instance_from_dict(loads(text), capacity)
        rows = list(csv.reader(io.StringIO(text, newline="")))
        if rows[0] != ["node", "parent", "length", "demand"]:
            raise InputError("line 1: expected the header node,parent,length,demand")
        for line, row in enumerate(rows, 1):
            if len(row) != 4:
                raise InputError(f"line {line}: expected 4 fields")
        ids, parents, lengths, demands = (column[1:] for column in zip(*rows, strict=True))
        return Instance.from_columns(
            ids, parents, lengths, demands, capacity, lambda i: f"line {i + 2}"
        )


def instance_from_dict(document: Any, capacity: object = None) -> Instance:
    """The inverse of `Instance.to_dict`."""
    nodes = document.get("nodes")
    if document.get("format", FORMAT) != FORMAT or not isinstance(nodes, list):
        raise InputError(f'expected a {FORMAT} document with a list of "nodes"')
    if not all(isinstance(node, dict) for node in nodes):
        raise InputError("every node must be an object")
    ids, parents, lengths, demands = (
        [node.get(key) for node in nodes] for key in ("id", "parent", "length", "demand")
    )
    capacity = document.get("capacity") if capacity is None else capacity
    return Instance.from_columns(
        ids, parents, lengths, demands, capacity, lambda i: f"node {i + 1}"
    )


def read_solution(source: Source, instance: Instance) -> Any:
    """A solution document, for `check`."""
    with blaming(source):
        return loads(_text(source))


def write_solution(solution: Solution, target: Source) -> None:
    write_atomically(target, dumps(solution.to_dict()) + "\n")
