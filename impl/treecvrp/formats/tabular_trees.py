"""Instances as tables: one row per vertex, or one per edge; and a separate table of demands."""

import re
from collections.abc import Iterator
from itertools import compress
from operator import eq

from treecvrp.decimals import plain, scaled
from treecvrp.errors import InputError, quoted, warn
from treecvrp.files import Source
from treecvrp.formats.delimited import Table, has_header, name_cell, read_table, table_lines
from treecvrp.formats.options import NO_DEMANDS, Options
from treecvrp.formats.rooting import from_edges, is_tree, rerooted, without_return_edges
from treecvrp.formats.sheets import Sheets
from treecvrp.formats.text import opened
from treecvrp.ids import Spellings, composed, is_blank
from treecvrp.instance import Instance

_VERTICES = ("node", "parent", "length", "demand")
_EDGES = ("from", "to", "length")


def is_table(text: str) -> bool:
    return has_header(text, _VERTICES, _EDGES, optional=["demand"])


def read_csv(text: str | Sheets, options: Options) -> Instance:
    edges = _EDGES if options.gives_demands else (*_EDGES, "demand")
    table = read_table(text, _VERTICES, edges, optional=["demand"], spare=options.replaced)
    if options.gives_demands:
        [lengths] = table.numbers(["length"], options.decimal)
        demands = ["0"] * len(lengths)
    elif "demand" in table.columns:
        lengths, demands = table.numbers(["length", "demand"], options.decimal)
        demands = demands if all(demands) else [demand or "0" for demand in demands]
    else:
        raise InputError(f"the header has no demand column; add one, or {NO_DEMANDS}")
    if "from" in table.columns:
        return _edge_list(table, lengths, demands, options)
    ids, parents = table.names("node"), table.names("parent")
    instance = Instance.from_columns(ids, parents, lengths, demands, options.capacity, table.place)
    return rerooted(instance, options.depot)


def _edge_list(table: Table, lengths: list[str], amounts: list[str], options: Options) -> Instance:
    tails, heads = _ends(table.names("from"), table.names("to"), lengths, options)
    demands = dict.fromkeys(tails + heads, "0")
    if not options.gives_demands and heads:
        scaled(amounts, "demand", table.place)
        taken = {Spellings(demands)(str(options.depot))}
        for row, head in enumerate(heads):
            if head in taken:
                raise InputError(
                    f"{table.place(row)}: the demand column is for the far end of each edge, but "
                    f"the edges do not all lead away from the depot; turn them, or {NO_DEMANDS}"
                )
            taken.add(head)
        demands.update(zip(heads, amounts, strict=True))
        warn("each demand is read as that of the vertex which its edge leads to")
    edges = list(zip(tails, heads, lengths, strict=True))
    kept = without_return_edges(tails, heads, lengths, table.place)
    if len(kept) < 2 or 2 * len(kept) != len(edges):  # one repeated edge may be a slip
        return from_edges(demands, edges, options.depot, options, table.place)
    warn("every edge is listed in both directions, and counts once")
    edges = [edges[e] for e in kept]
    return from_edges(demands, edges, options.depot, options, lambda e: table.place(kept[e]))


def _ends(
    tails: list[str], heads: list[str], lengths: list[str], options: Options
) -> tuple[list[str], list[str]]:
    """Two spellings are one vertex, unless the edges form a tree only if they are two."""
    same = _same_spelling(tails, heads)
    if same == (tails, heads):
        return same
    written = {*tails, *heads}
    pairs = zip(tails + heads, same[0] + same[1], strict=True)
    twins = next(((old, new) for old, new in pairs if old != new and new in written), None)
    if twins and is_tree(tails, heads):
        # Where cycles are expected, only a distance between the two tells them apart.
        loops = compress(lengths, map(eq, *same))
        apart = not options.tree or any(length.strip("0.") for length in loops)
        both = " and ".join(map(quoted, twins))
        warn(f"{both} are read as {'two vertices' if apart else 'one vertex'}")
        if apart:
            return tails, heads
    return same


def _same_spelling(tails: list[str], heads: list[str]) -> tuple[list[str], list[str]]:
    """No column lists the ids, so a vertex is spelled as it is first."""
    # pandas may write one column as floats. Ids such as 1.0, 1.1 and 1.2 are left alone.
    if _all(r"[0-9]+\.0", tails) and _all(r"[0-9]+", heads):
        tails = [name.removesuffix(".0") for name in tails]
    elif _all(r"[0-9]+\.0", heads) and _all(r"[0-9]+", tails):
        heads = [name.removesuffix(".0") for name in heads]
    if "".join(tails + heads).isascii():
        return tails, heads
    first: dict[str, str] = {}
    pairs = [
        [first.setdefault(composed(name), name) for name in pair]
        for pair in zip(tails, heads, strict=True)
    ]
    return [tail for tail, _ in pairs], [head for _, head in pairs]


def _all(pattern: str, names: list[str]) -> bool:
    return all(map(re.compile(pattern).fullmatch, names))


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
    return Instance.from_rows(rows, capacity).with_notes(instance.notes)


def _demand_table(source: Source, instance: Instance, options: Options) -> dict[str, object]:
    with opened(source, options.encoding, instance.ids) as content:
        table = read_table(content, ("node", "demand"))
        names = list(map(instance.id_of, table.names("node")))
        [cells] = table.numbers(["demand"], options.decimal)
        amounts = [
            "0" if not cell or (name == instance.ids[0] and is_blank(cell)) else cell
            for name, cell in zip(names, cells, strict=True)
        ]
        if not amounts:
            raise InputError("the table has no rows")
        scaled(amounts, "demand", table.place)
        demands: dict[str, object] = {}
        for row, name in enumerate(names):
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
