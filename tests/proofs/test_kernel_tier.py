"""`audit --tier kernel` from end to end, on a project of one translated function."""

import json
import runpy
import shutil
import subprocess

import pytest
from in_coq import needs_coq

from treecvrp.errors import InputError
from treecvrp_proofs.audit import report
from treecvrp_proofs.kernel import record, tier
from treecvrp_proofs.kernel.statements import read_statements
from treecvrp_proofs.kernel.translator import Refusal, Translation

GENERATED = "(* Generated. *)\nDefinition py_double n := 2 * n.\n\nDefinition py_other := 0.\n"
ORIGINS = {"py_double": "treecvrp.numbers.double", "py_other": "treecvrp.numbers.other"}
PROOF = """\
From TreeCVRP Require Export Definitions.
Lemma doubling : py_double 1 = 2.
Proof. reflexivity. Qed.
"""
STATEMENTS = """\
(** * Statements *)

From TreeCVRP Require Import Doubling.

(** ** Doubling {hang, unzip} *)

(** Twice one is <b>two</b>. (* Not "*)" three. *) *)
Theorem unzip_doubles :
  py_double 1 = 2.
Proof. exact doubling. Qed.

(** One is a number. *)
Example one : 1 = 1.
Proof. reflexivity. Qed.

(* Theorem hidden : False. *)
(** ** The far case {erratum-1} *)

(** The other is not one. *)
Example other : py_other <> 1.
Proof. discriminate. Qed.
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (folder := tmp_path / "coq").mkdir()
    monkeypatch.setattr(record, "FOLDER", folder)
    (folder / "Definitions.v").write_text("From TreeCVRP Require Export Generated.\n")
    (folder / "Doubling.v").write_text(PROOF)
    (folder / "Statements.v").write_text(STATEMENTS)
    record.write_record({"Statements.v": STATEMENTS, "Generated.v": GENERATED})
    translating(monkeypatch, GENERATED)
    return folder


def translating(monkeypatch, gallina):
    monkeypatch.setattr(tier, "translate", lambda: Translation(gallina, ORIGINS))


@pytest.fixture
def audit(cli, folder):
    def run(*options):
        status, out, _ = cli("audit", "--tier", "kernel", "--json", *options)
        document = json.loads(out)
        assert document["passed"] == (status == 0)
        return status, {r["id"]: r["status"] for r in document["obligations"]}, document

    return run


@needs_coq
def test_a_pass_is_reported_in_json_the_table_and_the_page(audit, folder, tmp_path):
    before = sorted(folder.iterdir())
    status, statuses, document = audit("--html", tmp_path / "page", "--table", tmp_path / "table")
    assert status == 0
    assert statuses == dict.fromkeys(
        ["unzip.unzip_doubles", "hang.one", "erratum-1.other"], "proved"
    )
    assert document["claims"][2]["place"] == "lem:trident"
    assert [claim["erratum"] for claim in document["claims"]] == [False, False, True]
    table, page = (tmp_path / "table").read_text(), (tmp_path / "page").read_text()
    assert "| Unzip is safe | 2 proved |" in table
    assert "| Lemma 8 (lem:trident) |" in table
    assert "is 4/3-approximate | its refutation: 1 proved |" in table
    for part in ("is &lt;b&gt;two", "Theorem unzip_doubles :\n  py_double", "<li>LB is unchanged"):
        assert part in page
    assert sorted(folder.iterdir()) == before

    assert "not checked in this run" not in report.page(document)
    statements = folder / "Statements.v"
    statements.write_text(statements.read_text().replace("py_double", "py_halve"))
    assert "not checked in this run" in report.page(document)


@needs_coq
def test_a_changed_function_is_named_whatever_was_compiled_before(cli, folder, monkeypatch):
    for file in ("Generated.v", "Definitions.v", "Doubling.v", "Statements.v"):
        subprocess.run(["coqc", "-Q", ".", "TreeCVRP", file], cwd=folder, check=True)
    translating(monkeypatch, GENERATED.replace("2 * n", "3 * n"))
    status, out, _ = cli("audit", "--tier", "kernel")
    assert status == 1
    assert "Changed since it was last proved: treecvrp.numbers.double\n" in out
    assert "Doubling.v, line 3, in doubling (about treecvrp.numbers.double): " in out
    assert "1 NOT AS EXPECTED: 2 proved, 1 unknown" in out


@needs_coq
def test_a_refusal_proves_nothing_and_names_the_function(audit, monkeypatch):
    def refuse():
        raise Refusal("numbers.py", 3, "treecvrp.numbers.double", "recursion is not modelled")

    monkeypatch.setattr(tier, "translate", refuse)
    status, statuses, document = audit()
    assert (status, set(statuses.values())) == (1, {"unknown"})
    assert "numbers.py:3: in treecvrp.numbers.double" in document["faults"][0]


@needs_coq
def test_a_statement_may_not_vanish(audit, folder):
    start, end = STATEMENTS.index("(** Twice"), STATEMENTS.index("(** One is")
    (folder / "Statements.v").write_text(STATEMENTS[:start] + STATEMENTS[end:])
    status, statuses, _ = audit("--only", "unzip")
    assert (status, statuses) == (1, {"hang.one": "proved", "unzip.unzip_doubles": "unknown"})


@needs_coq
def test_a_broken_file_fails_the_tier_even_if_nothing_requires_it(audit, folder):
    (folder / "Spare.v").write_text("Check nothing.\n")
    status, statuses, document = audit("--only", "other", "--only", "hang.one")
    assert (status, statuses) == (1, {"hang.one": "proved", "erratum-1.other": "proved"})
    assert document["faults"][0].startswith("Spare.v, line 1: ")


@needs_coq
def test_only_a_pass_is_recorded(root, folder, tmp_path, monkeypatch):
    run = runpy.run_path(root / "proofs_checks" / "record.py")["record"]
    (tmp_path / "docs").mkdir()
    for page in ("README.md", "docs/claims.md"):
        shutil.copy(root / page, tmp_path / page)
    before = record.stored_project(), record.read_record()
    translating(monkeypatch, GENERATED.replace("2 * n", "3 * n"))
    assert not run(tmp_path)
    assert (record.stored_project(), record.read_record()) == before
    translating(monkeypatch, GENERATED.replace("2 * n", "n + n"))
    assert run(tmp_path)
    assert "n + n" in (folder / "Generated.v").read_text()
    assert record.read_record().digest == record.digest(record.stored_project())
    rows = (tmp_path / "README.md").read_text().splitlines()
    assert [row.split()[1] for row in rows if "| proved in Coq |" in row] == ["Unzip"]


def test_bad_usage(cli, folder, monkeypatch):
    def error(*options):
        status, out, err = cli("audit", "--tier", "kernel", *options)
        assert (status, out) == (2, "")
        return err

    assert "its claims are hang, unzip, erratum-1" in error("--only", "group")
    assert "leave out --scheduler" in error("--scheduler", "anywhere")
    monkeypatch.setenv("PATH", str(folder))
    assert "apt-get install coq" in error()
    (folder / "proved.json").write_text("[")
    assert "proved.json: not a record" in error()
    (folder / "Statements.v").write_text(STATEMENTS.replace("{hang,", "{hung,"))
    assert "'hung', which is no claim" in error()
    (folder / "Statements.v").unlink()
    assert "Statements.v: No such file" in error()


def test_statements_are_read_with_their_english_and_claims():
    first, second, third = read_statements(STATEMENTS)
    assert first.coq == "Theorem unzip_doubles :\n  py_double 1 = 2."
    assert (first.claims, first.is_example, first.lines) == (("hang", "unzip"), False, range(8, 11))
    assert (second.english, second.is_example) == ("One is a number.", True)
    assert first.heading == second.heading != third.heading


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (" {hang, unzip}", "", "line 8: unzip_doubles needs a heading"),
        ("(** One is a number. *)", "(* One. *)", "one needs a sentence"),
        ("Example other", "Example one", "one is stated twice"),
        ("doubling. Qed.", "doubling. Abort.", "does not end in Qed"),
        ("discriminate. Qed.", "discriminate.", "does not end in Qed"),
        ("(** One is", "Section S. Hypothesis no : False. (** One is", "expected a theorem"),
        ("Example one", "Lemma one", "expected a theorem"),
        # Each of these would keep a file of proofs in scope when the statements are read again.
        ("From TreeCVRP Require Import ", "Require Import TreeCVRP.", "line 3: write an import"),
        ("From TreeCVRP ", "From TreeCVRP.Python ", "write an import"),
        ("Import Doubling", "Import (* why *) Doubling", "write an import"),
        ("Import Doubling.", "Import Doubling.(* why *) Import Calls.", "write an import"),
        ("Import Doubling.", "Doubling. Import Doubling.", "write an import"),
    ],
)
def test_statements_out_of_form_are_refused(old, new, cause):
    with pytest.raises(InputError, match=cause):
        read_statements(STATEMENTS.replace(old, new))
