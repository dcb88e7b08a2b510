"""What a reader may be told, beyond the file."""

import importlib
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from treecvrp.errors import InputError, quoted
from treecvrp.errors import warn as warn  # released under this module's name
from treecvrp.files import Source

DECIMALS = ("point", "comma")


@dataclass(frozen=True)
class Options:
    """See `treecvrp.read`."""

    capacity: object = None
    depot: object = None
    demands: Source | None = None
    demand: object = None
    tree: str | None = None
    encoding: str | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        require_choice("--tree", self.tree, ["mst"])
        require_choice("--decimal", self.decimal, DECIMALS)
        if self.demand is not None and self.demands is not None:
            raise InputError("pass --demand or --demands, not both")

    @property
    def gives_demands(self) -> bool:
        return self.demand is not None or self.demands is not None

    @property
    def replaced(self) -> list[str]:
        """The fields for which it does not matter what the file says."""
        demand = self.demands if self.demand is None else self.demand
        given = {"capacity": self.capacity, "depot": self.depot, "demand": demand}
        return [field for field, value in given.items() if value is not None]

    def capacity_or(self, in_file: object) -> object:
        return in_file if self.capacity is None else self.capacity


NO_DEMANDS = "pass --demands FILE, a table of node and demand, or --demand D for every leaf"


def require_choice(option: str, value: str | None, choices: Collection[str]) -> None:
    if value is not None and value not in choices:
        raise InputError(f"{option} {quoted(value)} is unknown; choose from {', '.join(choices)}")


def library(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError:
        package = name.partition(".")[0]
        raise InputError(f'this format needs {package}: pip install ".[formats]"') from None
