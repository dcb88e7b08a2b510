from decimal import Decimal
from fractions import Fraction
from math import isqrt, sqrt

import pytest

from treecvrp import InputError
from treecvrp.ratios import ratio_of

BOUND, Q = 10**40, 7


@pytest.mark.parametrize(
    ("forms", "most"),
    [
        ([None, "4/3", " 8 / 6 ", Fraction(4, 3)], 4 * BOUND // 3),
        (["3/2", "1.5", 1.5, Decimal("1.50"), "(3/2)"], 3 * BOUND // 2),
        ([1, "1"], BOUND),
        (["sqrt2", "sqrt(2)", "SQRT 2", "√2", "two-leaf"], isqrt(2 * BOUND**2)),
        (
            ["(sqrt41-1)/4", "(sqrt(41) - 1) / 4", "three-chain"],
            (isqrt(41 * BOUND**2) - BOUND) // 4,
        ),
        (["2-1/Q", "(2 - 1/Q)"], 13 * BOUND // 7),
        (["3 - 2/q"], 19 * BOUND // 7),
    ],
)
def test_a_ratio_is_exact_to_the_last_unit(forms, most):
    for ratio in map(ratio_of, forms):
        assert ratio.admits(most, BOUND, Q) and not ratio.admits(most + 1, BOUND, Q)
        assert ratio.admits(0, 0, Q) and not ratio.admits(1, 0, Q)
        assert not ratio.admits(1, -BOUND, Q)
        assert ratio_of(ratio.text).text == ratio.text


@pytest.mark.parametrize(
    "text",
    ["", "1/0", "-2", "0.99", "sqrt3", "sqrt41-1/4", "1e999999999", "1 5", "nan", True, "9" * 5000],
)
def test_anything_else_is_refused(text):
    with pytest.raises(InputError, match="the ratio is"):
        ratio_of(text)


def test_digits_do_not_join_across_a_bracket():
    with pytest.raises(InputError, match="expected a fraction"):
        ratio_of("(sqrt(4)1-1)/4")


@pytest.mark.parametrize("rounded", [4 / 3, 5 / 3, sqrt(2)])
def test_a_rounded_float_is_refused_but_its_digits_are_not(rounded):
    with pytest.raises(InputError, match="write it as text"):
        ratio_of(rounded)
    assert ratio_of(str(rounded)).text == str(rounded)
    assert ratio_of(round(rounded, 4)).text == f"{rounded:.4f}"
