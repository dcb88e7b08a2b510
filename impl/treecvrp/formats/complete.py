"""Benchmarks give a distance between every two locations. Derive a tree from them, exactly."""

from collections.abc import Callable, Sequence
from math import isqrt
from typing import Any, NamedTuple

from treecvrp.decimals import Number, from_units, parse, scaled
from treecvrp.errors import InputError, quoted, warn
from treecvrp.formats.options import Options, library
from treecvrp.formats.rooting import USE_MST, derived_note
from treecvrp.instance import Instance, Place
from treecvrp.limits import MAX_LOCATIONS


def _nearest(square: int, unit: int) -> int:
    return (isqrt(4 * square) + unit) // (2 * unit)


def _up(square: int, unit: int) -> int:
    return isqrt(square - 1) // unit + 1 if square else 0


# From a squared distance s, in units of 1/u, to a length.
ROUNDINGS: dict[str, tuple[str, Callable[[int, int], Number]]] = {
    "EUC_2D": ("to the nearest integer, halves up", _nearest),
    "CEIL_2D": ("up", _up),
    "FLOOR_2D": ("down", lambda s, u: isqrt(s) // u),
    "EXACT_2D": ("to three decimals", lambda s, u: from_units(_nearest(10**6 * s, u), 3)),
    "ATT": ("up after division by the root of 10", lambda s, u: _up(10 * s, 10 * u)),
}


class Distances(NamedTuple):
    """`keys(v, others)` is an array that orders the edges from v; `length` is a key's length."""

    keys: Callable[[int, Any], Any]
    length: Callable[[int], Number]
    description: str


def require_mst(kind: str, size: int, options: Options) -> None:
    if not options.tree:
        raise InputError(f"a {kind} instance is a complete graph, not a tree. {USE_MST}")
    if size > MAX_LOCATIONS:
        raise InputError(f"{size:,} locations is over the limit of {MAX_LOCATIONS:,}")


def whole_number(text: str, what: str) -> int:
    value, places = parse(text, what)
    if places or value < 0:
        raise InputError(f"{what} must be a whole number, not {quoted(text)}")
    return value


def _array(values: Sequence[int], bound: int) -> Any:
    """Machine integers where they cannot overflow, else Python's."""
    return library("numpy").array(values, dtype="int64" if max(map(abs, values)) < bound else "O")


def euclidean(coordinates: Sequence[str], rule: str, place: Place) -> Distances:
    """From x, y, x, y... Rounding keeps the order of distances, so squares can be compared."""
    pairs = [parse(text, f"{place(i)}: coordinate") for i, text in enumerate(coordinates)]
    places = max(k for _, k in pairs)
    both = _array([m * 10 ** (places - k) for m, k in pairs], 2**30)
    x, y = both[0::2].copy(), both[1::2].copy()
    words, rounded = ROUNDINGS[rule]
    return Distances(
        lambda v, others: (x[others] - x[v]) ** 2 + (y[others] - y[v]) ** 2,
        lambda square: rounded(square, 10**places),
        f"the Euclidean distances, each rounded {words}",
    )


def explicit(entries: Sequence[str], size: int, place: Place) -> Distances:
    """From a full matrix, row after row."""
    values, places = scaled(entries, "distance", place)
    matrix = _array(values, 2**63).reshape(size, size)
    rows, columns = (matrix != matrix.T).nonzero()
    if len(rows):
        i, j = int(rows[0]), int(columns[0])
        raise InputError(
            f"{place(i * size + j)}: the matrix is not symmetric: row {i + 1}, column {j + 1} has "
            f"{entries[i * size + j]}, and its mirror has {entries[j * size + i]}"
        )
    return Distances(
        lambda v, others: matrix[v, others],
        lambda key: from_units(key, places),
        "the given distances, unrounded",
    )


def spanning_tree(
    distances: Distances, demands: Sequence[str], depot: int, capacity: object, place: Place
) -> Instance:
    """Prim's algorithm, in O(n^2) time and O(n) space. Ids are positions, from 0."""
    numpy, size = library("numpy"), len(demands)
    parents: list[int | None] = [None] * size
    lengths: list[Number] = [0] * size
    outside = numpy.delete(numpy.arange(size), depot)
    best, nearest = distances.keys(depot, outside), numpy.full(size - 1, depot)
    vanished = 0
    while len(outside):
        i = best.argmin()
        v = int(outside[i])
        parents[v], lengths[v] = int(nearest[i]), distances.length(int(best[i]))
        vanished += bool(best[i]) and not lengths[v]
        outside, best, nearest = (numpy.delete(array, i) for array in (outside, best, nearest))
        keys = distances.keys(v, outside)
        closer = keys < best
        best[closer], nearest[closer] = keys[closer], v
    if vanished:
        warn(f"{vanished} of the tree's {size - 1} lengths round to 0; scale the coordinates up")
    instance = Instance.from_columns(range(size), parents, lengths, demands, capacity, place)
    return instance.with_notes((derived_note(distances.description),))
