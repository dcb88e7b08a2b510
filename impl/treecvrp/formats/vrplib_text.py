"""VRPLIB and TSPLIB instances.

Not through the vrplib package, which makes floats of the numbers, discards the node number that
starts each row, wants all keys before the sections, and stops at any line that contains "EOF".
"""

import re
from collections.abc import Callable, Iterator
from itertools import chain

from treecvrp.errors import InputError, printable, quoted, warn
from treecvrp.formats import complete
from treecvrp.formats.complete import Distances, whole_number
from treecvrp.formats.fields import warn_unused
from treecvrp.formats.geo import geographical
from treecvrp.formats.numbering import matrix_form
from treecvrp.formats.options import NO_DEMANDS, Options
from treecvrp.formats.rooting import rerooted
from treecvrp.instance import Instance

_PROSE = ("NAME", "COMMENT")
_UNDERSTOOD = {
    *("TYPE", "DIMENSION", "CAPACITY", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"),
    *("NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "DISPLAY_DATA_SECTION"),
    *("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DEMAND_SECTION", "DEPOT_SECTION"),
}
_OUR_TYPES = ("", "VRP", "CVRP", "SDVRP", "SDCVRP")
# Each gives a keyword, which may have spaces, and the rest of the line.
_KNOWN = re.compile(rf"(?i)({'|'.join([*_PROSE, *sorted(_UNDERSTOOD)])})(?:\s*:|\s|$)\s*(.*)")
_SECTION = re.compile(
    r"((?:[A-Z]\w*[ /-])*(?i:\w+_SECTION(?: (?!EOF\b)[a-z(][\w()]*)*))(?:\s*:|\s|$)\s*(.*)"
)
_COLON = re.compile(r"([^\W\d][^:]*):\s*(.*)")
_ANY_COLON = re.compile(r"([^:]+):\s*(.*)")
_WORDS = re.compile(r"[A-Z]{4}")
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

    def __init__(self) -> None:
        self.places: dict[str, str] = {}

    def __missing__(self, keyword: str) -> list[_Line]:
        raise InputError(f"{keyword} is missing")

    def place(self, keyword: str) -> str:
        return self.places.get(keyword, "")

    def value(self, keyword: str) -> str:
        return "".join(self[keyword])


def read_vrplib(text: str, options: Options) -> Instance:
    parts = _parts(text)
    size = whole_number(parts.value("DIMENSION"), f"{parts.place('DIMENSION')}: DIMENSION")
    complete.require_mst("VRPLIB", size, options)
    if size == 0:
        raise InputError(f"{parts.place('DIMENSION')}: DIMENSION is 0, so there is no depot")
    if options.gives_demands:
        rows = []
    elif "DEMAND_SECTION" in parts:
        rows = _by_node(parts, "DEMAND_SECTION", size, 1)
    else:
        raise InputError(f"there is no DEMAND_SECTION; {NO_DEMANDS}")
    instance = complete.spanning_tree(
        _distances(parts, size),
        [line.split()[1] for line in rows] or ["0"] * size,
        _depot(parts, size),
        options.capacity_or(parts.value("CAPACITY") if "CAPACITY" in parts else None),
        lambda i: rows[i].place if rows else f"node {i + 1}",
    )
    if (depot := instance.id_of(str(options.depot))) in instance.index:
        warn(f"ids count from 0, so --depot {depot} is the file's node {int(depot) + 1}")
    if options.demands is not None:
        warn("ids count from 0, so id 1 in --demands is the file's node 2")
    return rerooted(instance.with_notes((*instance.notes, *_notes(parts))), options.depot)


def _notes(parts: _Parts) -> Iterator[str]:
    if ignored := [keyword for keyword in parts if keyword not in _UNDERSTOOD]:
        yield f"not part of this problem, and ignored: {printable(', '.join(ignored))}"
    if (kind := "".join(parts.get("TYPE", []))).upper() not in _OUR_TYPES:
        yield (
            f"TYPE {quoted(kind)} is ignored: here every tour returns to the depot, "
            "and only the capacity limits it"
        )


def _parts(text: str) -> _Parts:
    """Keywords come in any order, and a section's numbers may start on its own line."""
    parts, keyword, continued = _Parts(), "", []
    swallowed: list[str] = []
    text = text.replace("\x1a", " ")  # DOS ends a file with it
    rows = ((number, row.strip()) for number, row in enumerate(text.splitlines(), 1))
    for number, row in rows:
        place = f"line {number}"
        if not row or row.startswith("#"):
            continue
        if row.upper() == "EOF":
            if after := next((number for number, row in rows if row), None):
                warn(f"skipped the text after EOF, from line {after}")
            break
        if head := _head(row, keyword):
            keyword, row = head[1].strip().upper(), head[2]
            if keyword in _PROSE:
                continue
            if keyword in parts:
                raise InputError(f"{place}: {quoted(keyword)} is repeated")
            parts[keyword], parts.places[keyword] = [], place
        elif keyword in _PROSE:
            continued.append(number)
            continue
        elif "_SECTION" not in keyword:
            raise InputError(f"{place}: {quoted(row)} is neither KEY : VALUE nor in a section")
        elif keyword not in _UNDERSTOOD and _WORDS.match(row):  # perhaps a misspelled keyword
            swallowed.append(f"{place}: {quoted(row)} is read as a row of {quoted(keyword)}")
        if "_SECTION" in keyword:
            row = row.removesuffix("EOF").rstrip()
        if row:
            parts[keyword].append(line := _Line(row))
            line.place = place
    if swallowed:
        warn(f"{swallowed[0]}, which is ignored")
    if continued:
        warn(f"{len(continued)} line(s) are read as more of a comment, from line {continued[0]}")
    return parts


def _head(row: str, previous: str) -> re.Match[str] | None:
    """The keyword that starts this line, if one does."""
    known = _KNOWN.fullmatch(row)
    if known and previous in _PROSE and known[1].isalpha() and not known[1].isupper():
        known = known if known[2][:1].isdigit() else None  # a wrapped comment: "type of fleet"
    if known and known[1].upper() in _PROSE:
        return known
    # Only outside a section and a comment is "2 : 5" sure to be a key with its value.
    colon = _COLON if "_SECTION" in previous or previous in _PROSE else _ANY_COLON
    return colon.fullmatch(row) or _SECTION.fullmatch(row) or known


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
        raise InputError(
            f"{parts.place(section)}: {section} has {len(rows)} rows, but DIMENSION is {size}"
        )
    return [rows[node] for node in range(1, size + 1)]


def _depot(parts: _Parts, size: int) -> int:
    words = [word for line in parts.get("DEPOT_SECTION", []) for word in line.split()]
    where = f"{parts.place('DEPOT_SECTION')}: DEPOT_SECTION"
    depots = [whole_number(word, f"{where}: the depot") for word in words if word != "-1"] or [1]
    if len(depots) > 1:
        raise InputError(f"{where} lists {len(depots)} depots; there must be one")
    if not 1 <= depots[0] <= size:
        raise InputError(f"{where}: node {depots[0]} is not from 1 to {size}")
    return depots[0] - 1


def _choice(parts: _Parts, keyword: str, known: list[str]) -> str:
    if (value := parts.value(keyword).upper()) not in known:
        cause = f"{keyword} {quoted(value)} is not one of {', '.join(known)}"
        raise InputError(f"{parts.place(keyword)}: {cause}")
    return value


def _distances(parts: _Parts, size: int) -> Distances:
    kind = _choice(parts, "EDGE_WEIGHT_TYPE", [*complete.ROUNDINGS, "GEO", "EXPLICIT"])
    spare = "NODE_COORD_SECTION" if kind == "EXPLICIT" else "EDGE_WEIGHT_SECTION"
    warn_unused("sections", [name for name in (spare, "DISPLAY_DATA_SECTION") if name in parts])
    if kind != "EXPLICIT":
        points = _by_node(parts, "NODE_COORD_SECTION", size, 2)
        coordinates = [word for line in points for word in line.split()[1:]]
        if kind == "GEO":
            return geographical(coordinates, lambda i: points[i // 2].place)
        return complete.euclidean(coordinates, kind, lambda i: points[i // 2].place)
    layout = _choice(parts, "EDGE_WEIGHT_FORMAT", list(_LAYOUTS))
    words = [word for line in parts["EDGE_WEIGHT_SECTION"] for word in line.split()]
    columns = [_LAYOUTS[layout](i, size) for i in range(size)]
    if len(words) != (wanted := sum(map(len, columns))):
        where = f"{parts.place('EDGE_WEIGHT_SECTION')}: EDGE_WEIGHT_SECTION"
        raise InputError(f"{where} has {len(words)} numbers; {layout} needs {wanted}")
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
