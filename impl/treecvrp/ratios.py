"""The ratio that a solver claims, as a user writes it."""

import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from treecvrp.errors import InputError, quoted
from treecvrp_spec import ratios
from treecvrp_spec.instance import Amount, within_four_thirds


class Ratio(NamedTuple):
    text: str
    admits: Callable[[Amount, int, int], bool]
    """Of a cost, LB and Q, in the instance's integers: is cost <= ratio * LB?"""


Claimed = Ratio | str | int | float | Decimal | Fraction | None

FOUR_THIRDS = Ratio("4/3", lambda cost, bound, _: within_four_thirds(cost, bound))
_ROOT_TWO = Ratio("sqrt(2)", lambda cost, bound, _: ratios.within_root_two(cost, bound))
_THREE_CHAIN = Ratio(
    "(sqrt(41) - 1)/4", lambda cost, bound, _: ratios.within_three_chain_ratio(cost, bound)
)
_NAMED = {
    "sqrt2": _ROOT_TWO,
    "two-leaf": _ROOT_TWO,
    "(sqrt41-1)/4": _THREE_CHAIN,
    "three-chain": _THREE_CHAIN,
    "2-1/q": Ratio("(2 - 1/Q)", ratios.within_partition_ratio),
    "3-2/q": Ratio("(3 - 2/Q)", ratios.within_unsplit_partition_ratio),
}
_RATIONAL = re.compile(r"[0-9]{1,100}(\.[0-9]{1,100}|/0{0,100}[1-9][0-9]{0,100})?")
_FLOAT_PLACES = 10
"""A float with more comes from a division or a root, and would misjudge a cost at the boundary."""

FORMS = "a fraction such as 3/2 or 1.5, sqrt2, (sqrt41-1)/4, 2-1/Q or 3-2/Q"


def ratio_of(claimed: Claimed, unsplittable: bool = False) -> Ratio:
    """By default 4/3, or 2 for unsplittable demand, where no method can promise less against LB."""
    if isinstance(claimed, Ratio):
        return claimed
    if claimed is None:
        claimed = 2 if unsplittable else "4/3"
    text = re.sub(r"\s*([-/()])\s*", r"\1", str(claimed).strip().lower().replace("√", "sqrt"))
    text = re.sub(r"sqrt(?:\((\d+)\)(?!\d)|\s+(\d+))", r"sqrt\1\2", text)
    text = re.sub(r"^\(([^()]*)\)$", r"\1", text)
    if text in _NAMED:
        return _NAMED[text]
    if not _RATIONAL.fullmatch(text):
        raise InputError(f"the ratio is {quoted(claimed)}; expected {FORMS}")
    if isinstance(claimed, float) and round(claimed, _FLOAT_PLACES) != claimed:
        raise InputError(
            f"the ratio is {quoted(claimed)}, a float that may have been rounded; "
            'write it as text, such as "4/3" or "sqrt2"'
        )
    alpha = Fraction(text)
    if alpha < 1:
        raise InputError(f"the ratio is {quoted(claimed)}, but no solution costs less than LB")
    if alpha == Fraction(4, 3):
        return FOUR_THIRDS
    return Ratio(text, lambda cost, bound, _: alpha.denominator * cost <= alpha.numerator * bound)
