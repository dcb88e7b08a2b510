"""The options that say what a solver promises."""

from typing import Annotated

import typer

from treecvrp.ratios import FORMS

Unsplittable = Annotated[
    bool, typer.Option("--unsplittable", help="Each client is served by one vehicle.")
]
HeldTo = Annotated[
    str | None,
    typer.Option(
        "--ratio",
        metavar="RATIO",
        help=f"The most cost over LB: {FORMS}. If not given 4/3, or 2 with --unsplittable.",
    ),
]
