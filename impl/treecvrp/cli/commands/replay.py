import io
from typing import Annotated

import typer

from treecvrp.cli.inputs import Reads, with_instance
from treecvrp.cli.terminal import AsJson, show, show_json
from treecvrp.files import blaming, read_bytes
from treecvrp.instance import Instance
from treecvrp.oracle.certificate import replay
from treecvrp.reports.summary import facts_table


@with_instance
def command(
    instance: Instance,
    certificate: Annotated[
        str, typer.Argument(help="The certificate; - for standard input."), Reads("the certificate")
    ],
    as_json: AsJson = False,
) -> None:
    """Re-check a certificate step by step, and name the first step that does not hold."""
    with blaming(certificate):
        lines = io.BytesIO(read_bytes(certificate))
    result = replay(instance, lines)
    if as_json:
        show_json(result.to_dict())
    else:
        verdict = "valid" if result else "invalid"
        rows = [("verdict", verdict), ("steps accepted", result.steps), ("reason", result.message)]
        show(facts_table(rows))
    raise typer.Exit(0 if result else 1)
