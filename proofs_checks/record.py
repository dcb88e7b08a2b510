"""Run the kernel tier. Only if it passes, update Generated.v, proved.json and the docs."""

import re
import sys
from pathlib import Path

from treecvrp.cli.terminal import show
from treecvrp.errors import InputError
from treecvrp.files import write_atomically
from treecvrp_proofs.audit import report, summary
from treecvrp_proofs.audit.command import in_coq
from treecvrp_proofs.kernel.record import write_record
from treecvrp_proofs.trusted import trusted_table

_TABLE = re.compile(r"(<!-- Written by `make record`.*\n)(?:\|.*\n)*")


def record(root: Path) -> bool:
    document, project = in_coq()
    show(report.terminal(document))
    if not document["passed"]:
        return False
    write_record(project)
    _replace_table(root / "README.md", summary.results_table(project))
    _replace_table(root / "docs" / "claims.md", summary.statements_table(project))
    _replace_table(root / "docs" / "proofs.md", trusted_table())
    return True


def _replace_table(page: Path, table: str) -> None:
    text, tables = _TABLE.subn(lambda found: found[1] + table, page.read_text("utf-8"))
    if tables != 1:
        raise InputError(f"{page} must have one table under the comment that names `make record`")
    write_atomically(page, text)


if __name__ == "__main__":
    try:
        sys.exit(0 if record(Path(__file__).parent.parent) else "nothing was recorded")
    except InputError as error:
        sys.exit(f"error: {error}")
