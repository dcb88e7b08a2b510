"""Reading Statements.v: its theorems, each with its English and its claims.

(** ** A title {claim, claim} *)

(** A sentence of English.
    Unconditional: why it has no hypothesis that could be dropped, if that is so. *)
Theorem name : ... .
Proof. ... Qed.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple, NoReturn

from treecvrp.errors import InputError, quoted
from treecvrp_proofs.kernel.tools import LIBRARY, Project

STATEMENTS = "Statements.v"
CANARIES = "Canaries.v"
"""In the same form: theorems that are true and say nothing."""
PYTHON_STEPS = "PythonSteps.v"
VOCABULARY = ("Definitions.v", "LoopDefinitions.v", "PythonValues.v", PYTHON_STEPS)
"""The files that give the statements their words."""
REQUIRE = re.compile(rf"(From {LIBRARY}\s+Require(?:\s+Import|\s+Export)?)\s([\w.\s]*?)\.(?=\s)")
END_OF_PROOF = re.compile(r"\b(Qed|Defined|Admitted)\.$")

_HEADING = re.compile(r"\(\*\* \*+ (.*?) ?(?:\{([^{}]*)\} ?)?\*\)")
_THEOREM = re.compile(r"Theorem\s+([A-Za-z_][\w']*)")
_MARK = "Unconditional:"
_CALL = re.compile(r"(?<![\w'.])call\s+(py_[\w']+)")


class Statement(NamedTuple):
    name: str
    english: str
    unconditional: str
    """The reason why no values need falsify its conclusion. Empty if some must."""
    coq: str
    proof: str
    claims: tuple[str, ...]
    file: str
    lines: range
    """Of the statement and its proof, counted from 1."""

    @property
    def is_canary(self) -> bool:
        return self.file == CANARIES

    @property
    def functions(self) -> list[str]:
        """The translated functions that it names."""
        return list(dict.fromkeys(_CALL.findall(self.coq)))

    @property
    def proposition(self) -> str:
        """What it says, with the variables before its colon under a `forall`."""
        text, depth = _THEOREM.sub("", self.coq, count=1).removesuffix("."), 0
        for place, character in enumerate(text):
            depth += (character in "({[") - (character in ")}]")
            if character == ":" and not depth:
                variables, body = text[:place].strip(), text[place + 1 :]
                return f"forall {variables},{body}" if variables else body
        return text


def read_statements(text: str, file: str = STATEMENTS) -> list[Statement]:
    found: list[Statement] = []
    claims, english = tuple[str, ...](), ""
    pieces = sentences(text)

    def refuse(place: int, cause: str) -> NoReturn:
        raise InputError(f"{file}, line {line_at(text, place)}: {cause}")

    for start, end in pieces:
        piece = text[start:end]
        words, before, english = " ".join(piece.split()), english, ""
        if title := _HEADING.fullmatch(words):
            claims = tuple((title[2] or "").replace(",", " ").split())
        elif piece.startswith("(*"):
            english = words[3:-2].strip() if piece.startswith("(**") else ""
        elif stated := _THEOREM.match(piece):
            name = stated[1]
            says, mark, reason = (part.strip() for part in before.partition(_MARK))
            if not claims:
                refuse(start, f"{name} needs a heading that names its claims, as in {{unzip}}")
            if not says:
                refuse(start, f"{name} needs a sentence of English directly before it")
            if mark and not reason:
                refuse(start, f"{name} needs a reason after {quoted(_MARK)}")
            if "(*" in piece:
                refuse(start, f"{name} has a comment inside it")
            if any(name == other.name for other in found):
                refuse(start, f"{name} is stated twice")
            check_python_names(file, text, start, end)
            last = next((b for a, b in pieces if END_OF_PROOF.search(text[a:b])), None)
            if last is None or re.search(r"\bTheorem\s", text[end:last]):
                refuse(start, f"the proof of {name} does not end in Qed")
            lines = range(line_at(text, start), line_at(text, last) + 1)
            found.append(Statement(name, says, reason, piece, text[end:last], claims, file, lines))
        # A definition or a notation could hide a word, and a section could add a hypothesis.
        elif not (REQUIRE.match(text, start) or words == "Import Calls."):
            form = f"a theorem, or an import written `From {LIBRARY} Require Import ...`"
            refuse(start, f"expected {form}: {quoted(words)}")
    return found


def check_python_names(file: str, text: str, start: int, end: int) -> None:
    """In a sentence, a name that starts with `py_` may only be called, so nothing can rebind it."""
    if stray := re.search(r"\bpy_[\w']+", _CALL.sub("", text[start:end])):
        cause = f"{stray[0]} may stand only after `call`, as the translated function"
        raise InputError(f"{file}, line {line_at(text, start)}: {cause}")


def is_about_python(statement: Statement, project: Project) -> bool:
    """Whether it calls a translated function, itself or through a word of PythonSteps.v."""
    words = re.findall(r"^(?:Definition|Inductive) (\w+)", project.get(PYTHON_STEPS, ""), re.M)
    return bool(statement.functions or set(words) & set(re.findall(r"\w+", statement.coq)))


def line_at(text: str, place: int) -> int:
    return text.count("\n", 0, place) + 1


def stating(text: str) -> Iterator[tuple[int, int]]:
    """The spans of the sentences that are not in a proof closed by Qed."""
    proof: list[tuple[int, int]] = []
    for start, end in sentences(text):
        if text.startswith("(*", start):
            continue
        if not proof and not re.match(r"Proof\b", text[start:end]):
            yield start, end
            continue
        proof.append((start, end))
        if closing := END_OF_PROOF.search(text[start:end]):
            yield from proof if closing[1] != "Qed" else ()
            proof = []
    yield from proof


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
