"""The methods: one table, which the library, the command line and the benchmark read."""

from collections.abc import Callable
from typing import NamedTuple

from treecvrp.earlier.chains import three_chain
from treecvrp.earlier.pairs import bundles, two_leaf
from treecvrp.errors import InputError, quoted
from treecvrp.heuristics.itp import partition
from treecvrp.heuristics.unsplit_itp import unsplit_partition
from treecvrp.schedules.becker import approximate
from treecvrp.solution import Solution


class Method(NamedTuple):
    name: str
    guarantee: str
    """The most that it costs over LB, as `check` reads a ratio; for `exact`, its start's."""
    function: Callable[..., Solution]
    """Takes the instance, and by keyword the options in `passed`."""
    passed: tuple[str, ...] = ()
    then: tuple[str, ...] = ()
    """The options that it takes for what `solve` does afterwards."""
    unsplittable: bool = False


_SEARCH = ("improve", "iterations", "seed")

METHODS = (
    Method("becker", "4/3", approximate, ("schedule", "contracts", "progress", "record"), _SEARCH),
    Method("three-chain", "(sqrt(41) - 1)/4", three_chain, ("contracts", "progress"), _SEARCH),
    Method("two-leaf", "sqrt(2)", two_leaf, ("contracts", "progress"), _SEARCH),
    Method("itp", "2 - 1/Q", partition, (), _SEARCH),
    Method(
        "exact", "4/3", approximate, ("schedule", "contracts", "progress"), (*_SEARCH, "time_limit")
    ),
    Method("bundles", "2", bundles, ("contracts", "progress"), unsplittable=True),
    Method("itp", "3 - 2/Q", unsplit_partition, ("contracts",), unsplittable=True),
)
"""The first for each kind of demand is its default."""


def method_named(name: str | None, unsplittable: bool = False) -> Method:
    for method in METHODS:
        if method.unsplittable == bool(unsplittable) and name in (None, method.name):
            return method
    raise InputError(_why_not(name, bool(unsplittable)))


def _why_not(name: object, unsplittable: bool) -> str:
    *others, last = (method.name for method in METHODS if method.unsplittable == unsplittable)
    choices = f"choose {', '.join(others)} or {last}"
    if all(name != method.name for method in METHODS):
        return f"unknown method {quoted(name)}: {choices}"
    if unsplittable:
        return f"the method {name} may split a demand: with --unsplittable, {choices}"
    return f"the method {name} is for unsplittable demand: add --unsplittable"
