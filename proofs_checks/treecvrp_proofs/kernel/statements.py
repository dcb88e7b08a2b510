"""Reading Statements.v: its theorems and examples, each with its English and its claims.

(** ** A title {claim, claim} *)

(** A sentence of English. *)
Theorem name : ... .
Proof. ... Qed.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple, NoReturn

from treecvrp.errors import InputError, quoted
from treecvrp_proofs.kernel.tools import LIBRARY

STATEMENTS = "Statements.v"
REQUIRE = re.compile(rf"(From {LIBRARY}\s+Require(?:\s+Import|\s+Export)?)\s([\w.\s]*?)\.(?=\s)")
"""The one way to import proofs. The build takes these out, to read the statements without them."""

_HEADING = re.compile(r"\(\*\* \*+ (.*?) ?(?:\{([^{}]*)\} ?)?\*\)")
_STATEMENT = re.compile(r"(Theorem|Example)\s+([A-Za-z_][\w']*)")
_END_OF_PROOF = re.compile(r"\b(Qed|Defined|Admitted)\.$")
# A section or a module would give a statement hypotheses, or a name, that its text does not show.
_ALLOWED = re.compile(r"(Local\s+)?(Open|Definition|Fixpoint|Notation)\b")
_IMPORT = re.compile(r"(Local\s+)?(From|Require|Import)\b")
_HARMLESS_IMPORT = re.compile(r"From Coq Require [\w. ]+|Import Calls\.")


class Statement(NamedTuple):
    name: str
    is_example: bool
    english: str
    coq: str
    proof: str
    heading: int
    """Where its heading starts in the file."""
    claims: tuple[str, ...]
    lines: range
    """Of the statement and its proof, counted from 1."""


def read_statements(text: str) -> list[Statement]:
    found: list[Statement] = []
    heading, claims, english = 0, tuple[str, ...](), ""
    pieces = _pieces(text)

    def line(place: int) -> int:
        return text.count("\n", 0, place) + 1

    def refuse(place: int, cause: str) -> NoReturn:
        raise InputError(f"{STATEMENTS}, line {line(place)}: {cause}")

    for start, end in pieces:
        piece = text[start:end]
        words, before, english = " ".join(piece.split()), english, ""
        if title := _HEADING.fullmatch(words):
            heading, claims = start, tuple((title[2] or "").replace(",", " ").split())
        elif piece.startswith("(*"):
            english = words[3:-2].strip() if piece.startswith("(**") else ""
        elif stated := _STATEMENT.match(piece):
            kind, name = stated.groups()
            if not claims:
                refuse(start, f"{name} needs a heading that names its claims, as in {{unzip}}")
            if not before:
                refuse(start, f"{name} needs a sentence of English directly before it")
            if any(name == other.name for other in found):
                refuse(start, f"{name} is stated twice")
            last = next((b for a, b in pieces if _END_OF_PROOF.search(text[a:b])), None)
            if last is None or re.search(r"\b(Theorem|Example)\s", text[end:last]):
                refuse(start, f"the proof of {name} does not end in Qed")
            lines, proof = range(line(start), line(last) + 1), text[end:last]
            found.append(
                Statement(name, kind == "Example", before, piece, proof, heading, claims, lines)
            )
        elif _IMPORT.match(piece):
            if not (REQUIRE.match(text, start) or _HARMLESS_IMPORT.fullmatch(words)):
                form = f"`From {LIBRARY} Require Import ...`, with no comment inside"
                refuse(start, f"write an import of proofs as {form}: {quoted(words)}")
        elif not _ALLOWED.match(piece):
            refuse(start, f"expected a theorem, example, import or definition: {quoted(words)}")
    return found


def lacks_example(statement: Statement, among: list[Statement]) -> bool:
    return not any(other.is_example and other.heading == statement.heading for other in among)


def _pieces(text: str) -> Iterator[tuple[int, int]]:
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
