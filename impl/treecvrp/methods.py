"""The methods: one table, which the library, the command line and the benchmark read."""

from collections.abc import Callable
from typing import NamedTuple

from treecvrp.errors import InputError, quoted
from treecvrp.heuristics.itp import partition
from treecvrp.schedules.becker import approximate
from treecvrp.solution import Solution


class Method(NamedTuple):
    name: str
    guarantee: str
    """The most that it costs, over LB. The exact method's is that of its start."""
    function: Callable[..., Solution]
    """Takes the instance, and by keyword the options in `passed`."""
    passed: tuple[str, ...] = ()
    then: tuple[str, ...] = ()
    """The options that it takes for what `solve` does afterwards."""


_SEARCH = ("improve", "iterations", "seed")

METHODS = (
    Method("becker", "4/3", approximate, ("schedule", "contracts", "progress", "record"), _SEARCH),
    Method("itp", "2 - 1/Q", partition, (), _SEARCH),
    Method(
        "exact", "4/3", approximate, ("schedule", "contracts", "progress"), (*_SEARCH, "time_limit")
    ),
)
"""The first is the default."""


def method_named(name: str | None) -> Method:
    for method in METHODS:
        if name is None or name == method.name:
            return method
    raise InputError(f"unknown method {quoted(name)}: choose {_listed()}")


def _listed() -> str:
    *others, last = (method.name for method in METHODS)
    return f"{', '.join(others)} or {last}"
