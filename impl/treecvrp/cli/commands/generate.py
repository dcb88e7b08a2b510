from pathlib import Path
from typing import Annotated

import typer

from treecvrp.cli.guard import keep_apart
from treecvrp.cli.terminal import show_json
from treecvrp.errors import InputError, printable, quoted
from treecvrp.families import FAMILIES
from treecvrp.formats import write
from treecvrp.oracle.corpus_files import export_corpus
from treecvrp.testing.corpus import corpus

_CHOICES = f"{', '.join(FAMILIES)} or corpus"


def command(
    family: Annotated[str, typer.Argument(help=f"One of {_CHOICES}.")],
    size: Annotated[
        int | None,
        typer.Option("--size", "-n", metavar="N", help="Clients, a chain's p, or tight's n; 10."),
    ] = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="0 if not given.")] = None,
    capacity: Annotated[
        int | None, typer.Option(metavar="Q", help="100 if not given, or more for a large chain.")
    ] = None,
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="PATH", help="A file; for corpus, a folder.")
    ] = "-",
    as_json: Annotated[
        bool, typer.Option("--json", help="Print one JSON document, even with -o.")
    ] = False,
) -> None:
    """Make an instance of a seeded family, or export the conformance corpus."""
    if family == "corpus":
        if output == "-" or (size, seed, capacity) != (None, None, None):
            raise InputError("the corpus is fixed: give -o FOLDER, and no size, seed or capacity")
        names = ["index.csv", *(f"{case.name}.json" for case in corpus())]
        keep_apart(writes=[("the corpus", Path(output, name)) for name in names], made=[output])
        count = export_corpus(Path(output))
        if as_json:
            show_json({"folder": output, "instances": count})
        else:
            print(f"{count} instances and index.csv are in {printable(output)}")
        return
    if family not in FAMILIES:
        raise InputError(f"unknown family {quoted(family)}: choose {_CHOICES}")
    keep_apart(writes=[("--output", output)])
    instance = FAMILIES[family](10 if size is None else size, seed or 0, capacity)
    if output != "-":
        write(instance, output)
    if output == "-" or as_json:
        show_json(instance.to_dict())
