from pathlib import Path
from typing import Annotated

import typer

from treecvrp.cli.guard import keep_apart
from treecvrp.cli.terminal import AsJson


def command(
    tier: Annotated[
        str, typer.Option(metavar="quick|full|kernel", help="How far to go. The kernel needs Coq.")
    ] = "quick",
    only: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="A claim or an obligation. Repeatable.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Send the work to this Dask scheduler.")
    ] = None,
    html: Annotated[str | None, typer.Option(metavar="FILE", help="Save the report.")] = None,
    table: Annotated[
        str | None, typer.Option(metavar="FILE", help="Save the table of claims, in Markdown.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Check the paper, claim by claim, on the code that runs."""
    from importlib.metadata import entry_points

    saved = {"--html": html, "--table": table, "--json": "/dev/stdout" if as_json else None}
    keep_apart(writes=[(option, Path(name)) for option, name in saved.items() if name is not None])
    # The proofs import this package and never the reverse, so they register themselves.
    run = entry_points(group="treecvrp.plugins")["audit"].load()
    raise typer.Exit(0 if run(tier, only or [], scheduler, html, table, as_json) else 1)
