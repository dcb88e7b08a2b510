"""What the commands share at the terminal: JSON output, progress, and reproducers."""

import os
import sys
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any

import typer
from rich.console import Console

from treecvrp.errors import ContractViolation
from treecvrp.files import write_atomically
from treecvrp.formats.json_text import dumps
from treecvrp.instance import Instance
from treecvrp.schedules.becker import no_progress
from treecvrp.schedules.run import Progress

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]


def show(renderable: Any) -> None:
    # A pipe has no width, and a wrapped number or message could not be searched for.
    Console(width=None if sys.stdout.isatty() else 2000).print(renderable)


def show_json(document: Any) -> None:
    print(dumps(document))


@contextmanager
def progress_bar(title: str) -> Iterator[Progress]:
    """On standard error, at a terminal, and only once there is progress to report."""
    if not sys.stderr.isatty():
        yield no_progress
        return
    from rich.progress import Progress as Bar

    bar = Bar(console=Console(stderr=True), transient=True, redirect_stdout=False)
    task = bar.add_task(title)

    def update(done: int, total: int) -> None:
        bar.start()
        bar.update(task, completed=done, total=total)

    try:
        yield update
    finally:
        bar.stop()


@contextmanager
def saving_reproducer(instance: Instance) -> Iterator[None]:
    """When one of our contracts fails, save the instance and say where."""
    try:
        yield
    except ContractViolation as error:
        text = dumps(instance.to_dict()) + "\n"
        folder = os.getcwd() if os.access(".", os.W_OK) else tempfile.gettempdir()
        path = os.path.join(folder, f"treecvrp-reproducer-{zlib.crc32(text.encode()):08x}.json")
        if not os.path.exists(path):  # it may be this run's input
            write_atomically(path, text)
        raise ContractViolation(f"{error}\nThe same command fails again on {path}") from None
