"""The command line. Exit status: 0 success, 1 judged to fail, 2 bad input, 3 our own fault."""

import importlib
import pkgutil
import sys
from collections.abc import Sequence
from typing import Annotated, NoReturn

import typer

import treecvrp
from treecvrp.cli import commands
from treecvrp.cli.streams import sturdy_errors, sturdy_output
from treecvrp.errors import ContractViolation, InputError, printable


def _show_version(asked: bool) -> None:
    if asked:
        print(f"treecvrp {treecvrp.__version__}")
        raise typer.Exit


def _group(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Also keeps a lone command a subcommand."""


def main(arguments: Sequence[str] | None = None) -> None:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    app.callback(help=treecvrp.__doc__)(_group)
    names = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    # Loading only the command that was asked for keeps a small run quick.
    for name in [name for name in names if name in arguments[:1]] or names:
        app.command(name)(importlib.import_module(f"{commands.__name__}.{name}").command)
    with sturdy_errors():
        try:
            with sturdy_output():
                app(arguments, prog_name="treecvrp")
        except (InputError, OSError) as error:
            _stop(f"error: {error}", 2)
        except MemoryError:
            _stop("error: there is not enough memory", 2)
        except ContractViolation as error:
            _stop(f"internal error: {error}", 3)


def _stop(message: str, status: int) -> NoReturn:
    print(*map(printable, message.split("\n")), sep="\n", file=sys.stderr)
    sys.exit(status)
