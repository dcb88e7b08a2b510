"""One list of what is trusted feeds the docs and the audit."""

import time

import pytest

from treecvrp_proofs.audit.document import document
from treecvrp_proofs.kernel.statements import STATEMENTS, VOCABULARY
from treecvrp_proofs.trusted import trusted_by, trusted_table


def test_the_docs_show_the_list(root):
    page = (root / "docs/proofs.md").read_text()
    assert f"-->\n{trusted_table()}\n" in page, "run `make record`"


@pytest.mark.parametrize(
    ("tier", "column"),
    [("kernel", "kernel"), ("quick", "quick and full"), ("full", "quick and full")],
)
def test_a_tier_reports_its_rows_of_the_docs(tier, column):
    rows = [line.strip("| ").split(" | ") for line in trusted_table().splitlines()[2:]]
    shown = [item for whose, item in rows if whose in (column, "every tier")]
    assert sorted(document(tier, [], time.monotonic(), {})["trusted"]) == sorted(shown)


def test_the_list_names_each_file_that_gives_the_statements_their_meaning():
    words = " ".join(trusted_by("kernel")).replace(",", " ").replace(".v.", ".v").split()
    assert {STATEMENTS, *VOCABULARY, "Goals.v", "Runtime.v"} <= set(words)
