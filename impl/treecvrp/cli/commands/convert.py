from collections.abc import Iterable
from dataclasses import replace
from typing import Annotated, Any

import typer

from treecvrp.checking import check
from treecvrp.cli.inputs import Reads, Writes, with_instance
from treecvrp.decimals import exact
from treecvrp.errors import InputError, warn
from treecvrp.files import blaming, write_output
from treecvrp.formats.instances import WRITERS, instance_format
from treecvrp.formats.options import require_choice
from treecvrp.formats.solutions import SOLUTION_WRITERS, read_solution, solution_format
from treecvrp.instance import Instance
from treecvrp.limits import MAX_RESULT_DIGITS
from treecvrp.solution import FORMAT

_TO = f"One of {', '.join(WRITERS)}; for a solution, {', '.join(SOLUTION_WRITERS)}."


@with_instance
def command(
    instance: Instance,
    output: Annotated[
        str,
        typer.Option("--output", "-o", metavar="FILE", help="Its extension tells the format."),
        Writes("--output"),
    ] = "-",
    to: Annotated[str | None, typer.Option(metavar="FORMAT", help=_TO)] = None,
    solution: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Convert this solution of the instance instead."),
        Reads("--solution"),
    ] = None,
    integers: Annotated[
        bool, typer.Option("--integers", help="Scale decimals by powers of ten to whole numbers.")
    ] = False,
    encoding: str | None = None,
    decimal: str | None = None,
) -> None:
    """Write an instance, or a solution, in another format; by default JSON, to standard output."""
    text: Iterable[str]
    if solution is None:
        require_choice("--to", to, WRITERS)
        instance = _in_integers(instance) if integers else instance
        text = WRITERS[to or ("json" if output == "-" else instance_format(output))](instance)
    elif integers:
        raise InputError("--integers scales an instance, not a solution")
    else:
        require_choice("--to", to, SOLUTION_WRITERS)
        document = read_solution(solution, instance, encoding=encoding, decimal=decimal)
        document = _completed(document, solution, instance)
        text = SOLUTION_WRITERS[to or solution_format(output)](document, instance)
    for note in instance.notes:
        warn(note)
    write_output(output, text)


def _in_integers(instance: Instance) -> Instance:
    if not instance.length_places and not instance.demand_places:
        return instance
    note = (
        f"lengths were multiplied by {10**instance.length_places}, "
        f"demands and the capacity by {10**instance.demand_places}"
    )
    return replace(instance, length_places=0, demand_places=0, notes=(*instance.notes, note))


def _completed(document: Any, source: str, instance: Instance) -> dict[str, Any]:
    """A feasible solution as a full document, its cost and LB recomputed."""
    with blaming(source):
        report = check(instance, document)
        if not report.feasible:
            raise InputError(f"the solution is infeasible: {report.problems[0].message}")
    for problem in report.problems:
        warn(problem.message)
    tours = [
        {
            "count": exact(tour.get("count", 1), "count", MAX_RESULT_DIGITS),
            "deliveries": [
                {
                    "node": instance.id_of(str(stop["node"])),
                    "amount": exact(stop["amount"], "amount"),
                }
                for stop in tour["deliveries"]
            ],
        }
        for tour in document["tours"]
    ]
    return {
        "format": FORMAT,
        "capacity": instance.user_amount(instance.capacity),
        "cost": report.cost,
        "lower_bound": report.lower_bound,
        "tours": tours,
    }
