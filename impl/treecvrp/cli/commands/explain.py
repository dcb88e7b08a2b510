import re
from pathlib import PurePath
from typing import Annotated

import typer

from treecvrp.cli.inputs import Writes, with_instance
from treecvrp.cli.terminal import AsJson
from treecvrp.errors import InputError, quoted
from treecvrp.files import write_output
from treecvrp.formats.json_text import dumps
from treecvrp.instance import Instance
from treecvrp.reports.drawing import draw
from treecvrp.reports.explanation import explain
from treecvrp.schedules.becker import approximate

_FORMS = ("text", "html", "svg", "dot", "json")
_SUFFIXES = {f".{form}": form for form in _FORMS} | {".txt": "text", ".htm": "html", ".gv": "dot"}


@with_instance
def command(
    instance: Instance,
    output: Annotated[
        str,
        typer.Option("--output", "-o", metavar="FILE", help="Its suffix chooses the form."),
        Writes("--output"),
    ] = "-",
    form: Annotated[
        str | None,
        typer.Option("--as", metavar="|".join(_FORMS), help="svg and dot draw the solution."),
    ] = None,
    schedule: Annotated[
        str, typer.Option(metavar="sweep|paper", help="The order of the steps; paper is slow.")
    ] = "sweep",
    steps: Annotated[
        str | None, typer.Option(metavar="FIRST-LAST", help="Show only these steps.")
    ] = None,
    unsolved: Annotated[
        bool, typer.Option("--unsolved", help="With svg or dot: draw the tree alone.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Step through a run, as a web page or as text; or draw the tree or its solution."""
    if as_json and form not in (None, "json"):
        raise InputError(f"--json contradicts --as {quoted(form)}")
    form, span = "json" if as_json else _form(form, output), _span(steps)
    if form in ("svg", "dot"):
        if span:
            raise InputError(f"--steps goes with text, html or json; {form} draws no steps")
        drawing = draw(instance if unsolved else approximate(instance, schedule))
        content = drawing.svg() if form == "svg" else drawing.dot()
    elif unsolved:
        raise InputError("--unsolved goes with svg or dot: add --as svg, or -o tree.svg")
    elif form == "html":
        from treecvrp.reports.page import html  # only the page needs the template engine

        content = html(explain(instance, schedule), span)
    else:
        run = explain(instance, schedule)
        content = run.text(span) if form == "text" else dumps(run.to_dict(span)) + "\n"
    write_output(output, content)


def _form(asked: str | None, output: str) -> str:
    if asked is None and output != "-":
        if (form := _SUFFIXES.get(PurePath(output).suffix.lower())) is None:
            raise InputError(f"{quoted(output)} names no form: add --as {'|'.join(_FORMS)}")
        return form
    if asked not in (None, *_FORMS):
        raise InputError(f"unknown form {quoted(asked)}: choose {', '.join(_FORMS)}")
    return asked or "text"


def _span(steps: str | None) -> tuple[int, int] | None:
    if steps is None:
        return None
    if (match := re.fullmatch(r"([0-9]{1,12})(?:-([0-9]{1,12}))?", steps)) is None:
        raise InputError(f"--steps {quoted(steps)} is not a number or a range such as 10-20")
    return int(match[1]), int(match[2] or match[1])
