"""Trees that exhaust a stack or a quadratic solver. Each shape grows until the solver is slow."""

from collections.abc import Callable, Collection, Iterator
from random import Random

from treecvrp.instance import Instance
from treecvrp.testing.corpus import Case
from treecvrp.testing.sketch import Row, Sketch, side_by_side

SIZES = (240, 1_200, 6_000, 30_000, 150_000)
"""Vertices besides the depot. At the last, costs and sums are still below 2**29."""
_CAPACITY = 100


def _deep(size: int, random: Random) -> Sketch:
    """A path with a dozen clients, so that tours are few and a quadratic solver may finish."""
    step = size // 12
    return [Row(v, random.randint(1, 9), 60 * (v % step == step - 1)) for v in range(size)]


def _wide(size: int, random: Random) -> Sketch:
    leaves = (Row(1, random.randint(1, 20), random.randint(1, _CAPACITY)) for _ in range(size - 1))
    return [Row(0, 10), *leaves]


def _bushy(size: int, random: Random) -> Sketch:
    rows = [Row(0, 10)]
    for _ in range(size - 1):
        level = min(rows[-1].level + 1, 20)
        while level > 1 and random.random() < 0.55:
            level -= 1
        rows.append(Row(level, random.randint(1, 20), random.randint(1, _CAPACITY)))
    return rows


SHAPES: dict[str, Callable[[int, Random], Sketch]] = {
    "deep": _deep,
    "wide": _wide,
    "huge": _bushy,
}


def ladders(skip: Collection[str]) -> list[Iterator[Case]]:
    """For each topic, its trees from the smallest up, each built only when it is asked for."""
    return [_ladder(topic) for topic in SHAPES if topic not in skip]


def _ladder(topic: str) -> Iterator[Case]:
    for size in SIZES:
        yield Case(f"{topic}-{size}", large_tree(topic, size), topic)


def large_tree(topic: str, size: int) -> Instance:
    return side_by_side([SHAPES[topic](size, Random(0))], _CAPACITY)
