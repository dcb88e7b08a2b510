"""Nothing but a closed proof, rechecked, is "proved". Each project here is a few lines of Coq."""

import os
import shutil
import subprocess

import pytest
from in_coq import needs_coq
from toy_proofs import GOALS, witnesses

from treecvrp.errors import InputError
from treecvrp.schedules.becker import no_progress
from treecvrp_proofs.kernel import tools
from treecvrp_proofs.kernel.statements import read_statements
from treecvrp_proofs.kernel.verdicts import judge

pytestmark = needs_coq

STATEMENTS = """\
From TreeCVRP Require Import Proofs.Left Proofs.Right.

(** ** Left {hang} *)

(** One is one. *)
Theorem left : 1 = 1.
Proof. exact left_lemma. Qed.

(** ** Right {prune} *)

(** Two is two. *)
Theorem right : two = 2.
Proof. exact right_lemma. Qed.
"""
LEFT = "Lemma left_lemma : 1 = 1. Proof. reflexivity. Qed.\n"
ALL = {"left", "right"}
WITNESSES = witnesses("left", "right")


@pytest.fixture
def judged(tmp_path):
    def run(left=LEFT, statements=STATEMENTS, witnessed=WITNESSES):
        project = {
            "Statements.v": statements,
            "Definitions.v": "Definition two := 2.\n",
            "Generated.v": "",
            "Goals.v": GOALS,
            "Witnesses/Both.v": witnessed,
            "Proofs/Left.v": left,
            "Proofs/Right.v": "From TreeCVRP Require Export Definitions.\n"
            "Lemma right_lemma : two = 2. Proof. reflexivity. Qed.\n",
        }
        (folder := tmp_path / "build").mkdir()
        return judge(tools.Coq(folder), project, read_statements(statements), no_progress)

    return run


@pytest.fixture
def fake(tmp_path, monkeypatch):
    """Put a shell script in front of one of Coq's programs. It finds the real one in $real."""

    def install(program, script):
        (path := tmp_path / "bin" / program).parent.mkdir(exist_ok=True)
        path.write_text(f"#!/bin/sh\nreal={shutil.which(program)}\n{script}\n")
        path.chmod(0o755)
        monkeypatch.setenv("PATH", f"{path.parent}{os.pathsep}{os.environ['PATH']}")

    return install


def test_a_sound_project_is_proved(judged):
    assert judged() == (ALL, {}, [])


CHEAT = "Lemma left_lemma : 1 = 1. Proof. destruct absurd. Qed.\n"
UNSOUND = {
    "axiom": ("Axiom absurd : False.\n" + CHEAT, "absurd"),
    "admitted": ("Lemma left_lemma : 1 = 1. Admitted.\n", "left_lemma"),
    "guard": (
        "Unset Guard Checking.\nFixpoint loop (n : nat) : False := loop n.\nSet Guard Checking.\n"
        "Definition absurd := loop 0.\n" + CHEAT,
        "guarded",
    ),
    "positivity": (
        "Unset Positivity Checking.\nInductive bad := Bad (f : bad -> False).\n"
        "Set Positivity Checking.\nDefinition no (b : bad) := match b with Bad f => f b end.\n"
        "Definition absurd := no (Bad no).\n" + CHEAT,
        "positive",
    ),
    "universes": (
        "Unset Universe Checking.\nDefinition U := Type.\nDefinition u : U := U.\n"
        "Set Universe Checking.\nLemma left_lemma : 1 = 1. Proof. pose u. reflexivity. Qed.\n",
        "unsafe hierarchy",
    ),
}


@pytest.mark.parametrize("kind", UNSOUND)
def test_each_of_the_two_checks_sees_what_is_assumed(judged, kind):
    left, word = UNSOUND[kind]
    proved, doubts, faults = judged(left)
    assert proved == set()
    assert "not closed" in doubts["left"]
    assert word in doubts["left"]
    assert "coqchk" in doubts["right"]
    assert [fault.file for fault in faults] == ["coqchk"]
    assert "TreeCVRP.Proofs.Left." in faults[0].message


def test_a_broken_file_loses_only_what_rests_on_it(judged):
    proved, doubts, (fault,) = judged("\nLemma left_lemma : 1 = 2.\nProof. reflexivity. Qed.\n")
    assert proved == ALL - {"left"}
    assert "Proofs/Left.v" in doubts["left"]
    assert fault.place == "Proofs/Left.v, line 3, in left_lemma"
    assert "Unable to unify" in fault.message


@pytest.mark.parametrize(
    "disguise", ["Definition two := 3.", 'Notation "x = y" := (x <> y) : type_scope.']
)
def test_a_proof_cannot_change_what_a_statement_says(judged, disguise):
    statements = STATEMENTS.replace("Proofs.Left Proofs.Right", "Proofs.Right Proofs.Left")
    statements = statements.replace("1 = 1", "two = 3").replace("right : two = 2", "right : True")
    left = f"From TreeCVRP Require Import Definitions. {disguise}\n"
    left += "Lemma left_lemma : two = 3. Proof. easy. Qed.\n"
    proved, _, (fault,) = judged(left, statements.replace("exact right_lemma", "exact I"))
    assert proved == {"right"}
    assert fault.place == "Checked.v, line 3, in left"
    assert "Stated.left_says" in fault.message


@pytest.mark.parametrize(
    ("old", "new", "doubt", "places"),
    [
        ("left_witness", "spare", "no file in Witnesses has left_witness", []),
        ("now split", "exact I", "line 3", ["Witnesses/Both.v, line 3, in left_witness"]),
        (": left_goals", ": True /\\ True", "Checked.v", ["Checked.v, line 3, in left"]),
    ],
)
def test_a_theorem_counts_only_with_a_proof_of_its_own_goals(judged, old, new, doubt, places):
    proved, doubts, faults = judged(witnessed=WITNESSES.replace(old, new, 1))
    assert proved == {"right"}
    assert doubt in doubts["left"]
    assert [fault.place for fault in faults] == places


def test_an_admitted_witness_is_no_witness(judged):
    proved, doubts, _ = judged(witnessed=WITNESSES.replace("now split. Qed", "Admitted", 1))
    assert proved == set()
    assert "left_witness" in doubts["left"]


def test_a_time_out_is_not_a_proof(judged, fake, monkeypatch):
    fake("coqc", 'case "$*" in *Left.v) exec sleep 60;; esac; exec $real "$@"')
    run = subprocess.run

    def impatient(command, timeout, **options):
        return run(command, timeout=0.2 if "Proofs/Left.v" in command else timeout, **options)

    monkeypatch.setattr(subprocess, "run", impatient)
    proved, _, (fault,) = judged()
    assert proved == ALL - {"left"}
    assert "ran out of time" in fault.message


@pytest.mark.parametrize(
    ("program", "script"),
    [
        ("coqc", '[ "$1" = --version ] && $real "$1"; exit 0'),
        ("coqc", 'for last; do :; done; [ "$1" = --version ] && $real "$1" || touch "${last}o"'),
        ("coqchk", "exit 0"),
        ("coqchk", '$real "$@"; exit 1'),
    ],
)
def test_silence_is_not_a_proof(judged, fake, program, script):
    fake(program, script)
    proved, doubts, faults = judged()
    assert (proved, set(doubts)) == (set(), ALL)
    assert faults


def test_rocq_is_used_where_there_is_no_coqc(judged, tmp_path, monkeypatch):
    programs = {"compile": "coqc", "dep": "coqdep", "check": "coqchk"}
    cases = " ".join(f'{k}) exec {shutil.which(v)} "$@";;' for k, v in programs.items())
    (rocq := tmp_path / "rocq").write_text(
        f"#!/bin/sh\nword=$1; shift\ncase $word in {cases} esac\n"
    )
    rocq.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert judged() == (ALL, {}, [])


def test_a_coqc_that_never_speaks_is_no_coq(judged, fake):
    fake("coqc", "exit 0")
    with pytest.raises(InputError, match="does not tell its version"):
        judged()


def test_the_users_settings_and_libraries_are_not_used(judged, tmp_path, monkeypatch):
    home = tmp_path / "home"
    (library := home / "coq").mkdir(parents=True)
    (library / "Mine.v").write_text(LEFT)
    subprocess.run(["coqc", "-Q", ".", "", "Mine.v"], cwd=library, check=True)
    for startup in (home / ".coqrc", library / "coqrc"):
        startup.write_text("Axiom absurd : False.\n")
    monkeypatch.setenv("COQPATH", str(library))
    for name in ("HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_DATA_DIRS"):
        monkeypatch.setenv(name, str(home))
    (tmp_path / "Uses.v").write_text("Require Export Mine.\n")
    subprocess.run(["coqc", "Uses.v"], cwd=tmp_path, check=True)
    proved, _, (fault,) = judged("Require Export Mine.\n")
    assert proved == ALL - {"left"}
    assert "Mine" in fault.message


def test_files_that_require_each_other_prove_nothing(judged):
    proved, _, (fault,) = judged("From TreeCVRP Require Statements.\n" + LEFT)
    assert proved == set()
    assert "require each other" in fault.message
