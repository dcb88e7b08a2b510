"""The real Goals.v, on theorems that say nothing. Each is true, and none may count."""

import pytest
from in_coq import needs_coq

from treecvrp.schedules.becker import no_progress
from treecvrp_proofs.kernel import record
from treecvrp_proofs.kernel.build import Build
from treecvrp_proofs.kernel.generated import generated_files
from treecvrp_proofs.kernel.goals import plan
from treecvrp_proofs.kernel.statements import statements_in
from treecvrp_proofs.kernel.tools import Coq
from treecvrp_proofs.kernel.translator.program import Program

pytestmark = needs_coq

MARKED = "Unconditional: so it is."
RETURNS = "returns (call py_has_demand 1) (VBool true)"

# The mark, the statement, its proof, and the goals that must be derived.
DERIVED = {
    "sound": (
        "",
        "(Q d : Z) : 0 < Q -> Q < d -> 1 < d",
        "lia",
        r"(exists Q d, (((True /\ 0 < Q) /\ 0 < d) /\ 0 < Q) /\ True /\ Q < d) /\ "
        r"(exists Q d, (((True /\ 0 < Q) /\ 0 < d) /\ 0 < Q) /\ ~ 1 < d)",
    ),
    "trees": (
        "",
        "I (T : forest) : let n := size I in forall x b, T = [b; Tip x] -> n = n",
        "easy",
        "".join(
            r"(exists I T x b, ((((True /\ valid I) /\ well_formed T) /\ well_formed [Tip x]) "
            rf"/\ well_formed [b]) /\ {rest}"
            for rest in (r"True /\ T = [b; Tip x]) /\ ", "size I <> size I)")
        ),
    ),
    "python": (
        MARKED,
        f": {RETURNS}",
        "now exists O",
        r"(True /\ True) /\ exists alter, keeps_types alter /\ "
        "~ returns (fun fuel => option_map alter (py_has_demand fuel (VInt 1))) (VBool true)",
    ),
}

# The mark, the statement, its proof, and a proof that its goals are false.
EMPTY = {
    "impossible": ("", "(n : nat) : 1 = 0 -> n = O", "easy", "now intros ((_ & _ & _ & ?) & _)"),
    "inner_impossible": (
        "",
        "(n : nat) : let m := n in forall k : nat, (m < 0)%nat -> k = O",
        "cbn; lia",
        "intros ((? & ? & ?) & _); lia",
    ),
    "trivial": ("", "(d : Z) : d < 5 -> d = d", "easy", "now intros (_ & ? & _ & ?)"),
    "only_nonsense_fails": ("", "Q : 5 < Q -> Q <> 0", "lia", "intros (_ & ? & ?); lia"),
    "only_invalid_fails": (
        "",
        "I : capacity I = 1 -> 0 < capacity I",
        "lia",
        "now intros (_ & ? & (_ & []) & ?)",
    ),
    "any_function_will_do": (
        MARKED,
        ": exists answer, returns (call py_has_demand 1) (VBool answer)",
        "now exists true, O",
        "intros (_ & alter & keeps & []); specialize (keeps (VBool true)); cbn in keeps; "
        "destruct (alter (VBool true)) as [|answer| | | | | |] eqn:same; try discriminate; "
        "exists answer, O; intros; cbn; now rewrite same",
    ),
}
WRONGLY_MARKED = {
    "wrongly_marked": (MARKED, "(d : Z) : d < 5 -> d = d", "easy"),
    "hidden": (MARKED, "(p : Z * Z) : let '(Q, d) := p in 1 = 0 -> Q = d", "now destruct p"),
}


@pytest.fixture(scope="module")
def lost(tmp_path_factory):
    """Why each theorem does not count. The evidence about its goals is in a file of its own."""
    program = Program()
    for root in ("safety.has_demand", "instance.Instance", "checker.Fault", "structure.Level"):
        program.add(f"treecvrp_spec.{root}")
    for root in ("tree.Leaf", "tree.Branch", "toursets.Tour", "toursets.TourSet"):
        program.add(f"treecvrp_spec.{root}")
    stored = record.stored_project()
    project = {file: stored[file] for file in ("Runtime.v", "Definitions.v", "PythonValues.v")}
    project["Goals.v"] = stored["Goals.v"]
    project["Tactics.v"] = "From Coq Require Export Lia.\n"
    imports = "From TreeCVRP Require Import Tactics Goals Generated{}.\nImport Calls.\n"
    theorems = DERIVED | EMPTY | WRONGLY_MARKED
    project["Statements.v"] = (
        imports.format("")
        + "(** ** All {sum} *)\n"
        + "".join(
            f"(** So. {mark} *)\nTheorem {name} {says}.\nProof. {proof}. Qed.\n"
            for name, (mark, says, proof, *_) in theorems.items()
        )
    )
    project["Witnesses/All.v"] = imports.format(" Stated") + "".join(
        f"Example {name}_witness : {name}_goals.\nProof. {proof}. Qed.\n"
        for name, proof in {
            "sound": "split; [exists 1, 2 | exists 1, 1]; lia",
            "impossible": "split; exists 1%nat; easy",
            "trivial": "split; exists 1; easy",
        }.items()
    )
    facts = [f"{name}_goals = ({case[3]}). Proof. reflexivity" for name, case in DERIVED.items()]
    facts += [f"~ {name}_goals. Proof. {case[3]}" for name, case in EMPTY.items()]
    project["Evidence.v"] = imports.format(" Stated") + "".join(f"Goal {f}. Qed.\n" for f in facts)
    project, blocks, _ = plan(
        project | generated_files(program.translation()), statements_in(project)
    )
    build = Build(Coq(tmp_path_factory.mktemp("coq")), project, blocks, no_progress)
    return build.lost, {(fault.file, fault.lemma): fault.message for fault in build.faults}


def test_the_goals_are_as_documented_and_false_of_each_empty_theorem(lost):
    assert {file for file, _ in lost[1]} == {"Stated.v", "Witnesses/All.v"}, lost[1]


def test_only_the_sound_theorem_keeps_its_witness(lost):
    assert set(lost[0]) == {"impossible", "trivial", *WRONGLY_MARKED}


def test_a_mark_does_not_excuse_a_hypothesis(lost):
    assert "marked unconditional, but has" in lost[1]["Stated.v", "wrongly_marked_goals"]
    assert "could hide hypotheses" in lost[1]["Stated.v", "hidden_goals"]
