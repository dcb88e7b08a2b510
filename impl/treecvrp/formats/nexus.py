"""The one tree in a NEXUS file, with the names from TRANSLATE, or else from TAXLABELS."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from typing import NamedTuple

from treecvrp.errors import InputError, quoted, warn
from treecvrp.formats.fields import is_called, warn_unused
from treecvrp.formats.newick_syntax import ANNOTATION, Node, OpenQuote, Token, parse_tree, tokens_in
from treecvrp.formats.options import NO_DEMANDS, Options

_QUOTE = "quote a name that has spaces or punctuation"


class _Taxa(NamedTuple):
    labels: list[str]
    doubt: str | None
    """Why a label's position may not be its number."""
    title: str
    place: str


def nexus_tree(text: str, options: Options) -> list[Node]:
    try:
        return _tree(text, options, name_quotes={'"'})
    except OpenQuote as error:
        nodes = _tree(text, options, name_quotes=set())
        warn(f"{error}, so every double quote is read as part of a name")
        return nodes


def _tree(text: str, options: Options, name_quotes: set[str]) -> list[Node]:
    marks, quotes = set("(),:;="), {"'"}
    tokens = tokens_in(re.sub("(?i)#NEXUS", " " * 6, text, count=1), marks, quotes)
    nodes: list[Node] = []
    taxa: list[_Taxa] = []
    count, title, link, past_tree = None, "", "", False
    pairs: list[Token] = []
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
            quotes.update(name_quotes)  # elsewhere, as in a matrix, one may stand alone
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
                count, title, past_tree = None, "", bool(nodes)
            elif command == "dimensions":
                found = re.search(r"(?i)\bntax = 0*(\d+)", " ".join(t.text for t in rest))
                count = found[1] if found else None
            elif command == "title" and rest:
                title = rest[0].text.casefold()
            elif command == "link" and not past_tree:
                words = [t.text.casefold() for t in rest if not t.is_mark]
                link = dict(zip(words[::2], words[1::2], strict=False)).get("taxa", "")
            elif command == "taxlabels" and not (past_tree and taxa):
                taxa.append(_taxa(rest, count, title, first.place))
            elif command == "translate" and not (past_tree and pairs):
                pairs = [first, *rest]
        quotes.discard('"')
    if not nodes:
        raise InputError("this NEXUS file has no tree")
    for key, place in outside.items():
        if is_called("demand", key) and not options.gives_demands:
            raise InputError(f"{place}: move this demand into the tree, or {NO_DEMANDS}")
    warn_unused("NEXUS blocks", blocks)
    warn_unused("annotations outside the tree", outside)
    translation = _translation(pairs[1:], nodes, pairs[0].place) if pairs else {}
    _rename(nodes, _linked(taxa, link), translation, options.depot)
    return nodes


def _taxa(tokens: list[Token], count: str | None, title: str, place: str) -> _Taxa:
    labels, doubt = [token.text for token in tokens if not token.is_mark], None
    marks = [token.text for token in tokens if token.is_mark and token.text != ","]
    if count is not None and count != str(len(labels)):
        doubt = f"{place}: TAXLABELS has {len(labels)} labels, but NTAX is {count}; {_QUOTE}"
    elif marks and count is None:
        doubt = f"{place}: TAXLABELS has a {quoted(marks[0])}; {_QUOTE}"
    return _Taxa(labels, doubt, title, place)


def _linked(taxa: list[_Taxa], link: str) -> _Taxa:
    """Mesquite may save several blocks of taxa, and says which one the tree has."""
    taxa = [block for block in taxa if link and block.title == link] or taxa
    if any(block.labels != taxa[-1].labels for block in taxa):
        warn(f"{taxa[-1].place}: this TAXLABELS is read, and an earlier one that differs is not")
    return taxa[-1] if taxa else _Taxa([], None, "", "")


def _translation(tokens: list[Token], nodes: list[Node], place: str) -> dict[str, str]:
    """Commas may be left out. A name that falls apart must not be read as further pairs."""
    groups: list[list[str]] = [[]]
    for token in tokens:
        if not token.is_mark:
            groups[-1].append(token.text)
        elif token.text == ",":
            groups.append([])
    groups, used = list(filter(None, groups)), {node.label for node in nodes}
    names: dict[str, str] = {}
    for words in groups:
        keys = words[::2]
        spare = [key for key in keys[1:] if key not in used]
        if len(words) % 2 or any(key.isdigit() != keys[0].isdigit() for key in spare):
            cause = f"expected pairs of a number and a name, not {quoted(' '.join(words))}"
            raise InputError(f"{place}: {cause}; {_QUOTE}")
        if spare and len(groups) > 1:
            warn(f"{place}: {quoted(' '.join(words))} is read as {len(keys)} pairs; {_QUOTE}")
        for key, name in zip(keys, words[1::2], strict=True):
            if names.setdefault(key, name) != name and key in used:
                raise InputError(f"{place}: TRANSLATE gives two names for {quoted(key)}")
    return names


def _rename(nodes: list[Node], taxa: _Taxa, translation: dict[str, str], depot: object) -> None:
    labels = set(taxa.labels)
    numbered = {str(i): label for i, label in enumerate(taxa.labels, 1) if str(i) not in labels}
    uses = Counter(node.label or "" for node in nodes)
    leaves = [node.label or "" for node in nodes if node.is_leaf]
    by_position = any(leaf in numbered and leaf not in translation for leaf in leaves)
    names = numbered | translation if by_position else translation
    known = {*names, *names.values(), *labels}
    nameless = [leaf for leaf in leaves if leaf.isdecimal() and leaf not in known]
    if taxa.doubt:
        # If the leaves use each position, then no name has fallen apart.
        if by_position and (nameless or not numbered.keys() <= set(leaves)):
            raise InputError(taxa.doubt)
        warn(taxa.doubt)
    if nameless and any(leaf in names for leaf in leaves):
        warn(f"{len(nameless)} number(s) of leaves stand for no name, from {quoted(nameless[0])}")
    for node in nodes:
        if node.is_leaf and node.label in names:
            node.label = names[node.label]
    _rename_inner(nodes, names, [key for key in names if uses[key] == 1], depot)
    if by_position:  # one left over may be half of a name
        named = {node.label for node in nodes}
        warn_unused("TAXLABELS", [label for label in taxa.labels if label not in named])


def _rename_inner(
    nodes: list[Node], names: dict[str, str], unique: Collection[str], depot: object
) -> None:
    """A label that repeats, or would name another vertex, is a support value such as 1 or 100."""
    inner = {node.label for node in nodes if not node.is_leaf}
    new = {key: names[key] for key in unique if key in inner}
    taken = {node.label for node in nodes if node.is_leaf or node.label not in new}
    new = {key: name for key, name in new.items() if name not in taken}
    if not new:
        return
    if depot is not None and str(depot) in new and str(depot) not in {*taken, *new.values()}:
        warn("the depot is called by its number, so the inner vertices keep their numbers")
        return
    if any(not label or label.replace(".", "").isdecimal() for label in inner - new.keys()):
        number, name = map(quoted, next(iter(new.items())))
        warn(f"the inner label {number} is read as {name}, and not as a support value")
    for node in nodes:
        if not node.is_leaf and node.label in new:
            node.label = new[node.label]
