"""Newick and NEXUS. DendroPy splits the text; its tree builder recurses and reads floats."""

import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from treecvrp.decimals import parse, plain
from treecvrp.errors import InputError, quoted, warn
from treecvrp.formats.fields import demand_names, is_called, key_of, pick, spelled, warn_unused
from treecvrp.formats.options import NO_DEMANDS, Options, library
from treecvrp.formats.rooting import rerooted
from treecvrp.instance import Instance

# A bare value takes in what continues a number, so that "1,5" is refused and not read as 1.
_ANNOTATION = re.compile(
    r"""([^=,:;|&]{1,80})=\s*"""
    r"""(?:"([^"]*)"|'([^']*)'|(\{[^{}]*\}|[^,:;|\s]*(?:[,;| ]\d[\d.]*(?![^,:;|=\s]*\s*=))*))"""
)
COUNT_LINE = re.compile(r"\s*\d+(?:[ \t]+\d+)?[ \t]*(?=\r?\n\s*\()")
"""PAML and PHYLIP count the leaves and the trees, above the first."""


class _Token(NamedTuple):
    text: str
    is_mark: bool
    comments: list[str]
    place: str


@dataclass(slots=True)
class _Node:
    parent: int
    place: str
    is_leaf: bool = True
    label: str | None = None
    length: str | None = None
    annotations: dict[str, str] = field(default_factory=dict)


def read_newick(text: str, options: Options) -> Instance:
    if counts := COUNT_LINE.match(text):
        warn(f"skipped the counts above the tree: {quoted(counts[0].strip())}")
        text = re.sub(r"\d", " ", counts[0]) + text[counts.end() :]
    nodes = _nexus(text, options) if text.lstrip()[:6].upper() == "#NEXUS" else _newick(text)
    wanted = demand_names(options.gives_demands)
    found = pick([n.annotations for n in nodes], {**wanted, **spelled("capacity")}, "annotations")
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


def _tokens(text: str, marks: set[str]) -> Iterator[_Token]:
    """Each with the comments met on the way. The caller may change `marks` between tokens."""
    module = library("dendropy.dataio.nexusprocessing")
    tokens = module.NexusTokenizer(io.StringIO(text), preserve_unquoted_underscores=True)
    tokens.captured_delimiters = marks
    try:
        for token in tokens:
            place = f"line {tokens.token_line_num}, column {tokens.token_column_num}"
            is_mark = token in marks and not tokens.is_token_quoted
            yield _Token(token, is_mark, tokens.pull_captured_comments() or [], place)
    except tokens.TokenizerError:
        raise InputError(f"line {tokens.token_line_num}: a quote is never closed") from None
    except RecursionError:
        raise InputError(f"line {tokens.current_line_num}: too many comments in a row") from None


def _newick(text: str) -> list[_Node]:
    nodes = _parse(tokens := _tokens(text, set("(),:;")))
    for token in tokens:
        raise InputError(f"{token.place}: there is more after the ';'; keep one tree in the file")
    return nodes


def _nexus(text: str, options: Options) -> list[_Node]:
    """The one TREE command, with the names from TRANSLATE, or else from TAXLABELS."""
    marks = set("(),:;=")
    tokens = _tokens(re.sub("(?i)#NEXUS", " " * 6, text, count=1), marks)
    nodes: list[_Node] = []
    taxa: list[str] = []
    names: dict[str, str] = {}
    blocks = []

    outside: dict[str, str] = {}  # FigTree keeps a leaf's annotations in TAXLABELS

    def until(mark: str) -> Iterator[_Token]:
        for token in tokens:
            for comment in token.comments:
                for key, *_ in _ANNOTATION.findall(comment) if comment.startswith("&") else []:
                    outside.setdefault(key.strip(), token.place)
            if token.is_mark and token.text == mark:
                return
            yield token

    for first in tokens:
        command = first.text.lower()
        if command in ("tree", "utree"):
            if nodes:
                raise InputError(f"{first.place}: a second tree; keep one tree in the file")
            list(until("="))
            marks.remove("=")
            nodes = _parse(tokens)
            marks.add("=")
        elif command != ";":
            words = [token.text for token in until(";") if not token.is_mark]
            if command == "begin":
                blocks += [word for word in words if word.lower() not in ("taxa", "trees")]
            elif command == "taxlabels":
                taxa = words
            elif command == "translate":
                if len(words) % 2:
                    raise InputError(f"{first.place}: expected pairs of a number and a name")
                names = dict(zip(words[::2], words[1::2], strict=True))
    if not nodes:
        raise InputError("this NEXUS file has no tree")
    for key, place in outside.items():
        if is_called("demand", key) and not options.gives_demands:
            raise InputError(f"{place}: move this demand into the tree, or {NO_DEMANDS}")
    warn_unused("NEXUS blocks", blocks)
    warn_unused("annotations outside the tree", outside)
    names = {str(i): t for i, t in enumerate(taxa, 1)} | dict(zip(taxa, taxa, strict=True)) | names
    for node in nodes:
        if node.is_leaf and node.label in names:
            node.label = names[node.label]
    return nodes


def _annotate(node: _Node, comments: list[str], place: str) -> None:
    for comment in comments:
        pairs = _ANNOTATION.findall(comment) if "=" in comment else []
        if comment.lower().count("demand") > str(pairs).lower().count("demand"):
            node.annotations[f"[{comment}]"] = ""  # such as "demand:5", to be named as not used
        for key, *values in pairs:
            key, value = key.strip(), "".join(values)
            repeated = node.annotations.setdefault(key, value) != value
            if repeated and (is_called("demand", key) or key_of(key) == "capacity"):
                raise InputError(f"{place}: the {key} is given twice")


def _parse(tokens: Iterator[_Token]) -> list[_Node]:
    """One tree, up to its ';'."""
    nodes, at, after_colon = [_Node(-1, "the root")], 0, False
    for token, is_mark, comments, place in tokens:
        node = nodes[at]
        _annotate(node, comments, place)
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
            return nodes
        else:
            raise InputError(f"{place}: unexpected {quoted(token)}; check the parentheses")
    raise InputError("the tree does not end with ';'; is the file cut short?")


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
