from typing import Annotated

import typer

from treecvrp.api import solve
from treecvrp.cli.inputs import with_instance
from treecvrp.cli.terminal import AsJson, progress_bar, show, show_json
from treecvrp.formats import write_solution
from treecvrp.instance import Instance
from treecvrp.reports.summary import solution_summary


@with_instance
def command(
    instance: Instance,
    schedule: Annotated[
        str, typer.Option(metavar="sweep|paper", help="The order of the steps; paper is slow.")
    ] = "sweep",
    unchecked: Annotated[
        bool, typer.Option("--unchecked", help="Skip the step contracts, not the final check.")
    ] = False,
    output: Annotated[
        str | None, typer.Option("--output", "-o", metavar="FILE", help="Save the solution.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Find tours that cost at most 4/3 of the lower bound."""
    with progress_bar("solving") as progress:
        solution = solve(instance, schedule, not unchecked, progress=progress)
    if output not in (None, "-"):
        write_solution(solution, str(output))
    if as_json or output == "-":
        show_json(solution.to_dict())
    else:
        show(solution_summary(solution))
