"""`make recheck` compiles little, and still finds what a full build would."""

import pytest
from in_coq import needs_coq
from toy_proofs import GENERATED, PROOF, install, translating, witnesses

from treecvrp.schedules.becker import no_progress
from treecvrp_proofs.kernel import record
from treecvrp_proofs.kernel.recheck import recheck

pytestmark = needs_coq


@pytest.fixture
def folder(tmp_path, monkeypatch):
    return install(tmp_path, monkeypatch)


@pytest.fixture
def again(folder, tmp_path):
    def run():
        return recheck(tmp_path / "kept", no_progress)

    faults, compiled = run()
    assert faults == []
    assert "Checked.v" in compiled
    return run


def test_an_edit_of_a_proof_compiles_its_file_alone_and_records_nothing(folder, again):
    recorded = record.read_record()
    assert again() == ([], [])
    (folder / "Doubling.v").write_text(PROOF.replace("reflexivity", "(* So. *) exact eq_refl"))
    assert again() == ([], ["Doubling.v"])
    assert again() == ([], [])
    assert record.read_record() == recorded


def test_a_broken_proof_fails_until_it_is_mended(folder, again):
    (folder / "Doubling.v").write_text(PROOF.replace("reflexivity", "discriminate"))
    for _ in range(2):
        (fault,), _ = again()
        assert fault.startswith("Doubling.v, line 3, in doubling")
    (folder / "Doubling.v").write_text(PROOF)
    assert again() == ([], [])


def test_a_proof_that_starts_to_use_a_hypothesis_of_its_section_is_noticed(folder, again):
    text = PROOF.replace("Lemma", "Section S. Context (no : False).\nLemma") + "End S.\n"
    (folder / "Doubling.v").write_text(text)
    assert again()[0] == []
    (folder / "Doubling.v").write_text(text.replace("reflexivity", "destruct no"))
    (fault,), _ = again()
    assert fault.startswith("Statements.v, line 10, in unzip_doubles")


@pytest.mark.parametrize(
    "more",
    [
        "Goal False. Proof. Abort. Definition k := 1. Lemma l : True. Proof. easy. Qed.",
        "Lemma l : True. Proof. - Ltac fin := idtac 1. easy. Qed.",
        "Lemma l : True. Proof. - (* (* So. *) *) Ltac fin := idtac 1. easy. Qed.",
        "Module M. Lemma l : True. Proof. exact ((fun _ => I) 1). Qed. End M.",
        "Definition k : nat. Proof. exact 1. Defined.",
    ],
)
def test_an_edit_that_other_files_could_see_compiles_them(folder, again, more):
    for text in (more, more.replace("1", "2")):
        (folder / "Doubling.v").write_text(f"{PROOF}{text}\n")
        faults, compiled = again()
        assert (faults, "Statements.v" in compiled) == ([], True)


def test_an_edit_of_the_python_is_named(again, monkeypatch):
    translating(monkeypatch, GENERATED.replace("2 * n", "3 * n"))
    faults, compiled = again()
    assert faults[0] == "Changed since it was last proved: treecvrp.numbers.double"
    assert "Goals.v" not in compiled


def test_a_deleted_file_or_witness_is_missed(folder, again):
    (folder / "Witnesses/All.v").write_text(witnesses("unzip_doubles", "one"))
    (fault,), _ = again()
    assert "no file in Witnesses has other_witness" in fault
    (folder / "Doubling.v").unlink()
    assert again()[0][0].startswith("Statements.v, line 3")
