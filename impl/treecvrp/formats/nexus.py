"""The one tree in a NEXUS file, with the names from TRANSLATE, or else from TAXLABELS."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from treecvrp.errors import InputError, quoted, warn
from treecvrp.formats.fields import is_called, warn_unused
from treecvrp.formats.newick_syntax import ANNOTATION, Node, Token, parse_tree, tokens_in
from treecvrp.formats.options import NO_DEMANDS, Options

_QUOTE = "quote a name that has spaces or punctuation"


class _Taxa(NamedTuple):
    labels: list[str]
    doubt: str | None
    """Why a label's position may not be its number."""


def nexus_tree(text: str, options: Options) -> list[Node]:
    marks, quotes = set("(),:;="), {"'"}
    tokens = tokens_in(re.sub("(?i)#NEXUS", " " * 6, text, count=1), marks, quotes)
    nodes: list[Node] = []
    taxa, count, past_tree = _Taxa([], None), None, False
    translation: dict[str, str] = {}
    blocks = []
    outside: dict[str, str] = {}  # FigTree keeps a leaf's annotations in TAXLABELS

    def until(mark: str) -> Iterator[Token]:
        for token in tokens:
            for comment in token.comments:
                for key, *_ in ANNOTATION.findall(comment) if comment.startswith("&") else []:
                    outside.setdefault(key.strip(), token.place)
            if token.is_mark and token.text == mark:
                return
            yield token

    for first in tokens:
        command = first.text.lower()
        if command in ("tree", "utree", "taxlabels", "translate"):
            quotes.add('"')  # elsewhere, as in a matrix, one may stand alone
        if command in ("tree", "utree"):
            if nodes:
                raise InputError(f"{first.place}: a second tree; keep one tree in the file")
            list(until("="))
            marks.remove("=")
            nodes = parse_tree(tokens)
            marks.add("=")
        elif command != ";":
            rest = list(until(";"))
            if command == "begin":
                blocks += [t.text for t in rest if t.text.lower() not in ("taxa", "trees")]
                count, past_tree = None, bool(nodes)
            elif command == "dimensions":
                found = re.search(r"(?i)\bntax = 0*(\d+)", " ".join(t.text for t in rest))
                count = found[1] if found else None
            elif command == "taxlabels":
                taxa = _taxa(rest, count, taxa, first.place)
            elif command == "translate" and not (past_tree and translation):
                translation = _translation(rest, first.place)
        quotes.discard('"')
    if not nodes:
        raise InputError("this NEXUS file has no tree")
    for key, place in outside.items():
        if is_called("demand", key) and not options.gives_demands:
            raise InputError(f"{place}: move this demand into the tree, or {NO_DEMANDS}")
    warn_unused("NEXUS blocks", blocks)
    warn_unused("annotations outside the tree", outside)
    _rename(nodes, taxa, translation)
    return nodes


def _taxa(tokens: list[Token], count: str | None, earlier: _Taxa, place: str) -> _Taxa:
    labels, doubt = [token.text for token in tokens if not token.is_mark], earlier.doubt
    marks = [token.text for token in tokens if token.is_mark and token.text != ","]
    if count is not None and count != str(len(labels)):
        doubt = f"{place}: TAXLABELS has {len(labels)} labels, but NTAX is {count}; {_QUOTE}"
    elif marks and count is None:
        doubt = f"{place}: TAXLABELS has a {quoted(marks[0])}; {_QUOTE}"
    elif earlier.labels not in ([], labels):
        doubt = f"{place}: a second TAXLABELS differs from the first; keep one"
    return _Taxa(labels, doubt)


def _translation(tokens: list[Token], place: str) -> dict[str, str]:
    """Commas may be left out. A name that falls apart must not be read as further pairs."""
    groups: list[list[str]] = [[]]
    for token in tokens:
        if not token.is_mark:
            groups[-1].append(token.text)
        elif token.text == ",":
            groups.append([])
    names: dict[str, str] = {}
    for words in filter(None, groups):
        keys = words[::2]
        if len(words) % 2 or len(set(map(str.isdigit, keys))) > 1:
            cause = f"expected pairs of a number and a name, not {quoted(' '.join(words))}"
            raise InputError(f"{place}: {cause}; {_QUOTE}")
        for key, name in zip(keys, words[1::2], strict=True):
            if names.setdefault(key, name) != name:
                raise InputError(f"{place}: TRANSLATE gives two names for {quoted(key)}")
    return names


def _rename(nodes: list[Node], taxa: _Taxa, translation: dict[str, str]) -> None:
    labels = set(taxa.labels)
    numbered = {str(i): label for i, label in enumerate(taxa.labels, 1) if str(i) not in labels}
    leaves = [node for node in nodes if node.is_leaf]
    by_position = any(leaf.label in numbered and leaf.label not in translation for leaf in leaves)
    if taxa.doubt:
        if by_position:
            raise InputError(taxa.doubt)
        warn(taxa.doubt)
    names = translation if taxa.doubt else numbered | translation
    uses = Counter(node.label for node in nodes)
    for leaf in leaves:
        if leaf.label in names:
            leaf.label = names[leaf.label]
    # An inner label that repeats, or would name a leaf, is a support value such as 1 or 100.
    taken = {node.label for node in nodes}
    for node in nodes:
        if not node.is_leaf and node.label in names and uses[node.label] == 1:
            node.label = node.label if names[node.label] in taken else names[node.label]
    if by_position:  # one left over may be half of a name
        named = {node.label for node in nodes}
        warn_unused("TAXLABELS", [label for label in taxa.labels if label not in named])
