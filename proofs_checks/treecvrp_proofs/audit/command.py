"""The body of `treecvrp audit`."""

import time
from collections.abc import Sequence
from importlib.metadata import version
from importlib.util import find_spec

from treecvrp.cli.terminal import progress_bar, show, show_json
from treecvrp.errors import InputError, quoted
from treecvrp.files import write_atomically
from treecvrp_proofs.audit import report
from treecvrp_proofs.audit.document import Document, document
from treecvrp_proofs.kernel import tier as kernel
from treecvrp_proofs.kernel.tools import Project


def run(
    tier: str,
    only: Sequence[str],
    scheduler: str | None,
    html: str | None,
    table: str | None,
    as_json: bool,
) -> bool:
    """Whether every obligation came out as expected."""
    if tier not in ("quick", "full", "kernel"):
        raise InputError(f"unknown tier {quoted(tier)}: choose quick, full or kernel")
    if tier == "kernel" and scheduler is not None:
        raise InputError("the kernel tier runs on this machine: leave out --scheduler")
    found = in_coq(only)[0] if tier == "kernel" else _in_python(tier, only, scheduler)
    if as_json:
        show_json(found)
    else:
        show(report.terminal(found))
    if html is not None:
        write_atomically(html, report.page(found))
    if table is not None:
        write_atomically(table, report.claims_table(found))
    return bool(found["passed"])


def in_coq(only: Sequence[str] = ()) -> tuple[Document, Project]:
    started = time.monotonic()
    with progress_bar("proving") as progress:
        rows, faults, coq, project = kernel.check(only, progress)
    tools = {"treecvrp": version("treecvrp"), "coq": coq}
    return document("kernel", rows, started, tools, faults), project


def _in_python(tier: str, only: Sequence[str], scheduler: str | None) -> Document:
    if not all(find_spec(module) for module in ("crosshair", "hypothesis", "z3")):
        raise InputError('the audit needs the audit extra: pip install ".[audit]"')
    from treecvrp_proofs.audit.runner import audit
    from treecvrp_proofs.registry import select

    with progress_bar("auditing") as progress:
        return audit(select(tier, only), tier, scheduler, progress)
