"""TSPLIB's GEO: the distance on a sphere, in whole kilometres, the same on every machine."""

from collections.abc import Sequence
from decimal import Context, Decimal, localcontext
from functools import lru_cache
from typing import Any

from treecvrp.decimals import exact
from treecvrp.errors import InputError, quoted
from treecvrp.formats.complete import Distances
from treecvrp.formats.options import library
from treecvrp.instance import Place

_PI, _RADIUS = Decimal("3.141592"), Decimal("6378.388")  # as TSPLIB defines them
_MAX_DEGREES = 360
_PRECISE = Context(prec=60)
_TIE = Decimal("1e-45")
_NEAR = 1e-6
"""In kilometres, far above a float's error. Nearer to a whole number, floats do not decide."""

_Point = tuple[Decimal, Decimal]


def geographical(coordinates: Sequence[str], place: Place) -> Distances:
    """From latitude, longitude, latitude, longitude..."""
    numpy = library("numpy")
    angles = [_radians(text, place(i)) for i, text in enumerate(coordinates)]
    points = list(zip(angles[0::2], angles[1::2], strict=True))
    north, east = numpy.array(points, dtype=float).T
    ring = numpy.cos(north)
    x, y, z = ring * numpy.cos(east), ring * numpy.sin(east), numpy.sin(north)

    def keys(v: int, others: Any) -> Any:
        axes = [(axis[others], axis[v]) for axis in (x, y, z)]
        # Unlike acos, this is as good for near points as for far ones.
        apart, together = (sum((a + sign * b) ** 2 for a, b in axes) ** 0.5 for sign in (-1, 1))
        km = 2 * float(_RADIUS) * numpy.arctan2(apart, together)
        whole, nearest = km.astype("int64"), numpy.rint(km).astype("int64")
        for i in ((abs(km - nearest) < _NEAR) & (nearest > 0)).nonzero()[0]:
            whole[i] = nearest[i] - _is_within(points[v], points[others[i]], int(nearest[i]))
        return whole + 1

    return Distances(keys, int, "TSPLIB's geographical distances, in whole kilometres")


def _radians(text: str, place: str) -> Decimal:
    """48.23 is 48 degrees and 23 minutes."""
    with localcontext(_PRECISE):
        value = Decimal(exact(text, f"{place}: coordinate"))
        if abs(value) > _MAX_DEGREES:
            raise InputError(
                f"{place}: coordinate {quoted(text)} is over GEO's limit of {_MAX_DEGREES} degrees"
            )
        return _PI * (int(value) + 5 * (value - int(value)) / 3) / 180


def _is_within(a: _Point, b: _Point, km: int) -> bool:
    """Whether the distance is less than this."""
    with localcontext(_PRECISE):
        across = _cos(a[1] - b[1])
        cosine = ((1 + across) * _cos(a[0] - b[0]) - (1 - across) * _cos(a[0] + b[0])) / 2
        return cosine > _cos(km / _RADIUS) + _TIE


@lru_cache(maxsize=2**14)  # many locations may share a place, and then an angle
def _cos(angle: Decimal) -> Decimal:
    total = term = Decimal(1)
    for n in range(2, 130, 2):
        term *= -angle * angle / (n * (n - 1))
        total += term
    return total
