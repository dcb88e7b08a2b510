"""What a solver under test is held to, and which instances it may be asked."""

from bisect import bisect_left
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from treecvrp.errors import InputError
from treecvrp.instance import Instance
from treecvrp.ratios import FOUR_THIRDS, Claimed, ratio_of
from treecvrp.testing.shrinking import as_read

_FINE = 120_000
"""A denominator that has the usual ratios exactly. It also stands for a large Q."""


class Promise(NamedTuple):
    ratio: str = FOUR_THIRDS.text
    unsplittable: bool = False

    def covers(self, instance: Instance) -> bool:
        return not self.unsplittable or max(instance.demand) <= instance.capacity

    def posed(self, instance: Instance) -> Instance:
        """The instance, less the full loads of any client that one vehicle could not serve."""
        if self.covers(instance):
            return instance
        demand = tuple(d and (d - 1) % instance.capacity + 1 for d in instance.demand)
        return as_read(replace(instance, demand=demand))

    def near_ratio(self) -> Fraction:
        """A fraction over 1, near the ratio. It steers the search, and decides no verdict."""
        admits, costs = ratio_of(self.ratio).admits, range(_FINE + 1, 10 * _FINE)
        over = bisect_left(costs, True, key=lambda cost: not admits(cost, _FINE, _FINE))
        return Fraction(costs[max(over - 1, 0)], _FINE)


THEOREM_1 = Promise()


def promised(ratio: Claimed, unsplittable: bool, feasible_only: bool) -> Promise:
    if ratio is not None and feasible_only:
        raise InputError("--ratio does not go with --feasible-only, which asks for no ratio")
    return Promise(ratio_of(ratio, unsplittable).text, bool(unsplittable))
