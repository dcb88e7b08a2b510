"""VRPLIB instances.

The vrplib package finds the specifications and sections. Their numbers are read here, because it
makes floats of them and discards the node number that starts each row.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain

from treecvrp.errors import InputError, printable, quoted
from treecvrp.formats import complete
from treecvrp.formats.complete import Distances, whole_number
from treecvrp.formats.numbering import matrix_form
from treecvrp.formats.options import Options, library
from treecvrp.instance import Instance

_PROSE = re.compile(r"#|(NAME|COMMENT)\s*:", re.IGNORECASE)  # "EOF" in one would end the file
_UNDERSTOOD = {
    *("TYPE", "DIMENSION", "CAPACITY", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"),
    *("NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "DISPLAY_DATA_SECTION"),
    *("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DEMAND_SECTION", "DEPOT_SECTION"),
}
# The columns listed for row i of n. A triangle by columns is the other triangle by rows.
_LAYOUTS: dict[str, Callable[[int, int], range]] = {
    "FULL_MATRIX": lambda i, n: range(n),
    **dict.fromkeys(["LOWER_ROW", "UPPER_COL"], lambda i, n: range(i)),
    **dict.fromkeys(["UPPER_ROW", "LOWER_COL"], lambda i, n: range(i + 1, n)),
    **dict.fromkeys(["LOWER_DIAG_ROW", "UPPER_DIAG_COL"], lambda i, n: range(i + 1)),
    **dict.fromkeys(["UPPER_DIAG_ROW", "LOWER_DIAG_COL"], lambda i, n: range(i, n)),
}


class _Line(str):
    place: str


class _Parts(dict[str, list[_Line]]):
    """A section's lines, or a specification's value as one line, by keyword."""

    def __missing__(self, keyword: str) -> list[_Line]:
        raise InputError(f"{keyword} is missing")

    def value(self, keyword: str) -> str:
        return self[keyword][0].partition(":")[2].strip()


def read_vrplib(text: str, options: Options) -> Instance:
    complete.require_mst("VRPLIB", 0, options)
    parts = _parts(text)
    size = whole_number(parts.value("DIMENSION"), "DIMENSION")
    complete.require_mst("VRPLIB", size, options)
    if size == 0:
        raise InputError("DIMENSION is 0, so there is no depot")
    demands = _by_node(parts, "DEMAND_SECTION", size, 1)
    instance = complete.spanning_tree(
        _distances(parts, size),
        [line.split()[1] for line in demands],
        _depot(parts, size),
        options.capacity_or(parts.value("CAPACITY") if "CAPACITY" in parts else None),
        lambda i: demands[i].place,
    )
    if ignored := [keyword for keyword in parts if keyword not in _UNDERSTOOD]:
        note = f"not part of this problem, and ignored: {printable(', '.join(ignored))}"
        return replace(instance, notes=(*instance.notes, note))
    return instance


def _parts(text: str) -> _Parts:
    lines = []
    for number, row in enumerate(text.splitlines(), 1):
        if (line := _Line(row.strip())) and not _PROSE.match(line):
            line.place = f"line {number}"
            lines.append(line)
    group = library("vrplib.parse.parse_vrplib").group_specifications_and_sections
    try:
        specifications, sections = group(lines)
    except (ValueError, RuntimeError) as error:
        raise InputError(f"expected KEY : VALUE lines, then sections. {error}") from None
    parts = _Parts()
    for head, *body in [[line, line] for line in specifications] + sections:
        keyword = head.partition(":")[0].strip().upper()
        if keyword in parts:
            raise InputError(f"{head.place}: {quoted(keyword)} is repeated")
        if not body and not keyword.endswith("_SECTION"):
            raise InputError(f"{head.place}: {quoted(head)} is neither a value nor a section")
        parts[keyword] = body
    return parts


def _by_node(parts: _Parts, section: str, size: int, width: int) -> list[_Line]:
    """The section's lines in the order of their node numbers."""
    rows: dict[int, _Line] = {}
    for line in parts[section]:
        first, *values = line.split()
        node = whole_number(first, f"{line.place}: the node number")
        if len(values) != width:
            raise InputError(f"{line.place}: expected {width + 1} numbers in a row of {section}")
        if node in rows or not 1 <= node <= size:
            raise InputError(f"{line.place}: node {node} is repeated, or not from 1 to {size}")
        rows[node] = line
    if len(rows) < size:
        raise InputError(f"{section} has {len(rows)} rows, but DIMENSION is {size}")
    return [rows[node] for node in range(1, size + 1)]


def _depot(parts: _Parts, size: int) -> int:
    words = [word for line in parts.get("DEPOT_SECTION", []) for word in line.split()]
    depots = [whole_number(word, "the depot") for word in words if word != "-1"] or [1]
    if len(depots) > 1:
        raise InputError(f"DEPOT_SECTION lists {len(depots)} depots; there must be one")
    if not 1 <= depots[0] <= size:
        raise InputError(f"DEPOT_SECTION: node {depots[0]} is not from 1 to {size}")
    return depots[0] - 1


def _distances(parts: _Parts, size: int) -> Distances:
    kind = parts.value("EDGE_WEIGHT_TYPE")
    if kind in complete.ROUNDINGS:
        points = _by_node(parts, "NODE_COORD_SECTION", size, 2)
        coordinates = [word for line in points for word in line.split()[1:]]
        return complete.euclidean(coordinates, kind, lambda i: points[i // 2].place)
    if kind != "EXPLICIT":
        known = ", ".join([*complete.ROUNDINGS, "EXPLICIT"])
        raise InputError(f"EDGE_WEIGHT_TYPE {quoted(kind)} is not one of {known}")
    layout = parts.value("EDGE_WEIGHT_FORMAT")
    if layout not in _LAYOUTS:
        raise InputError(f"EDGE_WEIGHT_FORMAT {quoted(layout)} is not one of {', '.join(_LAYOUTS)}")
    words = [word for line in parts["EDGE_WEIGHT_SECTION"] for word in line.split()]
    columns = [_LAYOUTS[layout](i, size) for i in range(size)]
    if len(words) != (wanted := sum(map(len, columns))):
        raise InputError(f"EDGE_WEIGHT_SECTION has {len(words)} numbers; {layout} needs {wanted}")
    if layout != "FULL_MATRIX":
        listed, words = iter(words), ["0"] * (size * size)
        for i in range(size):
            for j in columns[i]:
                words[i * size + j] = words[j * size + i] = next(listed)
    return complete.explicit(
        words, size, lambda k: f"EDGE_WEIGHT_SECTION, nodes {k // size + 1} and {k % size + 1}"
    )


def write_vrplib(instance: Instance) -> Iterator[str]:
    capacity, demands, matrix = matrix_form(instance)
    head = (
        f"NAME : tree-n{len(demands)}\nCOMMENT : distances along a tree\nTYPE : CVRP\n"
        f"DIMENSION : {len(demands)}\nCAPACITY : {capacity}\nEDGE_WEIGHT_TYPE : EXPLICIT\n"
        "EDGE_WEIGHT_FORMAT : FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"
    )
    rows = (f"{node} {demand}\n" for node, demand in enumerate(demands, 1))
    return chain([head], matrix, ["DEMAND_SECTION\n"], rows, ["DEPOT_SECTION\n1\n-1\nEOF\n"])
