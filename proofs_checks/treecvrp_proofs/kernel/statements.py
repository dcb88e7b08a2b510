"""Reading Statements.v: its theorems, each with its English and its claims.

(** ** A title {claim, claim} *)

(** A sentence of English.
    Unconditional: why it has no hypothesis that could be dropped, if that is so. *)
Theorem name : ... .
Proof. ... Qed.
"""

import re
from typing import NamedTuple, NoReturn

from treecvrp.errors import InputError, quoted
from treecvrp_proofs.kernel.generated import FUNCTION
from treecvrp_proofs.kernel.sentences import line_at, sentences
from treecvrp_proofs.kernel.tools import LIBRARY, Project

STATEMENTS = "Statements.v"
VERDICT_STATEMENTS = "VerdictStatements.v"
"""In the same form: what is beyond the paper."""
CANARIES = "Canaries.v"
"""In the same form: theorems that are true and say nothing."""
PYTHON_STEPS = "PythonSteps.v"
VOCABULARY = ("Definitions.v", "LoopDefinitions.v", "PythonValues.v", PYTHON_STEPS)
"""The files that give the statements their words."""
GOALS = "Goals.v"
REQUIRE = re.compile(rf"(From {LIBRARY}\s+Require(?:\s+Import|\s+Export)?)\s([\w.\s]*?)\.(?=\s)")
_END_OF_PROOF = re.compile(r"\b(Qed|Defined|Admitted)\.$")

_TRUSTED = (*VOCABULARY, GOALS, "Runtime.v")
_LIBRARY = re.compile(r"From Coq Require [\w. ]+")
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


def statements_in(project: Project) -> list[Statement]:
    """The theorems, and then the canaries. Refuses words that could mean something else."""
    for file in _TRUSTED:
        for start, end in sentences(text := project.get(file, "")):
            if not text.startswith("(*", start):
                _check_python_names(file, text, start, end)
                _check_import(file, text, start, end)
    if stored := [file for file in project if file.startswith("Generated/")]:
        raise InputError(f"{stored[0]}: that folder is the translator's; move the file")
    found: dict[str, Statement] = {}
    for file in (STATEMENTS, VERDICT_STATEMENTS, CANARIES):
        for s in read_statements(project.get(file, ""), file):
            if found.setdefault(s.name, s) is not s:  # the checks go by name
                raise InputError(f"{file}, line {s.lines[0]}: {s.name} is stated twice")
    return list(found.values())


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
            _check_python_names(file, text, start, end)
            last = next((b for a, b in pieces if _END_OF_PROOF.search(text[a:b])), None)
            if last is None or re.search(r"\bTheorem\s", text[end:last]):
                refuse(start, f"the proof of {name} does not end in Qed")
            lines = range(line_at(text, start), line_at(text, last) + 1)
            found.append(Statement(name, says, reason, piece, text[end:last], claims, file, lines))
        # A definition or a notation could hide a word, and a section could add a hypothesis.
        elif not (REQUIRE.match(text, start) or words == "Import Calls."):
            form = f"a theorem, or an import written `From {LIBRARY} Require Import ...`"
            refuse(start, f"expected {form}: {quoted(words)}")
    return found


def _check_python_names(file: str, text: str, start: int, end: int) -> None:
    """In a sentence, a name that starts with `py_` may only be called, so nothing can rebind it."""
    if stray := FUNCTION.search(_CALL.sub("", text[start:end])):
        cause = f"{stray[0]} may stand only after `call`, as the translated function"
        raise InputError(f"{file}, line {line_at(text, start)}: {cause}")


def _check_import(file: str, text: str, start: int, end: int) -> None:
    """A trusted file may load the standard library, the translation and other trusted files."""
    sentence = " ".join(text[start:end].split())
    if not re.search(r"\b(Require|Load|Declare)\b", sentence) or _LIBRARY.fullmatch(sentence):
        return
    ours = REQUIRE.match(sentence + " ")
    modules = ours[2].split() if ours else [""]
    if not all(f"{name}.v" in _TRUSTED or name.split(".")[0] == "Generated" for name in modules):
        cause = f"a trusted file may not load proofs: {quoted(sentence)}"
        raise InputError(f"{file}, line {line_at(text, start)}: {cause}")


def is_about_python(statement: Statement, project: Project) -> bool:
    """Whether it calls a translated function, itself or through a word of PythonSteps.v."""
    words = re.findall(r"^(?:Definition|Inductive) (\w+)", project.get(PYTHON_STEPS, ""), re.M)
    return bool(statement.functions or set(words) & set(re.findall(r"\w+", statement.coq)))
