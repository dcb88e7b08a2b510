"""The Coq files that the tier writes, so that a theorem counts only if it says something.

Stated.v repeats each theorem's text with no proof loaded, since even an unimported one could change
what a name or a tactic means. There Goals.v derives the theorem's goals. Checked.v then requires
the theorem and its witness to prove exactly these.
"""

import re
from typing import NamedTuple

from treecvrp_proofs.kernel.build import Block, Blocks
from treecvrp_proofs.kernel.generated import GENERATED
from treecvrp_proofs.kernel.sentences import line_at
from treecvrp_proofs.kernel.statements import GOALS, VOCABULARY, Statement
from treecvrp_proofs.kernel.tools import LIBRARY, Project, module_of

STATED, CHECKED = "Stated.v", "Checked.v"
_WITNESS = re.compile(r"^Example (\w+)_witness\b.*?\b(?:Qed|Admitted)\.$", re.M | re.S)


class Plan(NamedTuple):
    project: Project
    """With the two files."""
    blocks: Blocks
    unwitnessed: list[str]


def plan(project: Project, statements: list[Statement]) -> Plan:
    assert len({s.name for s in statements}) == len(statements)
    blocks: Blocks = {}
    for s in statements:
        blocks.setdefault(s.file, []).append(Block(s.name, s.lines, s.proof))
    witnesses = {}
    for file, text in project.items():
        for found in _WITNESS.finditer(text) if file.startswith("Witnesses/") else ():
            lines = range(line_at(text, found.start()), line_at(text, found.end()) + 1)
            blocks.setdefault(file, []).append(Block(found[1], lines, found[0]))
            witnesses[found[1]] = file
    witnessed = [s for s in statements if s.name in witnesses]

    trusted = [file for file in (*VOCABULARY, GOALS) if file in project]
    header = _require("Import", [*trusted, GENERATED]) + "Import Calls.\n"
    stated, blocks[STATED] = _file(header, {s.name: _stated(s) for s in statements})
    header = _require("", [STATED, *(file for file in blocks if file != STATED)])
    checks = {s.name: _checked(s, witnesses[s.name]) for s in witnessed}
    checked, blocks[CHECKED] = _file(header, checks)
    unwitnessed = [s.name for s in statements if s not in witnessed]
    return Plan(project | {STATED: stated, CHECKED: checked}, blocks, unwitnessed)


def no_witness(name: str) -> str:
    return f"nothing shows that it says something: no file in Witnesses has {name}_witness"


def _stated(statement: Statement) -> str:
    says = f"{statement.name}_says"
    if not statement.unconditional:
        more = [f"conclusion_can_fail {says}"]
    elif statement.functions:
        more = [f"false_of_a_wrong {function} {says}" for function in statement.functions]
    else:
        more = [f"only_standing_hypotheses {says}"]
    goals = " /\\ ".join([f"hypotheses_can_hold {says}", *more])
    return (
        f"Definition {says} : Prop := {statement.proposition}.\n"
        f"Definition {statement.name}_goals : Prop := {'~ ' * statement.is_canary}({goals}).\n"
    )


def _checked(statement: Statement, witnesses: str) -> str:
    """By absolute names, which nothing can mask."""
    name, stated = statement.name, module_of(STATED)
    return (
        f"Definition {name} : {stated}.{name}_says /\\ {stated}.{name}_goals :=\n"
        f"  conj (@{module_of(statement.file)}.{name}) (@{module_of(witnesses)}.{name}_witness).\n"
    )


def _require(how: str, files: list[str]) -> str:
    modules = [module_of(file).removeprefix(f"{LIBRARY}.") for file in files]
    return " ".join(filter(None, ["From", LIBRARY, "Require", how, *modules])) + ".\n"


def _file(text: str, parts: dict[str, str]) -> tuple[str, list[Block]]:
    blocks = []
    for name, part in parts.items():
        first = text.count("\n") + 1
        blocks.append(Block(name, range(first, first + part.count("\n")), ""))
        text += part
    return text, blocks
