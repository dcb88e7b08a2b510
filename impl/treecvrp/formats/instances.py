"""Which reader or writer a file needs."""

import re
from collections.abc import Callable, Iterable
from pathlib import PurePath

from treecvrp.errors import InputError, quoted
from treecvrp.files import Source, blaming, write_atomically
from treecvrp.formats.dimacs import read_dimacs, write_dimacs
from treecvrp.formats.documents import read_json, write_json
from treecvrp.formats.graph import rerooted
from treecvrp.formats.graphml import read_graphml, write_graphml
from treecvrp.formats.networks import write_node_link
from treecvrp.formats.newick import read_newick, write_newick
from treecvrp.formats.numbering import write_numbers
from treecvrp.formats.options import Options, require_choice
from treecvrp.formats.routes import ROUTES
from treecvrp.formats.tables import read_csv, with_demands, write_csv
from treecvrp.formats.text import read_text
from treecvrp.formats.vrplib_text import read_vrplib, write_vrplib
from treecvrp.instance import Instance

READERS: dict[str, Callable[[str, Options], Instance]] = {
    "csv": read_csv,
    "json": read_json,
    "node-link": read_json,
    "graphml": read_graphml,
    "newick": read_newick,
    "vrplib": read_vrplib,
    "dimacs": read_dimacs,
}
WRITERS: dict[str, Callable[[Instance], Iterable[str]]] = {
    "csv": write_csv,
    "json": write_json,
    "node-link": write_node_link,
    "graphml": write_graphml,
    "newick": write_newick,
    "vrplib": write_vrplib,
    "dimacs": write_dimacs,
    "numbers": write_numbers,
}
_SUFFIXES = {
    ".csv": "csv",
    ".json": "json",
    ".graphml": "graphml",
    ".vrp": "vrplib",
    **dict.fromkeys([".nwk", ".newick", ".tre"], "newick"),
    **dict.fromkeys([".sd", ".cri", ".dimacs"], "dimacs"),
}
_OPENINGS = {
    "json": r"\{|\[\s*[{\[\]]",
    "graphml": r"<",
    "newick": r"\(|\[&",
    "vrplib": r"(?s:.*\n)?[ \t]*DIMENSION\s*:",
    "dimacs": r"\d+[ \t]+[\d.]+[ \t]*[\r\n]",
}


def read(
    source: Source,
    capacity: object = None,
    *,
    format: str | None = None,
    depot: object = None,
    demands: Source | None = None,
    demand: object = None,
    tree: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Instance:
    """Read an instance in any format; `-` is standard input. Raises InputError.

    `capacity` and `depot` override the file's. So do `demands`, a table of node and demand, and
    `demand`, an amount for every leaf. `tree="mst"` takes a minimum spanning tree of what is not
    a tree. `format`, `encoding` and `decimal` ("point" or "comma") settle what a file leaves open.
    """
    require_choice("--from", format, READERS)
    options = Options(capacity, depot, demands, demand, tree, encoding, decimal)
    with blaming(source):
        text = read_text(source, encoding)
        instance = READERS[format or _format_of(source, text)](text, options)
        if depot is not None and str(depot) != instance.ids[0]:
            instance = rerooted(instance, str(depot))
    return with_demands(instance, options) if options.gives_demands else instance


def _format_of(source: Source, text: str) -> str:
    head = text[:4000].lstrip()
    named = _SUFFIXES.get(PurePath(source).suffix.lower())
    if named and not head.startswith("{"):
        return named
    for name, opening in _OPENINGS.items():
        if re.match(opening, head):
            return name
    if ROUTES.match(head):
        raise InputError("this is a solution, not an instance")
    return "csv"


def instance_format(target: Source) -> str:
    suffix = PurePath(target).suffix.lower()
    if suffix not in _SUFFIXES:
        raise InputError(
            f"the name {quoted(target)} does not tell the format; pass --to with one of "
            + ", ".join(WRITERS)
        )
    return _SUFFIXES[suffix]


def write(instance: Instance, target: Source, format: str | None = None) -> None:
    """Write an instance, by default in the format that the target's extension names."""
    require_choice("--to", format, WRITERS)
    write_atomically(target, WRITERS[format or instance_format(target)](instance))
