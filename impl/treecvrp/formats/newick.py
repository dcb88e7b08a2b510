"""Instances as Newick trees, alone or in NEXUS."""

import re
from collections import Counter
from collections.abc import Iterator

from treecvrp.decimals import parse, plain
from treecvrp.errors import InputError, quoted, warn
from treecvrp.formats.fields import COLUMNS, pick, spelled
from treecvrp.formats.newick_syntax import Node, parse_tree, tokens_in
from treecvrp.formats.nexus import nexus_tree
from treecvrp.formats.options import NO_DEMANDS, Options
from treecvrp.formats.rooting import rerooted
from treecvrp.instance import Instance

COUNT_LINE = re.compile(r"\s*\d+(?:[ \t]+\d+)?[ \t]*(?=\r?\n\s*\()")
"""PAML and PHYLIP count the leaves and the trees, above the first."""


def read_newick(text: str, options: Options) -> Instance:
    if counts := COUNT_LINE.match(text):
        warn(f"skipped the counts above the tree: {quoted(counts[0].strip())}")
        text = re.sub(r"\d", " ", counts[0]) + text[counts.end() :]
    nodes = nexus_tree(text, options) if text.lstrip()[:6].upper() == "#NEXUS" else _newick(text)
    wanted = {"demand": COLUMNS["demand"], **spelled("capacity")}
    found = pick([n.annotations for n in nodes], wanted, "annotations", replaced=options.replaced)
    demands, [capacity, *elsewhere] = found.values()
    if any(elsewhere):
        warn("a capacity is used only on the root")
    if not options.gives_demands and all(demand is None for demand in demands):
        raise InputError(f"the Newick tree has no demands; {NO_DEMANDS}")
    if (stem := nodes[0].length) is not None and parse(stem, "the root's length")[0]:
        warn(f"the root is the depot, so the branch of length {stem} above it is not used")
    ids = _ids(nodes)
    instance = Instance.from_columns(
        ids,
        ["", *(ids[node.parent] for node in nodes[1:])],
        ["0", *(node.length for node in nodes[1:])],
        ["0" if options.gives_demands else demand or "0" for demand in demands],
        options.capacity_or(capacity),
        lambda i: f"{nodes[i].place} ({quoted(ids[i])})",
    )
    return rerooted(instance, options.depot)


def _newick(text: str) -> list[Node]:
    nodes = parse_tree(tokens := tokens_in(text, set("(),:;"), {"'"}))
    for token in tokens:
        raise InputError(f"{token.place}: there is more after the ';'; keep one tree in the file")
    return nodes


def _ids(nodes: list[Node]) -> list[str]:
    """Labels, or n0, n1... by position where there is none or an inner one is not unique."""
    uses = Counter(node.label for node in nodes)
    ids, replaced = [], 0
    for i, node in enumerate(nodes):
        if node.label and (node.is_leaf or uses[node.label] == 1):
            ids.append(node.label)
            continue
        replaced += bool(node.label)
        name = f"n{i}"
        while name in uses:
            name += "_"
        ids.append(name)
    if replaced:
        warn(f"{replaced} inner labels repeat, as support values do; they are named by position")
    return ids


def write_newick(instance: Instance) -> Iterator[str]:
    def label(v: int) -> str:
        name = instance.ids[v]
        if not (name.isascii() and name.isalnum()):
            name = "'" + name.replace("'", "''") + "'"
        demand = plain(instance.user_amount(instance.demand[v]))
        if v == 0:
            capacity = plain(instance.user_amount(instance.capacity))
            return f"{name}[&demand={demand},capacity={capacity}];\n"
        length = plain(instance.user_length(instance.length[v]))
        return f"{name}[&demand={demand}]:{length}" if instance.demand[v] else f"{name}:{length}"

    parent = (*instance.parent, -1)
    for v in range(len(instance.ids)):
        if parent[v + 1] == v:
            yield "("
            continue
        yield label(v)
        done = v
        while parent[done] != parent[v + 1]:
            done = parent[done]
            yield ")" + label(done)
        if done:
            yield ","
