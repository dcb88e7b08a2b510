"""A tree in parentheses. DendroPy splits the text; its tree builder recurses and reads floats."""

import io
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from treecvrp.errors import InputError, quoted
from treecvrp.formats.fields import Unclear, is_called, key_of
from treecvrp.formats.options import library

# A bare value takes in what continues a number, so that "1,5" is refused and not read as 1.
ANNOTATION = re.compile(
    r"""([^=,:;|&]{1,80})=\s*"""
    r"""(?:"([^"]*)"|'([^']*)'|(\{[^{}]*\}|[^,:;|\s]*(?:[,;| ]\d[\d.]*(?![^,:;|=\s]*\s*=))*))"""
)


class OpenQuote(InputError):
    """A quote is never closed."""


class Token(NamedTuple):
    text: str
    is_mark: bool
    comments: list[str]
    place: str


@dataclass(slots=True)
class Node:
    parent: int
    place: str
    is_leaf: bool = True
    label: str | None = None
    length: str | None = None
    annotations: dict[str, str | Unclear] = field(default_factory=dict)


def tokens_in(text: str, marks: set[str], quotes: set[str]) -> Iterator[Token]:
    """Each with the comments met on the way. The caller may change both sets between tokens."""
    module = library("dendropy.dataio.nexusprocessing")
    tokens = module.NexusTokenizer(io.StringIO(text), preserve_unquoted_underscores=True)
    tokens.captured_delimiters, tokens.quote_chars = marks, quotes
    try:
        for token in tokens:
            place = f"line {tokens.token_line_num}, column {tokens.token_column_num}"
            is_mark = token in marks and not tokens.is_token_quoted
            yield Token(token, is_mark, tokens.pull_captured_comments() or [], place)
    except tokens.TokenizerError:
        raise OpenQuote(f"line {tokens.token_line_num}: a quote is never closed") from None
    except RecursionError:
        cause = f"too many comments in a row: the limit is about {sys.getrecursionlimit():,}"
        raise InputError(f"line {tokens.current_line_num}: {cause}") from None


def _annotate(node: Node, comments: list[str], place: str) -> None:
    for comment in comments:
        pairs = ANNOTATION.findall(comment) if "=" in comment else []
        if comment.lower().count("demand") > str(pairs).lower().count("demand"):
            node.annotations[f"[{comment}]"] = ""  # such as "demand:5", to be named as not used
        for key, *values in pairs:
            key, value = key.strip(), "".join(values)
            repeated = node.annotations.setdefault(key, value) != value
            if repeated and (is_called("demand", key) or key_of(key) == "capacity"):
                node.annotations[key] = Unclear(f"{place}: the {key} is given twice")


def parse_tree(tokens: Iterator[Token]) -> list[Node]:
    """One tree, up to its ';'."""
    nodes, at, after_colon = [Node(-1, "the root")], 0, False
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
            advice = "quote a name that has spaces, in single quotes"
            raise InputError(f"{place}: unexpected {quoted(token)}; {advice}")
        elif token == ":" and node.length is None:
            after_colon = True
        elif token == "(" and bare and node.is_leaf:
            node.is_leaf = False
            nodes.append(Node(at, place))
            at = len(nodes) - 1
        elif token == "," and at:
            nodes.append(Node(node.parent, place))
            at = len(nodes) - 1
        elif token == ")" and at:
            at = node.parent
        elif token == ";" and not at:
            return nodes
        else:
            raise InputError(f"{place}: unexpected {quoted(token)}; check the parentheses")
    raise InputError("the tree does not end with ';'; is the file cut short?")
