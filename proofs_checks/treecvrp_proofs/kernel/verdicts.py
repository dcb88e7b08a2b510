"""Which statements of a project are proved. Each step towards "proved" needs positive evidence."""

import re
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from treecvrp.schedules.run import Progress
from treecvrp_proofs.kernel.build import Build, Fault
from treecvrp_proofs.kernel.goals import CHECKED, no_witness, plan
from treecvrp_proofs.kernel.statements import Statement
from treecvrp_proofs.kernel.tools import Coq, CoqFailure, Project, module_of

CLOSED = "Closed under the global context"
_CLEAN_CONTEXT = (
    "Theory: Set is predicative",
    "Axioms: <none>",
    "Constants/Inductives relying on type-in-type: <none>",
    "Constants/Inductives relying on unsafe (co)fixpoints: <none>",
    "Inductives whose positivity is assumed: <none>",
)


class Verdicts(NamedTuple):
    proved: set[str]
    """With their goals. For a canary, that its goals are false."""
    doubts: dict[str, str]
    """For each other statement, why not."""
    faults: list[Fault]


def judge(coq: Coq, project: Project, statements: list[Statement], progress: Progress) -> Verdicts:
    """`coq` must have an empty folder, so that nothing compiled earlier can count."""
    project, blocks, unwitnessed = plan(project, statements)
    try:
        build = Build(coq, project, blocks, progress)
    except CoqFailure as failure:
        doubts = {statement.name: "nothing was compiled" for statement in statements}
        return Verdicts(set(), doubts, [Fault("coqdep", None, str(failure))])
    doubts = {name: no_witness(name) for name in unwitnessed} | build.lost
    faults = list(build.faults)
    if compiled := [statement.name for statement in statements if statement.name not in doubts]:
        with ThreadPoolExecutor(1) as pool:
            rechecked = pool.submit(_objection, coq)
            doubts |= _assumptions(coq, compiled)
            if objection := rechecked.result():
                faults.append(Fault("coqchk", None, objection))
                doubts = dict.fromkeys(compiled, "coqchk does not accept the library") | doubts
    return Verdicts({statement.name for statement in statements} - doubts.keys(), doubts, faults)


def _objection(coq: Coq) -> str:
    """Empty if coqchk accepts all that the statements load, and finds nothing assumed in it."""
    try:
        summary = coq.recheck(CHECKED).partition("CONTEXT SUMMARY")[2]
    except CoqFailure as failure:
        return str(failure) or "it failed"
    found = [" ".join(item.split()) for item in re.split(r"^\* ", summary, flags=re.MULTILINE)[1:]]
    if all(item in found for item in _CLEAN_CONTEXT):
        return ""
    return "; ".join(item for item in found if item not in _CLEAN_CONTEXT) or "it gave no summary"


def _assumptions(coq: Coq, names: list[str]) -> dict[str, str]:
    """What `Print Assumptions` says of each statement that it does not call closed."""
    module = module_of(CHECKED)
    lines = [f"Require {module}."]
    for number, name in enumerate(names):
        lines.append(f'Redirect "assumptions{number}" Print Assumptions {module}.{name}.')
    try:
        coq.compile("PrintAssumptions.v", "\n".join(lines) + "\n")
        answers = [
            (coq.folder / f"assumptions{number}.out").read_text(encoding="utf-8").strip()
            for number in range(len(names))
        ]
    except (CoqFailure, OSError) as failure:
        return dict.fromkeys(names, f"Print Assumptions gave no answer: {failure}")
    return {
        name: f"it is not closed. {answer}"
        for name, answer in zip(names, answers, strict=True)
        if answer != CLOSED
    }
