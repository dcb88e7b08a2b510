"""The instance argument and its options, shared by every command that reads one."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

from treecvrp.cli.terminal import saving_reproducer
from treecvrp.formats import read
from treecvrp.instance import Instance


def _load(
    instance: Annotated[str, typer.Argument(help="The tree; - for standard input.")],
    capacity: Annotated[
        str | None, typer.Option(metavar="Q", help="Vehicle capacity; overrides the file's.")
    ] = None,
) -> Instance:
    return read(instance, capacity)


def with_instance(command: Callable[..., None]) -> Callable[..., None]:
    """Replace a command's first parameter, an `Instance`, by the options that read one."""
    shared = inspect.signature(_load).parameters
    own = list(inspect.signature(command).parameters.values())[1:]

    @functools.wraps(command)
    def run(**options: Any) -> None:
        instance = _load(**{name: options.pop(name) for name in shared})
        with saving_reproducer(instance):
            command(instance, **options)

    parameters = [p.replace(kind=p.KEYWORD_ONLY) for p in (*shared.values(), *own)]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {p.name: p.annotation for p in parameters}
    return run
