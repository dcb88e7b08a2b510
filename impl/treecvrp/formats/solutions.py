"""Solutions in files: JSON, a table of deliveries, or lines of routes."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import PurePath
from typing import Any
from unicodedata import normalize

from treecvrp.decimals import exact, plain
from treecvrp.errors import InputError, quoted
from treecvrp.files import Source, blaming, write_atomically
from treecvrp.formats.claimed_cost import COST
from treecvrp.formats.delimited import (
    NoHeader,
    has_header,
    name_cell,
    read_table,
    table_lines,
    unguarded,
)
from treecvrp.formats.fields import pick, spelled
from treecvrp.formats.foreign import solution_kind
from treecvrp.formats.json_text import dumps, loads
from treecvrp.formats.numerals import with_points_leniently
from treecvrp.formats.options import DECIMALS, require_choice
from treecvrp.formats.route_lines import ROUTES
from treecvrp.formats.routes import read_routes, write_routes
from treecvrp.formats.sheets import Sheets
from treecvrp.formats.text import STRAY_BYTE, opened
from treecvrp.instance import Instance
from treecvrp.limits import MAX_RESULT_DIGITS
from treecvrp.solution import Solution

_COLUMNS = ("tour", "count", "node", "amount")
_TERMINAL_CODE = re.compile(r"\x1b\[[\d;?]*[A-Za-z]")
_STAMP = re.compile(r"\s*\[[\w:., -]+\] +\w")  # as in "[12:00] Started"


def read_solution(
    source: Source, instance: Instance, *, encoding: str | None = None, decimal: str | None = None
) -> Any:
    """A solution document, for `check`. The content tells the format.

    `encoding` and `decimal` are as for `read`. What `write_solution` wrote is read as written.
    """
    require_choice("--decimal", decimal, DECIMALS)
    with opened(source, encoding, instance.ids) as content:
        document = _document(content, instance, decimal)
        if isinstance(content, str) and not content.isascii() and STRAY_BYTE.search(content):
            for stop in _objects(_objects([document], "tours"), "deliveries"):
                if stray := STRAY_BYTE.search(str(stop.get("node"))):
                    raise InputError(f"an id has a lone surrogate, {quoted(stray[0])}")
        return document


def _document(content: str | Sheets, instance: Instance, decimal: str | None) -> Any:
    text = content if isinstance(content, str) else ""
    if text.startswith(",".join(_COLUMNS)):
        # As we write it, a point is a decimal point whatever the instance has.
        return _read_tours(text, instance, decimal if re.search(r'"[\d.]+,\d+"', text) else None)
    log = _TERMINAL_CODE.sub("", text)
    if labels := [route[1].strip() for route in ROUTES.finditer(log)]:
        if any(labels) or not has_header(text, _COLUMNS, optional=["count"]):
            return read_routes(log, instance, decimal)
    elif text.lstrip().startswith(("{", "[")) and not _STAMP.match(text):
        return _read_json(text)
    try:
        return _read_tours(content, instance, decimal)
    except NoHeader as error:
        if name := solution_kind(log):
            raise InputError(
                f"this looks like {name}, which is not read; write lines such as 'Route #1: 8 5 3'"
            ) from None
        # A cost with no routes. Other lines may be routes of a form that is not read.
        lines = [log] if any(instance.demand[1:]) else log.splitlines()
        if any(COST.fullmatch(line.strip()) for line in lines):
            return read_routes(log, instance, decimal)
        raise InputError(f"{error} (a solution may also be JSON, or lines of routes)") from None


def _objects(owners: list[Any], key: str) -> list[dict[str, Any]]:
    """The objects in each owner's list. What is malformed is left for `check` to name."""
    lists = (owner.get(key) for owner in owners if isinstance(owner, dict))
    return [x for items in lists if isinstance(items, list) for x in items if isinstance(x, dict)]


def _read_json(text: str) -> Any:
    document = loads(text)
    if not isinstance(document, dict):
        return document
    if "nodes" in document and "tours" not in document:
        raise InputError("this is an instance, not a solution")
    # Beside its guarantee, each of our methods writes facts of its own.
    quiet = list(document) if {"format", "method", "guarantee"} <= {*document} else ["format"]
    _respell([document], ("tours", "cost", "lower_bound", "capacity"), "keys", quiet)
    _respell(tours := _objects([document], "tours"), ("count", "deliveries"), "tour keys")
    _respell(_objects(tours, "deliveries"), ("node", "amount"), "delivery keys")
    return document


def _respell(
    owners: list[dict[str, Any]], fields: Sequence[str], what: str, quiet: Iterable[str] = ()
) -> None:
    # "cost (EUR)" is no claim about the cost in the instance's unit.
    for field, values in pick(owners, spelled(*fields), what, quiet, units=False).items():
        for owner, value in zip(owners, values, strict=True):
            if value is not None:
                owner[field] = value


def _read_tours(content: str | Sheets, instance: Instance, decimal: str | None) -> dict[str, Any]:
    table = read_table(content, _COLUMNS, optional=["count"])
    counts = (
        table.cells("count", "number") if "count" in table.columns else ["1"] * len(table.lines)
    )
    nodes, columns = table.cells("node", "id"), [table.cells("amount", "number"), counts]
    amounts, counts = with_points_leniently(columns, decimal, table.place, table.separator)
    tours: dict[str, dict[str, Any]] = {}
    for row, name in enumerate(table.names("tour")):
        place = table.place(row)
        if not name:
            raise InputError(f"{place}: the tour is missing")
        count = exact(counts[row], f"{place}: count", MAX_RESULT_DIGITS)
        tour = tours.setdefault(normalize("NFKC", name), {"count": count, "deliveries": []})
        if tour["count"] != count:
            raise InputError(f"{place}: tour {quoted(name)} has another count in an earlier row")
        cell = str(nodes[row])
        node = instance.id_of(
            unguarded(cell if unguarded(cell) in instance.index else cell.strip())
        )
        tour["deliveries"].append({"node": node, "amount": exact(amounts[row], f"{place}: amount")})
    return {"tours": list(tours.values())}


def _write_tours(document: Mapping[str, Any], _: Instance) -> Iterable[str]:
    rows = (
        (str(number), str(tour["count"]), name_cell(stop["node"]), plain(stop["amount"]))
        for number, tour in enumerate(document["tours"], 1)
        for stop in tour["deliveries"]
    )
    return table_lines(_COLUMNS, rows)


SOLUTION_WRITERS: dict[str, Callable[[Mapping[str, Any], Instance], Iterable[str]]] = {
    "json": lambda document, _: [dumps(document), "\n"],
    "csv": _write_tours,
    "routes": write_routes,
}


def solution_format(target: Source) -> str:
    suffix = PurePath(target).suffix.lower()
    return {".csv": "csv", ".sol": "routes", ".txt": "routes"}.get(suffix, "json")


def write_solution(solution: Solution, target: Source) -> None:
    """A table for .csv, routes for .sol and .txt, and JSON for any other name."""
    with blaming(target):
        text = SOLUTION_WRITERS[solution_format(target)](solution.to_dict(), solution.instance)
    write_atomically(target, text)
