"""Instances as tables: one row per vertex, or one per edge; and a separate table of demands."""

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace

from treecvrp.decimals import plain, scaled
from treecvrp.errors import InputError, quoted
from treecvrp.files import Source, blaming
from treecvrp.formats.graph import from_edges
from treecvrp.formats.options import NO_DEMANDS, Options, warn
from treecvrp.formats.table import Table, name_cell, read_table, table_lines
from treecvrp.formats.text import read_text
from treecvrp.instance import Instance

_VERTICES = ("node", "parent", "length", "demand")
_EDGES = ("from", "to", "length")
_NULLS = {"na", "n/a", "nan", "null", "none", "-", "-1"}


def read_csv(text: str, options: Options) -> Instance:
    table = read_table(text, _VERTICES, _EDGES, optional=["demand"])
    if "from" in table.columns:
        return _edge_list(table, options)
    ids = table.names("node")
    if options.gives_demands:
        [lengths], demands = table.numbers(["length"], options.decimal), ["0"] * len(ids)
    elif "demand" in table.columns:
        lengths, demands = table.numbers(["length", "demand"], options.decimal)
    else:
        raise InputError(f"the header has no demand column; add one, or {NO_DEMANDS}")
    parents = _respelled(table.names("parent"), ids)
    if "" not in parents:
        _blank_null_parent(table, ids, parents, lengths)
    demands = demands if all(demands) else [demand or "0" for demand in demands]
    return Instance.from_columns(ids, parents, lengths, demands, options.capacity, table.place)


def _blank_null_parent(
    table: Table, ids: list[str], parents: list[str], lengths: list[str]
) -> None:
    """R and databases write a word for an empty cell. It is one only if no vertex is so named."""
    rows = [row for row, parent in enumerate(parents) if parent.lower() in _NULLS]
    known = set(ids)
    if len(rows := [row for row in rows if parents[row] not in known]) == 1:
        [row] = rows
        warn(f"{table.place(row)}: the parent {quoted(parents[row])} is read as none")
        if lengths[row] == parents[row] != "-1":
            lengths[row] = ""
        parents[row] = ""


def _respelled(references: list[str], ids: Sequence[str]) -> list[str]:
    """An accent may be stored with its letter or after it; both name the same vertex."""
    if "".join(references).isascii():
        return references
    known = set(ids)
    spelling = {unicodedata.normalize("NFC", name): name for name in ids}
    return [
        name if name in known else spelling.get(unicodedata.normalize("NFC", name), name)
        for name in references
    ]


def _edge_list(table: Table, options: Options) -> Instance:
    if not options.gives_demands:
        raise InputError(f"an edge list has no demands; {NO_DEMANDS}")
    tails, heads = table.names("from"), table.names("to")
    [lengths] = table.numbers(["length"], options.decimal)
    edges = list(zip(tails, heads, lengths, strict=True))
    return from_edges(dict.fromkeys(tails + heads, 0), edges, options.depot, options, table.place)


def with_demands(instance: Instance, options: Options) -> Instance:
    """Replace every demand as --demands or --demand says."""
    demands: dict[str, object]
    if options.demands is not None:
        demands = _demand_table(options.demands, instance, options)
    else:
        scaled([options.demand], "demand", lambda _: "--demand")
        inner = {0, *instance.parent}
        demands = {name: options.demand for v, name in enumerate(instance.ids) if v not in inner}
    rows = [(v, parent, length, demands.get(v, 0)) for v, parent, length, _ in instance.rows()]
    capacity = instance.user_amount(instance.capacity)
    return replace(Instance.from_rows(rows, capacity), notes=instance.notes)


def _demand_table(source: Source, instance: Instance, options: Options) -> dict[str, object]:
    with blaming(source):
        table = read_table(read_text(source, options.encoding), ("node", "demand"))
        amounts = [cell or "0" for cell in table.numbers(["demand"], options.decimal)[0]]
        if not amounts:
            raise InputError("the table has no rows")
        scaled(amounts, "demand", table.place)
        demands: dict[str, object] = {}
        for row, name in enumerate(_respelled(table.names("node"), instance.ids)):
            if name in demands or name not in instance.index:
                cause = "is repeated" if name in demands else "is not in the tree"
                raise InputError(f"{table.place(row)}: id {quoted(name)} {cause}")
            demands[name] = amounts[row]
        return demands


def write_csv(instance: Instance) -> Iterator[str]:
    for name in instance.ids:
        if name != name.rstrip():
            raise InputError(f"a table would lose the space that ends id {quoted(name)}; use JSON")
    capacity = plain(instance.user_amount(instance.capacity))
    warn(f"a table does not hold the capacity; read it with --capacity {capacity}")
    rows = (
        (name_cell(name), name_cell(parent or ""), plain(length), plain(demand))
        for name, parent, length, demand in instance.rows()
    )
    return table_lines(_VERTICES, rows)
