"""What a harness sees. It asks a world for integers, and raises if its claim fails on them.

One harness serves every engine, so a symbolic counterexample can be replayed on plain integers.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeVar

from treecvrp_proofs.scene import Scene

T = TypeVar("T")

FIRST_NAME = 1001


class Excluded(Exception):
    """These values are outside the harness's scope."""


class Refuted(AssertionError):
    """The harness's claim is false for these values."""


def holds(condition: bool, fact: str) -> None:
    if not condition:
        raise Refuted(f"not true: {fact}")


class World:
    def __init__(self) -> None:
        self.values: list[int] = []
        self.reached: Counter[str] = Counter()
        self.offered: Counter[str] = Counter()
        self.ratio: Fraction | None = None
        self.scene: Scene | None = None
        """Set by a harness whose failures can be shown as a tree."""
        self.turn: int | None = 0
        """Fixes the origins of leaves and the orders of children; with None, each is picked."""
        self._names = FIRST_NAME - 1

    def draw(self, low: int, high: int | None, likely: tuple[int, int] | None) -> int:
        raise NotImplementedError

    def integer(
        self, low: int = 0, high: int | None = None, likely: tuple[int, int] | None = None
    ) -> int:
        """Any integer in the range. `likely` guides sampling, and never narrows a proof."""
        self.values.append(self.draw(low, high, likely))
        return self.values[-1]

    def assume(self, condition: bool) -> None:
        if not condition:
            raise Excluded

    def pick(self, options: Sequence[T]) -> T:
        index = self.integer(0, len(options) - 1)
        return next(option for i, option in enumerate(options) if index == i)

    def case(self, what: str, options: Sequence[T]) -> T:
        """A pick that a scope names: the check fails unless each option is on a finished path."""
        for option in options:
            self.offered[f"{what} {option}"] += 1
        chosen = self.pick(options)
        self.reached[f"{what} {chosen}"] += 1
        return chosen

    def expect_traffic(self, candidates: Sequence[int]) -> None:
        """Values to try by comparison before `traffic` divides. It changes no result."""

    def name(self) -> int:
        self._names += 1
        return self._names


Harness = Callable[[World], None]


class Replay(World):
    """Given values first, then the least allowed ones."""

    def __init__(self, given: Sequence[int]) -> None:
        super().__init__()
        self._given = given
        self.highs: list[int | None] = []

    def draw(self, low: int, high: int | None, likely: tuple[int, int] | None) -> int:
        at = len(self.values)
        value = self._given[at] if at < len(self._given) else low
        self.assume(low <= value and (high is None or value <= high))
        self.highs.append(high)
        return value
