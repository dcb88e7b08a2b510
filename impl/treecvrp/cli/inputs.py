"""The instance argument and its options, shared by every command that reads one."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any, NamedTuple

import typer

from treecvrp.cli.guard import Named, keep_apart
from treecvrp.cli.terminal import saving_reproducer
from treecvrp.errors import InputError
from treecvrp.formats.instances import READERS, read
from treecvrp.instance import Instance


class Reads(NamedTuple):
    """In a parameter's `Annotated`, tells `with_instance` that it names an input."""

    what: str


class Writes(NamedTuple):
    """The same for an output."""

    what: str


def only_one(option: str, files: list[str] | None) -> str | None:
    """For a file to be judged: if the last of several counted, its verdict would speak for all."""
    if files and len(files) > 1:
        raise InputError(f"{option} takes one file, but was given {len(files)} times")
    return files[0] if files else None


def _reading(*names: str, metavar: str, help: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help, rich_help_panel="Reading the instance")


def _load(
    instance: Annotated[
        str, typer.Argument(help="The tree; - for standard input."), Reads("the instance")
    ],
    capacity: Annotated[
        str | None, typer.Option(metavar="Q", help="Vehicle capacity; overrides the file's.")
    ] = None,
    depot: Annotated[
        str | None, _reading(metavar="ID", help="The depot; overrides the file's.")
    ] = None,
    demands: Annotated[
        str | None,
        _reading(metavar="FILE", help="Take demands from a table of node and demand."),
        Reads("--demands"),
    ] = None,
    demand: Annotated[
        str | None, _reading(metavar="D", help="Give every leaf this demand, and the rest none.")
    ] = None,
    tree: Annotated[
        str | None,
        _reading(metavar="mst", help="If the input is not a tree, take a minimum spanning tree."),
    ] = None,
    input_format: Annotated[
        str | None, _reading("--from", metavar="FORMAT", help=f"One of {', '.join(READERS)}.")
    ] = None,
    encoding: Annotated[
        str | None, _reading(metavar="NAME", help="The code page, such as cp1252, if not Unicode.")
    ] = None,
    decimal: Annotated[
        str | None, _reading(metavar="point|comma", help="The decimal mark, if ambiguous.")
    ] = None,
) -> Instance:
    return read(
        instance,
        capacity,
        format=input_format,
        depot=depot,
        demands=demands,
        demand=demand,
        tree=tree,
        encoding=encoding,
        decimal=decimal,
    )


def with_instance(command: Callable[..., None]) -> Callable[..., None]:
    """Replace a command's first parameter, an `Instance`, by the options that read one.

    A command gets any of those options too, if it has a parameter of that name.
    """
    shared = inspect.signature(_load).parameters
    _, *wanted = inspect.signature(command).parameters.values()
    own = [p for p in wanted if p.name not in shared]
    parameters = [p.replace(kind=p.KEYWORD_ONLY) for p in (*shared.values(), *own)]

    def paths(role: type[Reads | Writes], options: dict[str, Any]) -> list[Named]:
        marks = ((p.name, m) for p in parameters for m in getattr(p.annotation, "__metadata__", ()))
        given = [(mark.what, options[name]) for name, mark in marks if isinstance(mark, role)]
        return [(what, p) for what, v in given for p in (v if isinstance(v, list) else [v])]

    @functools.wraps(command)
    def run(**options: Any) -> None:
        keep_apart(paths(Reads, options), paths(Writes, options))
        instance = _load(**{name: options[name] for name in shared})
        with saving_reproducer(instance):
            command(instance, **{p.name: options[p.name] for p in wanted})

    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {p.name: p.annotation for p in parameters}
    return run
