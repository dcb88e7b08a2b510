"""Solutions in files: JSON, a table of deliveries, or lines of routes."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import PurePath
from typing import Any

from treecvrp.decimals import exact, plain
from treecvrp.errors import InputError, quoted
from treecvrp.files import Source, blaming, write_atomically
from treecvrp.formats.json_text import dumps, loads
from treecvrp.formats.routes import ROUTES, read_routes, write_routes
from treecvrp.formats.table import name_cell, read_table, table_lines, unguarded
from treecvrp.formats.text import read_text
from treecvrp.instance import Instance
from treecvrp.solution import Solution

_COLUMNS = ("tour", "count", "node", "amount")


def read_solution(source: Source, instance: Instance) -> Any:
    """A solution document, for `check`. The content tells the format."""
    with blaming(source):
        text = read_text(source)
        if text.lstrip().startswith(("{", "[")):
            return loads(text)
        if ROUTES.search(text[:2000]) and not text.startswith(",".join(_COLUMNS)):
            return read_routes(text, instance)
        return _read_tours(text, instance)


def _read_tours(text: str, instance: Instance) -> dict[str, Any]:
    try:
        table = read_table(text, _COLUMNS, optional=["count"])
    except InputError as error:
        raise InputError(f"{error} (a solution may also be JSON, or lines of routes)") from None
    [amounts] = table.numbers(["amount"], None)
    counts = table.columns.get("count", ["1"] * len(amounts))
    tours: dict[str, dict[str, Any]] = {}
    for row, name in enumerate(table.names("tour")):
        place = table.place(row)
        if not name:
            raise InputError(f"{place}: the tour is missing")
        count = exact(counts[row], f"{place}: count")
        tour = tours.setdefault(name, {"count": count, "deliveries": []})
        if tour["count"] != count:
            raise InputError(f"{place}: tour {quoted(name)} has another count in an earlier row")
        cell = table.columns["node"][row]
        node = unguarded(cell if unguarded(cell) in instance.index else cell.strip())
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
