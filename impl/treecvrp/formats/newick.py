"""Newick. DendroPy splits the text; its tree builder recurses and reads floats, so ours is here."""

import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from treecvrp.decimals import parse, plain
from treecvrp.errors import InputError, quoted
from treecvrp.formats.options import NO_DEMANDS, Options, library, warn
from treecvrp.instance import Instance

_ANNOTATION = re.compile(r"[&,:](demand|capacity)=([^,:]*)")


@dataclass(slots=True)
class _Node:
    parent: int
    place: str
    is_leaf: bool = True
    label: str | None = None
    length: str | None = None
    demand: str | None = None
    capacity: str | None = None


def read_newick(text: str, options: Options) -> Instance:
    nodes = _parse(text)
    if not options.gives_demands and all(node.demand is None for node in nodes):
        raise InputError(f"the Newick tree has no demands; {NO_DEMANDS}")
    if (stem := nodes[0].length) is not None and parse(stem, "the root's length")[0]:
        warn(f"the root is the depot, so the branch of length {stem} above it is not used")
    ids = _ids(nodes)
    return Instance.from_columns(
        ids,
        ["", *(ids[node.parent] for node in nodes[1:])],
        ["0", *(node.length for node in nodes[1:])],
        ["0" if options.gives_demands else node.demand or "0" for node in nodes],
        options.capacity_or(nodes[0].capacity),
        lambda i: f"{nodes[i].place} ({quoted(ids[i])})",
    )


def _tokens(text: str) -> Iterator[tuple[str, bool, list[str], str]]:
    """Each token, whether it is punctuation, the comments met with it, and its place."""
    module = library("dendropy.dataio.nexusprocessing")
    tokens = module.NexusTokenizer(io.StringIO(text), preserve_unquoted_underscores=True)
    marks = tokens.captured_delimiters = set("(),:;")
    try:
        for token in tokens:
            place = f"line {tokens.token_line_num}, column {tokens.token_column_num}"
            is_mark = token in marks and not tokens.is_token_quoted
            yield token, is_mark, tokens.pull_captured_comments() or [], place
    except tokens.TokenizerError:
        raise InputError(f"line {tokens.token_line_num}: a quote is never closed") from None
    except RecursionError:
        raise InputError(f"line {tokens.current_line_num}: too many comments in a row") from None


def _parse(text: str) -> list[_Node]:
    nodes, at, after_colon, ended = [_Node(-1, "the root")], 0, False, False
    for token, is_mark, comments, place in _tokens(text):
        if ended:
            raise InputError(f"{place}: there is more after the ';'; keep one tree in the file")
        node = nodes[at]
        for comment in comments:
            for key, value in _ANNOTATION.findall(comment):
                setattr(node, key, value)
        bare = node.label is None and node.length is None
        if after_colon:
            if is_mark:
                raise InputError(f"{place}: expected a length after ':'")
            node.length, after_colon = token, False
        elif not is_mark and bare:
            node.label, node.place = token, place
        elif not is_mark:
            raise InputError(f"{place}: unexpected {quoted(token)}; quote a name that has spaces")
        elif token == ":" and node.length is None:
            after_colon = True
        elif token == "(" and bare and node.is_leaf:
            node.is_leaf = False
            nodes.append(_Node(at, place))
            at = len(nodes) - 1
        elif token == "," and at:
            nodes.append(_Node(node.parent, place))
            at = len(nodes) - 1
        elif token == ")" and at:
            at = node.parent
        elif token == ";" and not at:
            ended = True
        else:
            raise InputError(f"{place}: unexpected {quoted(token)}; check the parentheses")
    if not ended:
        raise InputError("the tree does not end with ';'; is the file cut short?")
    return nodes


def _ids(nodes: list[_Node]) -> list[str]:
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
