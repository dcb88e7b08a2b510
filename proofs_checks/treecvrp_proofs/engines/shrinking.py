"""Smaller values on which a harness fails in the same way."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice

from treecvrp_proofs.world import Excluded, Harness, Replay

_REPLAYS = 3000
_TOGETHER = 300
"""How many sets of values to lower at once, smallest sets first."""


def failure(harness: Harness, values: Sequence[int]) -> tuple[Replay, Exception | None]:
    world = Replay(values)
    try:
        harness(world)
    except Excluded:
        pass
    except Exception as error:
        return world, error
    return world, None


def shrunk(harness: Harness, values: Sequence[int]) -> list[int]:
    """Greedy, so small but not always the smallest."""
    best, wanted, left = list(values), _kind(failure(harness, values)[1]), _REPLAYS
    while left:
        for candidate in islice(_smaller(best), left):
            left -= 1
            world, error = failure(harness, candidate)
            if _kind(error) == wanted and _size(world.values) < _size(best):
                best = world.values
                break
        else:
            break
    return best


def _kind(error: Exception | None) -> tuple[type, str]:
    return type(error), str(error)


def _size(values: list[int]) -> tuple[int, int, list[int]]:
    return len(values), sum(map(abs, values)), values


def _smaller(values: list[int]) -> Iterator[list[int]]:
    places = [i for i, value in enumerate(values) if value > 0]
    yield [value // 2 if value > 2 else value for value in values]
    for i in places:
        value, head = values[i], values[:i]
        for lower in dict.fromkeys(
            [0, *(value - (value >> k) for k in range(1, 64, 3)), value - 1]
        ):
            if lower < value:
                yield [*head, lower, *values[i + 1 :]]
        if value <= 2:  # perhaps a pick, whose first option draws fewer values
            yield from ([*head, 0, *values[i + 1 + fewer :]] for fewer in (1, 2, 4))
    for i, j in combinations(range(len(values)), 2):  # so that mirror images end alike
        if values[i] > values[j]:
            yield [*values[:i], values[j], *values[i + 1 : j], values[i], *values[j + 1 :]]
    # Q and the demands, or a and the lengths, often fall only together.
    sets = (chosen for n in range(2, len(places) + 1) for chosen in combinations(places, n))
    for chosen in islice(sets, _TOGETHER):
        yield [value // 2 if i in chosen else value for i, value in enumerate(values)]
        yield [value - (i in chosen) for i, value in enumerate(values)]
