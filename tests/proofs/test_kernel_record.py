"""Without Coq: the sources, the proofs and the docs are still those that were last proved."""

import re
import subprocess
import sys

from treecvrp.citations import NUMBERS
from treecvrp_proofs.audit import summary
from treecvrp_proofs.kernel import record
from treecvrp_proofs.kernel.generated import FUNCTION, definitions
from treecvrp_proofs.kernel.statements import statements_in
from treecvrp_proofs.kernel.translator import translate


def test_the_sources_and_the_proofs_are_what_was_last_proved():
    project = record.stored_project() | {record.GENERATED: translate().gallina}
    assert record.digest(project) == record.read_record().digest, "run `make record`"


def test_the_docs_show_what_was_last_proved(root):
    proved = record.stored_project()
    assert (root / "README.md").read_text().count(f"-->\n{summary.results_table(proved)}") == 1
    assert (root / "docs/claims.md").read_text().endswith(summary.statements_table(proved))


def test_a_result_is_proved_only_with_a_theorem_for_each_of_its_claims():
    def proved(*theorems):
        text = "".join(
            f"(** ** Title {{{claim}}} *) (** So. *) Theorem t{i} : {says}. Qed.\n"
            for i, (claim, says) in enumerate(theorems)
        )
        steps = "Definition served x := call py_f x."
        table = summary.results_table({"Statements.v": text, "PythonSteps.v": steps})
        return re.findall(r"^\| ([^|]+) \|.*proved in Coq, of the (\w+)", table, re.MULTILINE)

    near, far = ("three-leaves-near", "call py_f 1"), "three-leaves-far"
    assert proved(near) == []
    assert proved(near, (far, "True")) == [("Lemma 8", "model")]
    assert proved(near, (far, "served 1")) == [("Lemma 8", "Python")]


def test_no_further_theorem_escapes_the_test_of_its_conclusion():
    """With this mark and no function named, only a reader can tell that it says something."""
    statements = statements_in(record.stored_project())
    assert {s.name for s in statements if s.unconditional and not s.functions} == {
        "tight_family_has_gap",
        "instance_has_a_working_tree",
        "simplifying_stops_when_simplified",
        "loop_serves_every_tree",
        "printed_far_case_is_refuted",
        "printed_cascade_is_refuted",
        "printed_rules_can_cycle",
    }


def test_the_table_of_calls_has_every_step_that_the_sweep_uses():
    project = record.stored_project()
    used = set()
    for name, text in definitions(project[record.GENERATED]).items():
        used |= set(re.findall(r"\bpy_Run_(\w+)", text.replace(f"Definition {name}", "")))
    listed = set(re.findall(r"call py_Run_(\w+)", project["PythonSteps.v"]))
    assert used - {"collects", "three_leaves"} == listed


def test_some_statement_reaches_every_translated_function():
    project = record.stored_project()
    functions = definitions(project[record.GENERATED])
    reached = [name for s in statements_in(project) for name in s.functions]
    for name in reached:
        reached += set(FUNCTION.findall(functions[name])).difference(reached)
    # `Run` has a method for each step, and the sweep does not need them all.
    assert {name for name in functions.keys() - reached if not name.startswith("py_Run_")} == set()


def test_the_readme_has_every_numbered_result_in_order():
    assert [result.label for result in summary.RESULTS[5:]] == list(NUMBERS)


def test_the_docs_give_no_label_without_its_number(root):
    for page in [root / "README.md", *(root / "docs").glob("*.md")]:
        text = " ".join(page.read_text().replace("`", "").split())
        for label in re.finditer(r"\b(lem|thm):\w+", text):
            assert text[: label.start()].endswith(f"{NUMBERS[label[0]]} ("), (page.name, label[0])


def test_the_tier_needs_no_extra():
    code = "import sys, treecvrp_proofs.audit.command; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "treecvrp_proofs.kernel.tier" in loaded
    assert not {"crosshair", "hypothesis", "z3"} & set(loaded)
