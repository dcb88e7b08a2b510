"""Run translated calls in Coq, and compare them with what CPython returns."""

import dataclasses
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from treecvrp.schedules.run import Run
from treecvrp_proofs import kernel
from treecvrp_spec.instance import Instance

needs_coq = pytest.mark.skipif(
    not shutil.which("coqc") and os.environ.get("TREECVRP_REQUIRE_COQ") != "1",
    reason="Coq is not installed",
)
COQ = Path(kernel.__file__).parent / "coq"

_PRELUDE = """\
From Coq Require Import String.
From TreeCVRP Require Import Generated.
Definition fuel := 500%nat.
Ltac compare_at number call expected :=
  let result := eval vm_compute in call in
  tryif constr_eq result expected then idtac "agrees" number else idtac "differs" number.
Goal True.
"""


def term(value):
    """A Python value in Gallina, written without the translator's help."""

    def terms(values):
        return "[" + "; ".join(map(term, values)) + "]"

    match value:
        case None:
            return "VNone"
        case bool():
            return f"(VBool {'true' if value else 'false'})"
        case int():
            return f"(VInt ({value}))"
        case str():
            return f'(VStr "{value}")'
        case list():
            return f"(VList {terms(value)})"
        case tuple() if type(value) is tuple:
            return f"(VTuple {terms(value)})"
        case tuple():
            return f"(VNamed c_{type(value).__name__} {terms(value)})"
        case Instance():
            fields = [getattr(value, field.name) for field in dataclasses.fields(Instance)]
            return f"(VObject c_Instance {terms([(None,) * len(value.ids), *fields[1:]])})"
        case Run():
            calls = sum(value.counts.values()) - value.counts["cascade"]
            state = term(value.capacity), next(value.names), terms(value.tour_sets), calls
            return f"(VRun {' '.join(map(str, state))})"
    assert callable(value)
    return "VCallback"


def call(function, arguments):
    return " ".join([f"py_{function.__name__}", "fuel", *map(term, arguments)])


def case(function, *arguments):
    """A call in Gallina, and what it must come to: None if CPython raises."""
    text = call(function, arguments)
    try:
        result = function(*arguments)
    except Exception:
        return text, "@None val"
    return text, f"Some {term(result)}"


def disagreements(folder, gallina, cases):
    """The cases on which Coq computes something else."""
    shutil.copy(COQ / "Runtime.v", folder)
    (folder / "Generated.v").write_text(gallina)
    lines = [f"compare_at {i} ({text}) ({wanted})." for i, (text, wanted) in enumerate(cases)]
    (folder / "Cases.v").write_text(_PRELUDE + "\n".join(lines) + "\nAbort.\n")
    for name in ("Runtime.v", "Generated.v", "Cases.v"):
        command = ["coqc", "-Q", ".", "TreeCVRP", name]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600)
        assert done.returncode == 0, done.stderr
    answers = re.findall(r"(agrees|differs) (\d+)", done.stdout)
    assert len(answers) == len(cases)
    return [cases[int(i)] for answer, i in answers if answer == "differs"]
