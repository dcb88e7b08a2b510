import io
from typing import Annotated

import typer

from treecvrp.cli.guard import keep_apart
from treecvrp.cli.inputs import Reads, Writes, only_one, with_instance
from treecvrp.cli.terminal import AsJson, show, show_json
from treecvrp.errors import InputError
from treecvrp.files import blaming, read_bytes
from treecvrp.formats import read_solution, write_solution
from treecvrp.instance import Instance
from treecvrp.oracle.certificate import replay
from treecvrp.reports.summary import facts_table


@with_instance
def command(
    instance: Instance,
    certificate: Annotated[
        str, typer.Argument(help="The certificate; - for standard input."), Reads("the certificate")
    ],
    partial: Annotated[
        bool, typer.Option("--partial", help="Accept a run that stops before its closing line.")
    ] = False,
    solutions: Annotated[
        list[str] | None,
        typer.Option(
            "--solution", metavar="FILE", help="Check also that this solution is the run's."
        ),
        Reads("--solution"),
    ] = None,
    output: Annotated[
        str | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help="If it is valid, save its routes as a solution."
        ),
        Writes("--output"),
    ] = None,
    as_json: AsJson = False,
    encoding: str | None = None,
    decimal: str | None = None,
) -> None:
    """Re-check a certificate step by step, and explain the first step that does not hold."""
    solution = only_one("--solution", solutions)
    if partial and output is not None:
        raise InputError("only a finished run has a solution: --output does not go with --partial")
    if as_json:
        keep_apart(writes=[("--output", output), ("--json", "-")])
    with blaming(certificate):
        lines = io.BytesIO(read_bytes(certificate))
    document = None
    if solution is not None:
        document = read_solution(solution, instance, encoding=encoding, decimal=decimal)
    with blaming(solution or certificate):
        result = replay(instance, lines, partial=partial, solution=document)
    if result.solution is not None and output is not None:
        if output == "-":
            show_json(result.solution.to_dict())
            return
        write_solution(result.solution, output)
    if as_json:
        show_json(result.to_dict())
    else:
        verdict = ("valid" if result.finished else "valid so far") if result else "invalid"
        rows = [("verdict", verdict), ("steps accepted", result.steps), ("reason", result.reason)]
        if result.explanation:
            rows += result.explanation.rows()
        show(facts_table(rows))
    raise typer.Exit(0 if result else 1)
