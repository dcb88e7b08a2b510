"""The command line. Exit status: 0 success, 1 judged to fail, 2 bad input, 3 our own fault."""

import importlib
import pkgutil
import sys
from collections.abc import Sequence

import typer

import treecvrp
from treecvrp.cli import commands
from treecvrp.errors import ContractViolation, InputError


def _group() -> None:
    """Keeps a lone command a subcommand."""


def main(arguments: Sequence[str] | None = None) -> None:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    app.callback(help=treecvrp.__doc__)(_group)
    names = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    # Loading only the command that was asked for keeps a small run quick.
    for name in [name for name in names if name in arguments[:1]] or names:
        app.command(name)(importlib.import_module(f"{commands.__name__}.{name}").command)
    try:
        app(arguments, prog_name="treecvrp")
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
    except ContractViolation as error:
        print(f"internal error: {error}", file=sys.stderr)
        sys.exit(3)
