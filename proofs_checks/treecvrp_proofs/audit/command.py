"""The body of `treecvrp audit`."""

from importlib.util import find_spec

from treecvrp.cli.terminal import progress_bar, show, show_json
from treecvrp.errors import InputError
from treecvrp.files import write_atomically


def run(
    tier: str,
    only: str | None,
    scheduler: str | None,
    html: str | None,
    table: str | None,
    as_json: bool,
) -> bool:
    """Whether every obligation came out as expected."""
    if not all(find_spec(module) for module in ("crosshair", "hypothesis", "z3")):
        raise InputError('the audit needs the audit extra: pip install ".[audit]"')
    from treecvrp_proofs.audit import report
    from treecvrp_proofs.audit.runner import audit
    from treecvrp_proofs.registry import select

    with progress_bar("auditing") as progress:
        document = audit(select(tier, only), tier, scheduler, progress)
    if as_json:
        show_json(document)
    else:
        show(report.terminal(document))
    if html is not None:
        write_atomically(html, report.page(document))
    if table is not None:
        write_atomically(table, report.claims_table(document))
    return bool(document["passed"])
