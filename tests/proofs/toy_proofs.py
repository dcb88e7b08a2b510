"""Parts of Coq projects that are a few lines long. They load no library, so coqchk is quick."""

from treecvrp_proofs.kernel import recheck, record, tier
from treecvrp_proofs.kernel.translator import Translation

GOALS = """\
Module Calls.
  Notation "'call' f x" := (f x) (at level 10, f, x at level 0, only parsing).
End Calls.
Notation hypotheses_can_hold says := True (only parsing).
Notation conclusion_can_fail says := (0 <> 1) (only parsing).
Notation false_of_a_wrong function says := (0 <> 2) (only parsing).
"""
"""Stands for Goals.v, which test_kernel_goals.py tests."""


def witnesses(*names):
    examples = (f"Example {n}_witness : {n}_goals.\nProof. now split. Qed.\n" for n in names)
    return "From TreeCVRP Require Import Stated.\n" + "".join(examples)


GENERATED = "(* Generated. *)\nDefinition py_double n := 2 * n.\n\nDefinition py_other := 0.\n"
ORIGINS = {"py_double": "treecvrp.numbers.double", "py_other": "treecvrp.numbers.other"}
PROOF = """\
From TreeCVRP Require Export Definitions Goals.
Lemma doubling : py_double 1 = 2.
Proof. reflexivity. Qed.
"""
STATEMENTS = """\
(** * Statements *)

From TreeCVRP Require Import Doubling.
Import Calls.
(** ** Doubling {hang, unzip} *)

(** Twice one is <b>two</b>. (* Not "*)" three. *) Unconditional: it is <i>one</i> sum. *)
Theorem unzip_doubles :
  call py_double 1 = 2.
Proof. exact doubling. Qed.

(** One is a number. *)
Theorem one : 1 = 1.
Proof. reflexivity. Qed.

(* Theorem hidden : False. *)
(** ** The far case {erratum-1} *)

(** Every number is itself. *)
Theorem other (n : nat) : n = n.
Proof. reflexivity. Qed.
"""


def install(tmp_path, monkeypatch):
    """Put the project of one translated function in place of the real one."""
    (folder := tmp_path / "coq").mkdir()
    monkeypatch.setattr(record, "FOLDER", folder)
    (folder / "Definitions.v").write_text("From TreeCVRP Require Export Generated.\n")
    (folder / "Goals.v").write_text(GOALS)
    (folder / "Witnesses").mkdir()
    (folder / "Witnesses/All.v").write_text(witnesses("unzip_doubles", "one", "other"))
    (folder / "Doubling.v").write_text(PROOF)
    (folder / "Statements.v").write_text(STATEMENTS)
    record.write_record({"Statements.v": STATEMENTS, "Generated.v": GENERATED})
    translating(monkeypatch, GENERATED)
    return folder


def translating(monkeypatch, gallina):
    for module in (tier, recheck):
        monkeypatch.setattr(module, "translate", lambda: Translation(gallina, ORIGINS))
