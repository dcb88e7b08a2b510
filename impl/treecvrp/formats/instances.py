"""Which reader or writer a file needs."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import PurePath

from treecvrp.errors import InputError, quoted
from treecvrp.files import Source, write_atomically
from treecvrp.formats.delimited import NoHeader
from treecvrp.formats.dimacs import read_dimacs, write_dimacs
from treecvrp.formats.documents import read_json, write_json
from treecvrp.formats.foreign import not_read, text_kind
from treecvrp.formats.graphml import read_graphml, write_graphml
from treecvrp.formats.networkx_graphs import write_node_link
from treecvrp.formats.newick import COUNT_LINE, read_newick, write_newick
from treecvrp.formats.numbering import write_numbers
from treecvrp.formats.numerals import option_number
from treecvrp.formats.options import Options, require_choice
from treecvrp.formats.route_lines import ROUTES
from treecvrp.formats.tabular_trees import is_table, read_csv, with_demands, write_csv
from treecvrp.formats.text import opened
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
    "newick": rf"\(|\[&|(?s:\[.*\]\s*\()|(?i:#NEXUS)|{COUNT_LINE.pattern}",
    "vrplib": r"(?s:.*[\r\n])?[ \t]*(?i:DIMENSION\s*:|(?:NODE_COORD|EDGE_WEIGHT|DEMAND)_SECTION\b)",
    "dimacs": r"\d+[ \t]+[\d.]+[ \t]*[\r\n]\s*(?:[-+\d.]|\Z)",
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
    """Read an instance in any format, or a data frame; `-` is standard input. Raises InputError.

    `capacity` and `depot` override the file's. So do `demands`, a table of node and demand, and
    `demand`, an amount for every leaf. `tree="mst"` takes a minimum spanning tree of what is not
    a tree. `format`, `encoding` and `decimal` ("point" or "comma") settle what a file leaves open.
    """
    require_choice("--from", format, READERS)
    options = Options(capacity, depot, demands, demand, tree, encoding, decimal)
    options = replace(
        options,
        capacity=option_number(capacity, decimal, "--capacity"),
        demand=option_number(demand, decimal, "--demand"),
    )
    with opened(source, encoding) as content:
        if isinstance(content, str):
            instance = _from_text(content, format or _format_of(source, content), options)
        elif format in (None, "csv"):
            instance = read_csv(content, options)
        else:
            raise InputError(f"this is a workbook or a data frame, not {format}")
    return with_demands(instance, options) if options.gives_demands else instance


def _from_text(text: str, format: str, options: Options) -> Instance:
    try:
        return READERS[format](text, options)
    except InputError as error:
        # A table that has its header is a table, whatever else it resembles.
        if (format != "csv" or isinstance(error, NoHeader)) and (name := text_kind(text)):
            raise InputError(not_read(name)) from None
        if isinstance(error, NoHeader) and ROUTES.search(text):
            raise InputError("this is a solution, not an instance") from None
        if (seen := _format_in(text)) in ("graphml", "newick", "vrplib") and seen != format:
            raise InputError(f"{error}. If the file is {seen}, pass --from {seen}") from None
        raise


def _format_of(source: Source, text: str) -> str:
    named = _SUFFIXES.get(PurePath(source).suffix.lower())
    return named if named and not re.match(r"\s*\{", text) else _format_in(text)


def _format_in(text: str) -> str:
    head = text[:100_000].lstrip()
    name = next((name for name, opening in _OPENINGS.items() if re.match(opening, head)), "csv")
    return "csv" if name in ("newick", "vrplib") and is_table(head) else name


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
