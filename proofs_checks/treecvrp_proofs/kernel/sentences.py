"""Cutting the text of a Coq file into sentences."""

import re
from collections.abc import Iterator

_OPENING = re.compile(r"(?:[-+*{}\s]|(?:all|[\d, -]+|\[\w+\]):)*")
"""Bullets, braces and goal selectors."""


def line_at(text: str, place: int) -> int:
    return text.count("\n", 0, place) + 1


def stating(text: str) -> Iterator[tuple[int, int]]:
    """The spans of the sentences, less the tactics that lead up to a Qed."""
    tactics: list[tuple[int, int]] = []
    for start, end in sentences(text):
        if text.startswith("(*", start):
            continue
        words = _OPENING.sub("", text[start:end], count=1)
        # A command counts even within a proof, and a comment may stand before one.
        if words[:1].isupper() or words.startswith(("#", "(*")):
            yield start, end
            if words.endswith(("Qed.", "Defined.")):
                yield from tactics if words != "Qed." else ()
                tactics = []
        else:
            tactics.append((start, end))
    yield from tactics


def sentences(text: str) -> Iterator[tuple[int, int]]:
    """The spans of the sentences, and of the comments between them."""
    start, depth = 0, 0
    for token in re.finditer(r'"[^"]*"|\(\*|\*\)|\.(?=\s|$)|$', text):
        while text[start : start + 1].isspace():
            start += 1
        depth = max(0, depth + {"(*": 1, "*)": -1}.get(token[0], 0))
        closing = "*)" if text.startswith("(*", start) else "."
        is_over = token.start() == len(text)
        if start < token.end() and (is_over or (token[0] == closing and not depth)):
            yield start, token.end()
            start = token.end()
