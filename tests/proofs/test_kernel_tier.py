"""`audit --tier kernel` from end to end, on a project of one translated function."""

import json
import runpy
import shutil
import subprocess

import pytest
from in_coq import needs_coq
from toy_proofs import GENERATED, STATEMENTS, install, translating, witnesses

from treecvrp.errors import InputError
from treecvrp_proofs.audit import report
from treecvrp_proofs.kernel import explaining, record, tier
from treecvrp_proofs.kernel.statements import read_statements, statements_in
from treecvrp_proofs.kernel.translator import Refusal


@pytest.fixture
def folder(tmp_path, monkeypatch):
    return install(tmp_path, monkeypatch)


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
    for part in ("is &lt;b&gt;two", "Theorem unzip_doubles :\n  call py_", "<li>LB is unchanged"):
        assert part in page
    assert "<i>Unconditional</i>: it is &lt;i&gt;one" in page
    assert [(r["about"], r["unconditional"]) for r in document["obligations"][:2]] == [
        ("python", "it is <i>one</i> sum."),
        ("model", None),
    ]
    assert sorted(folder.iterdir()) == before

    assert "not checked in this run" not in report.page(document)
    statements = folder / "Statements.v"
    statements.write_text(statements.read_text().replace("py_double", "py_halve"))
    assert "not checked in this run" in report.page(document)


@needs_coq
def test_a_changed_function_is_named_whatever_was_compiled_before(cli, folder, monkeypatch):
    for file in ("Generated.v", "Definitions.v", "Goals.v", "Doubling.v", "Statements.v"):
        subprocess.run(["coqc", "-Q", ".", "TreeCVRP", file], cwd=folder, check=True)
    translating(monkeypatch, GENERATED.replace("2 * n", "3 * n"))
    status, out, _ = cli("audit", "--tier", "kernel")
    assert status == 1
    assert "Changed since it was last proved: treecvrp.numbers.double\n" in out
    assert "Doubling.v, line 3, in doubling (about treecvrp.numbers.double): " in out
    assert "1 NOT AS EXPECTED: 2 proved, 1 unknown" in out


@needs_coq
def test_a_failure_on_an_untested_version_says_so(audit, monkeypatch):
    monkeypatch.setattr(explaining, "TESTED", ("1.0",))
    assert audit()[2]["faults"] == []
    translating(monkeypatch, GENERATED.replace("2 * n", "3 * n"))
    assert "The proofs are tested with 1.0." in audit()[2]["faults"][0]


@needs_coq
def test_a_canary_is_never_proved_and_must_be_refuted(audit, folder):
    canary = "(** ** Empty {canaries} *)\n(** So. *)\nTheorem empty : True.\nProof. easy. Qed.\n"
    (folder / "Canaries.v").write_text(canary)
    (folder / "Witnesses/Empty.v").write_text(witnesses("empty"))
    assert audit("--only", "canaries")[:2] == (1, {"canaries.empty": "unknown"})


@needs_coq
def test_the_released_name_of_an_example_selects_its_claim(audit):
    assert set(audit("--only", "hang.hang_example")[1]) == {"unzip.unzip_doubles", "hang.one"}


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
    (folder / "Witnesses/All.v").write_text(witnesses("one", "other"))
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
    for page in ("README.md", "docs/claims.md", "docs/proofs.md"):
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
    assert [row.split()[1] for row in rows if "| proved in Coq, of the Python |" in row] == [
        "Unzip"
    ]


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
    assert "Statements.v: unzip_doubles is under 'hung', which is no claim" in error()
    (folder / "Statements.v").unlink()
    assert "Statements.v: No such file" in error()


def test_statements_are_read_with_their_english_and_claims():
    first, second, third = read_statements(STATEMENTS)
    assert first.coq == "Theorem unzip_doubles :\n  call py_double 1 = 2."
    assert (first.claims, first.lines) == (("hang", "unzip"), range(8, 11))
    assert (first.functions, first.unconditional) == (["py_double"], "it is <i>one</i> sum.")
    assert (second.english, second.unconditional) == ("One is a number.", "")
    assert third.proposition == "forall (n : nat), n = n"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (" {hang, unzip}", "", "line 8: unzip_doubles needs a heading"),
        ("(** One is a number. *)", "(* One. *)", "one needs a sentence"),
        ("Theorem other", "Theorem one", "one is stated twice"),
        ("doubling. Qed.", "doubling. Abort.", "does not end in Qed"),
        ("n = n.\nProof. reflexivity. Qed.", "n = n.", "does not end in Qed"),
        ("it is <i>one</i> sum.", "", "needs a reason"),
        ("1 = 1", "(* : *) 1 = 1", "has a comment inside"),
        ("(** One is", "Section S. Hypothesis no : False. (** One is", "expected a theorem"),
        ("Theorem one", "Example one", "expected a theorem"),
        # Each of these would let a name stand for something else than the translated function.
        ("(** One is", "Definition py_double n := 2. (** One is", "expected a theorem"),
        ("(** One is", "Notation py_double := S. (** One is", "expected a theorem"),
        ("unzip_doubles :", "unzip_doubles py_double :", "py_double may stand only after `call`"),
        ("  call", "let py_double := S in call", "py_double may stand only after `call`"),
        # The build must be able to take out the import of a broken file.
        ("From TreeCVRP Require Import ", "Require Import TreeCVRP.", "line 3: expected a theorem"),
        ("Import Doubling", "Import (* why *) Doubling", "or an import written"),
    ],
)
def test_statements_out_of_form_are_refused(old, new, cause):
    with pytest.raises(InputError, match=cause):
        statements_in({"Statements.v": STATEMENTS.replace(old, new)})


@pytest.mark.parametrize(
    ("file", "text", "cause"),
    [
        ("Definitions.v", "Definition py_double n := 2.", "py_double may stand only after"),
        ("PythonSteps.v", "Proof. - Definition py_f := 2. easy. Qed.", "py_f may stand only after"),
        ("Definitions.v", "From TreeCVRP Require Export Runtime Doubling.", "a trusted file may"),
        ("Goals.v", "Proof. 1: { Require Doubling. easy. } Qed.", "a trusted file may not load"),
        ("Goals.v", "Require TreeCVRP.Doubling.", "a trusted file may not load proofs"),
        ("Runtime.v", "Load Doubling.", "a trusted file may not load proofs"),
        ("Canaries.v", "(** ** A {canaries} *) (** So. *) Theorem one : O. Qed.", "one is stated"),
    ],
)
def test_no_other_file_may_change_what_a_name_means(cli, folder, file, text, cause):
    (folder / file).write_text(f"(* Require py_double. *)\n{text}\n")
    status, _, err = cli("audit", "--tier", "kernel")
    assert status == 2
    assert f"{file}, line 2: {cause}" in err


def test_no_stored_file_may_pass_as_translated():
    with pytest.raises(InputError, match="that folder is the translator's"):
        statements_in({"Generated/Extra.v": ""})
