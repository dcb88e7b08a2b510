"""Making a failing instance smaller. Hypothesis can shrink only what it drew; this shrinks any."""

from collections.abc import Callable, Container
from dataclasses import replace
from functools import cache, partial

from treecvrp.instance import Instance
from treecvrp_spec.instance import DEPOT

_TRY_ALL_BELOW = 12
_LARGE = 300
"""Vertices. A failure that needs more is one of size, and its exact threshold tells nothing."""


def shrink(instance: Instance, fails: Callable[[Instance], bool]) -> Instance:
    """Simplify until no move keeps the failure. `fails` is asked about each instance once.

    The result is the last instance for which `fails` was true: a local minimum.
    """
    shrinker = _Shrinker(instance, fails)
    before = None
    while shrinker.best != before:
        before = shrinker.best
        shrinker.remove_vertices()
        if len(shrinker.best.ids) > _LARGE:
            break
        shrinker.simplify_wholesale()
        shrinker.lower_numbers()
    return instance if shrinker.best == instance else as_read(shrinker.best)


class _Shrinker:
    def __init__(self, instance: Instance, fails: Callable[[Instance], bool]) -> None:
        self.best = instance
        self.fails = cache(fails)

    def attempt(self, candidate: Instance) -> bool:
        better = candidate != self.best and self.fails(as_read(candidate))
        if better:
            self.best = candidate
        return better

    def remove_vertices(self) -> None:
        """Runs of vertices, halving in length. In depth-first order a subtree is such a run."""
        run = len(self.best.ids) - 1
        while run and (len(self.best.ids) <= _LARGE or 8 * run >= len(self.best.ids)):
            start = 1
            while start < len(self.best.ids):
                gone = range(start, start + run)
                ways = [(False, False), (True, False), (False, True)][: 3 if run == 1 else 1]
                if not any(self.attempt(_without(self.best, gone, *way)) for way in ways):
                    start += run
            run //= 2

    def simplify_wholesale(self) -> None:
        """Failures often rest on proportions, which no change to a single number keeps."""
        names = ("depot", *(f"v{v}" for v in range(1, len(self.best.ids))))
        self.attempt(replace(self.best, ids=names))
        self.attempt(replace(self.best, length_places=0))
        self.attempt(replace(self.best, demand_places=0))
        for up in (False, True):
            self.lower(1, self.best.capacity, partial(_with_scaled_loads, self.best, up))
            self.lower(0, max(self.best.length), partial(_with_scaled_lengths, self.best, up))

    def lower_numbers(self) -> None:
        for v in range(len(self.best.ids)):
            self.lower(0, self.best.length[v], partial(_with_length, self.best, v))
            self.lower(0, self.best.demand[v], partial(_with_demand, self.best, v))
        base = self.best
        self.lower(1, base.capacity, lambda capacity: replace(base, capacity=capacity))

    def lower(self, least: int, value: int, build: Callable[[int], Instance]) -> None:
        """Try each small number in turn, then bisect."""
        if any(self.attempt(build(x)) for x in range(least, min(value, _TRY_ALL_BELOW))):
            return
        while value > least:
            middle = (least + value) // 2
            if self.attempt(build(middle)):
                value = middle
            else:
                least = middle + 1


def as_read(instance: Instance) -> Instance:
    """With the fewest decimal places, as a solver that reads it from a file will have it."""
    return Instance.from_rows(instance.rows(), instance.user_amount(instance.capacity))


def _without(
    tree: Instance, gone: Container[int], keep_length: bool, keep_demand: bool
) -> Instance:
    """Orphans move up. A lost edge may be added to theirs, and lost demand to the parent's."""
    ids, parent, length, demand = [tree.ids[DEPOT]], [-1], [0], [tree.demand[DEPOT]]
    home, lost = [DEPOT], [0]  # by old number: the new number, and the length removed above
    for v in range(DEPOT + 1, len(tree.ids)):
        above, edge = home[tree.parent[v]], tree.length[v] + lost[tree.parent[v]]
        home.append(above if v in gone else len(ids))
        lost.append(edge if v in gone and keep_length else 0)
        if v not in gone:
            ids.append(tree.ids[v])
            parent.append(above)
            length.append(edge)
            demand.append(tree.demand[v])
        elif keep_demand:
            demand[above] += tree.demand[v]
    return replace(
        tree, ids=tuple(ids), parent=tuple(parent), length=tuple(length), demand=tuple(demand)
    )


def _with_length(tree: Instance, v: int, value: int) -> Instance:
    return replace(tree, length=(*tree.length[:v], value, *tree.length[v + 1 :]))


def _with_demand(tree: Instance, v: int, value: int) -> Instance:
    return replace(tree, demand=(*tree.demand[:v], value, *tree.demand[v + 1 :]))


def _scaled(values: tuple[int, ...], new: int, old: int, up: bool) -> tuple[int, ...]:
    return tuple((value * new + (old - 1 if up else 0)) // old for value in values)


def _with_scaled_loads(tree: Instance, up: bool, capacity: int) -> Instance:
    return replace(
        tree, capacity=capacity, demand=_scaled(tree.demand, capacity, tree.capacity, up)
    )


def _with_scaled_lengths(tree: Instance, up: bool, longest: int) -> Instance:
    return replace(tree, length=_scaled(tree.length, longest, max(tree.length), up))
