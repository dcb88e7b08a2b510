from typing import Annotated

import typer

from treecvrp.checking import check, refuse_oversized
from treecvrp.cli.guarantees import HeldTo, Unsplittable
from treecvrp.cli.inputs import Reads, with_instance
from treecvrp.cli.terminal import AsJson, show, show_json
from treecvrp.files import blaming
from treecvrp.formats import read_solution
from treecvrp.instance import Instance
from treecvrp.ratios import ratio_of
from treecvrp.reports.summary import facts_table, report_summary


@with_instance
def command(
    instance: Instance,
    solution: Annotated[
        str,
        typer.Argument(help="JSON, CSV or routes; - for standard input."),
        Reads("the solution"),
    ],
    ratio: HeldTo = None,
    unsplittable: Unsplittable = False,
    as_json: AsJson = False,
    encoding: str | None = None,
    decimal: str | None = None,
) -> None:
    """Judge anyone's solution: is it feasible, and within 4/3 (or --ratio) of the lower bound?"""
    most = ratio_of(ratio, unsplittable)  # these two are no fault of the solution's file
    if unsplittable:
        refuse_oversized(instance)
    document = read_solution(solution, instance, encoding=encoding, decimal=decimal)
    with blaming(solution):
        report = check(instance, document, ratio=most, unsplittable=unsplittable)
    if as_json:
        show_json(report.to_dict() | ({"notes": instance.notes} if instance.notes else {}))
    else:
        show(report_summary(report))
        if instance.notes:
            show(facts_table(("note", note) for note in instance.notes))
    raise typer.Exit(0 if report else 1)
