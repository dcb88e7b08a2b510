"""Without Coq: the sources, the proofs and the docs are still those that were last proved."""

import re
import subprocess
import sys

from treecvrp.citations import NUMBERS
from treecvrp_proofs.audit import summary
from treecvrp_proofs.kernel import record
from treecvrp_proofs.kernel.translator import translate


def test_the_sources_and_the_proofs_are_what_was_last_proved():
    project = record.stored_project() | {record.GENERATED: translate().gallina}
    assert record.digest(project) == record.read_record().digest, "run `make record`"


def test_the_docs_show_what_was_last_proved(root):
    recorded = record.read_record().statements
    proved = [s for s in record.stored_statements() if recorded.get(s.name) == " ".join(s.claims)]
    assert (root / "README.md").read_text().count(f"-->\n{summary.results_table(proved)}") == 1
    assert (root / "docs/claims.md").read_text().endswith(summary.statements_table(proved))


def test_a_result_is_proved_only_with_a_theorem_and_an_example_for_each_of_its_claims():
    def proved(*statements):
        text = "".join(
            f"(** ** Title {{{claims}}} *)\n"
            + "".join(f"(** So. *) {kind} {kind}{i} : True. Qed.\n" for kind in kinds.split())
            for i, (claims, kinds) in enumerate(statements)
        )
        table = summary.results_table(record.read_statements(text))
        return re.findall(r"^\| ([^|]+) \|.*proved", table, re.MULTILINE)

    assert proved(("unzip", "Theorem"), ("group", "Example")) == []
    assert proved(("three-leaves-near", "Theorem Example")) == []
    assert proved(("three-leaves-near, three-leaves-far", "Theorem Example")) == ["Lemma 8"]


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
