"""The ratios of the algorithms that the paper builds on (Related Work), in exact arithmetic.

Each says whether cost <= ratio * bound, where the bound is LB or a drop in LB.
"""

from treecvrp_spec.instance import Amount


def within_root_two(cost: Amount, bound: int) -> bool:
    return bound >= 0 and (cost < 0 or cost * cost <= 2 * bound * bound)


def within_three_chain_ratio(cost: Amount, bound: int) -> bool:
    """(sqrt(41) - 1) / 4, about 1.35078, is the positive root of 2x^2 + x = 5."""
    return bound >= 0 and (cost < 0 or 2 * cost * cost + cost * bound <= 5 * bound * bound)


def within_twice(cost: Amount, bound: int) -> bool:
    return cost <= 2 * bound


def within_partition_ratio(cost: Amount, bound: int, capacity: int) -> bool:
    """2 - 1/Q."""
    return capacity * cost <= (2 * capacity - 1) * bound


def within_unsplit_partition_ratio(cost: Amount, bound: int, capacity: int) -> bool:
    """3 - 2/Q."""
    return capacity * cost <= (3 * capacity - 2) * bound
