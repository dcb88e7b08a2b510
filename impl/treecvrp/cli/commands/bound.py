from typing import Annotated

import typer

from treecvrp.api import bound
from treecvrp.bounds.result import Bound
from treecvrp.cli.guard import keep_apart
from treecvrp.cli.inputs import Reads, Writes, only_one, with_instance
from treecvrp.cli.terminal import AsJson, show, show_json
from treecvrp.decimals import plain
from treecvrp.errors import InputError
from treecvrp.files import blaming, read_bytes, write_atomically
from treecvrp.formats.json_text import dumps
from treecvrp.instance import Instance
from treecvrp.reports.summary import facts_table
from treecvrp_spec.replay.text import Rejected


@with_instance
def command(
    instance: Instance,
    method: Annotated[
        str | None,
        typer.Option(
            metavar="heavy|lp", help="Heavy vehicles, the default, or the slower, stronger LP."
        ),
    ] = None,
    time_limit: Annotated[
        float | None,
        typer.Option(metavar="SECONDS", help="Stop the LP, and report the bound so far."),
    ] = None,
    certificate: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Save the evidence, for --check."),
        Writes("--certificate"),
    ] = None,
    check: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE", help="Re-check a certificate instead, with no solver."),
        Reads("--check"),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Find a lower bound on the optimum, at least as high as the paper's LB."""
    if (saved := only_one("--check", check)) is not None:
        if (method, time_limit, certificate) != (None, None, None):
            raise InputError("--check does not go with --method, --time-limit or --certificate")
        raise typer.Exit(0 if _check(instance, saved, as_json) else 1)
    if as_json:
        keep_apart(writes=[("--certificate", certificate), ("--json", "-")])
    result = bound(instance, "heavy" if method is None else method, time_limit)
    if certificate == "-":
        show_json(result.certificate())
        return
    if certificate is not None:
        write_atomically(certificate, dumps(result.certificate()) + "\n")
    if as_json:
        show_json(result.to_dict())
    else:
        show(facts_table(_rows(result)))


def _check(instance: Instance, source: str, as_json: bool) -> bool:
    with blaming(source):
        text = read_bytes(source)
    try:
        result = Bound.from_certificate(instance, text)
    except Rejected as reason:
        if as_json:
            show_json({"valid": False, "message": str(reason)})
        else:
            show(facts_table([("verdict", "invalid"), ("reason", reason)]))
        return False
    if as_json:
        show_json({"valid": True} | result.to_dict())
    else:
        show(facts_table([("verdict", "valid"), *_rows(result)]))
    return True


def _rows(result: Bound) -> list[tuple[str, object]]:
    return [
        ("LB", plain(result.lower_bound)),
        ("optimum at least", plain(result.optimum_at_least)),
        ("rests on", result.rests_on),
        *([("stopped by", result.stopped_by)] if result.stopped_by else []),
        *(("note", note) for note in result.instance.notes),
    ]
