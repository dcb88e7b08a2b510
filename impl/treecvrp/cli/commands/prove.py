import importlib
from pathlib import Path
from typing import Annotated

import typer

from treecvrp.cli.guard import keep_apart
from treecvrp.cli.terminal import AsJson, progress_bar, show_json
from treecvrp.errors import InputError, printable


def command(
    file: Annotated[str, typer.Argument(metavar="FILE.py", help="Your rules. It is run.")],
    only: Annotated[
        list[str] | None, typer.Option(metavar="RULE", help="This function's claims. Repeatable.")
    ] = None,
    seconds: Annotated[float, typer.Option(metavar="S", help="CPU time for each search.")] = 120,
    failures: Annotated[
        Path, typer.Option(metavar="FOLDER", help="Where to save counterexamples.")
    ] = Path("counterexamples"),
    as_json: AsJson = False,
) -> None:
    """Check that a rule of your own is safe, or within a ratio."""
    keep_apart([("the rules", Path(file))])  # `prove` adds the counterexamples, once it has names
    if failures.exists() and not failures.is_dir():
        raise InputError(f"--failures ({printable(str(failures))}) is not a folder")
    # By name, since the proofs import this package and never the reverse.
    prove = importlib.import_module("treecvrp_proofs.rules").prove
    with progress_bar("checking") as progress:
        verdicts = prove(file, only, seconds=seconds, save=failures, progress=progress)
    if as_json:
        show_json(verdicts.to_dict())
    else:
        print(verdicts)
    raise typer.Exit(0 if verdicts else 1)
