from typing import Annotated

import typer

from treecvrp.api import solve
from treecvrp.cli.guarantees import Unsplittable
from treecvrp.cli.guard import keep_apart
from treecvrp.cli.inputs import Writes, with_instance
from treecvrp.cli.terminal import AsJson, progress_bar, show, show_json
from treecvrp.files import write_atomically
from treecvrp.formats import write_solution
from treecvrp.instance import Instance
from treecvrp.methods import METHODS
from treecvrp.reports.summary import solution_summary


def _methods(unsplittable: bool) -> str:
    return "; ".join(
        f"{method.name}, {'the optimum' if method.name == 'exact' else method.guarantee}"
        for method in METHODS
        if method.unsplittable == unsplittable
    )


@with_instance
def command(
    instance: Instance,
    method: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help=f"With its most cost over LB, the default first: {_methods(False)}. "
            f"With --unsplittable: {_methods(True)}.",
        ),
    ] = None,
    unsplittable: Unsplittable = False,
    schedule: Annotated[
        str, typer.Option(metavar="sweep|paper", help="The order of the steps; paper is slow.")
    ] = "sweep",
    unchecked: Annotated[
        bool, typer.Option("--unchecked", help="Skip the step contracts, not the final check.")
    ] = False,
    improve: Annotated[
        float | None,
        typer.Option(metavar="SECONDS", help="Then lower the cost by local search, this long."),
    ] = None,
    iterations: Annotated[
        int | None, typer.Option(metavar="N", help="Improve for at most N moves, reproducibly.")
    ] = None,
    seed: Annotated[
        int | None, typer.Option(metavar="N", help="The local search's seed; 0 if not given.")
    ] = None,
    time_limit: Annotated[
        float | None,
        typer.Option(metavar="SECONDS", help="Stop the exact method, and report what is proved."),
    ] = None,
    certificate: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Save the run, for replay."),
        Writes("--certificate"),
    ] = None,
    output: Annotated[
        str | None,
        typer.Option("--output", "-o", metavar="FILE", help="Save the solution."),
        Writes("--output"),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Find tours that cost at most 4/3 of the lower bound, or use another method."""
    prints_json = as_json or output == "-"
    if as_json:
        keep_apart(writes=[("--certificate", certificate), ("--json", "-")])
    with progress_bar("solving") as progress:
        solution = solve(
            instance,
            schedule,
            not unchecked,
            method=method,
            unsplittable=unsplittable,
            improve=improve,
            iterations=iterations,
            seed=seed,
            time_limit=time_limit,
            record=certificate is not None,
            progress=progress,
        )
    if output not in (None, "-"):
        write_solution(solution, str(output))
    if certificate is not None:
        from treecvrp.oracle.certificate import certificate_lines

        if certificate == "-":
            print(*certificate_lines(solution), sep="", end="")
            return
        write_atomically(certificate, certificate_lines(solution))
    if prints_json:
        show_json(solution.to_dict())
    else:
        show(solution_summary(solution))
