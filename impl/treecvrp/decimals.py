"""Exact decimals: the user's numbers, and the scaled integers that the algorithm works in."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Integral
from typing import Any

from treecvrp.errors import InputError, quoted
from treecvrp.limits import MAX_DIGITS

Number = int | Decimal

_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)\.?([0-9]*)(?:[eE]([+-]?[0-9]+))?")
_TOO_LARGE = 10**MAX_DIGITS
_OUT_OF_RANGE = "is out of range: the limit is {} digits on either side of the point"


def parse(value: object, what: str, limit: int = MAX_DIGITS) -> tuple[int, int]:
    """(m, k) with value = m / 10**k, for the least k >= 0. A float counts as it is printed."""
    if isinstance(value, Integral) and not isinstance(value, bool):
        value = Fraction(int(value))
    if isinstance(value, Fraction):
        return _parse_fraction(value, what, limit)
    if isinstance(value, list | tuple | dict):
        raise InputError(f"{what} is a {type(value).__name__}, not a number")
    if value is None or not (text := str(value).strip()):
        raise InputError(f"{what} is missing")
    if len(text) > 2 * (limit + MAX_DIGITS):
        raise InputError(f"{what} {quoted(text)} {_OUT_OF_RANGE.format(limit)}")
    if (match := _DECIMAL.fullmatch(text)) is None:
        raise InputError(f"{what} {quoted(text)} is not a number")
    sign, whole, fraction, exponent = match.groups()
    digits = (whole + fraction).lstrip("0")
    if not digits:
        return 0, 0
    significant = digits.rstrip("0")
    shift = int(exponent or 0) - len(fraction) + len(digits) - len(significant)
    if len(significant) + shift > limit or -shift > limit:
        raise InputError(f"{what} {quoted(text)} {_OUT_OF_RANGE.format(limit)}")
    return int(sign + significant) * 10 ** max(shift, 0), max(-shift, 0)


def _parse_fraction(value: Fraction, what: str, limit: int) -> tuple[int, int]:
    too_large = _TOO_LARGE if limit == MAX_DIGITS else 10**limit
    if abs(value) >= too_large or value.denominator > too_large:
        raise InputError(f"{what} {_OUT_OF_RANGE.format(limit)}")
    if too_large % value.denominator:
        raise InputError(f"{what} {quoted(value)} has no exact decimal form; scale the instance")
    return _decimal_form(value)


def _decimal_form(value: Fraction) -> tuple[int, int]:
    for places in range(value.denominator.bit_length()):
        if 10**places % value.denominator == 0:
            return value.numerator * 10**places // value.denominator, places
    raise ValueError(f"{value} has no exact decimal form")


def scaled(values: Sequence[Any], what: str, place: Callable[[int], str]) -> tuple[list[int], int]:
    """Non-negative numbers as integers over one power of ten, and that power."""
    if (whole := _plain_integers(values)) is not None:
        return whole, 0
    pairs = []
    for i, value in enumerate(values):
        try:
            pair = parse(value, what)
            if pair[0] < 0:
                raise InputError(f"{what} {quoted(value)} is negative")
        except InputError as error:
            raise InputError(f"{place(i)}: {error}") from None
        pairs.append(pair)
    places = max(k for _, k in pairs)
    return [m * 10 ** (places - k) for m, k in pairs], places


def _plain_integers(values: Sequence[Any]) -> list[int] | None:
    """The common case, at the speed of the built-ins."""
    kinds = set(map(type, values))
    if kinds == {int} and min(values) >= 0 and max(values) < _TOO_LARGE:
        return list(values)
    if kinds == {str} and all(values) and max(map(len, values)) <= MAX_DIGITS:
        text = "".join(values)
        if text.isascii() and text.isdigit():
            return list(map(int, values))
    return None


def to_units(value: object, places: int, what: str, limit: int = MAX_DIGITS) -> int | Fraction:
    """A user's number in units of 10**-places."""
    if type(value) is int and abs(value) < _TOO_LARGE:
        mantissa, own = value, 0
    else:
        mantissa, own = parse(value, what, limit)
    if own <= places:
        return mantissa * int(10 ** (places - own))
    return Fraction(mantissa, 10 ** (own - places))


def from_units(value: int | Fraction, places: int) -> Number:
    """Back in the user's units: an int if whole, else an exact Decimal."""
    if places == 0 and isinstance(value, int):
        return value
    mantissa, own = _decimal_form(Fraction(value, 10**places))
    # Python prints no int of over 4,300 digits, but any Decimal.
    return Decimal(f"{Decimal(mantissa)}e-{own}") if own else mantissa


def exact(value: object, what: str, limit: int = MAX_DIGITS) -> Number:
    """A user's number, however it was written, as an int or a Decimal."""
    return from_units(to_units(value, 0, what, limit), 0)


def plain(value: Number) -> str:
    """Written out, with no exponent."""
    return format(value, "f") if isinstance(value, Decimal) else str(value)


def ratio_text(cost: int | Fraction, bound: int | Fraction) -> str:
    """cost / bound to four places: at most 1.0000 or 1.3333 exactly if at most 1 or 4/3."""
    if bound == 0:
        return "1.0000" if cost == 0 else "undefined"
    rounded_up = -(-10_000 * cost // bound)
    shown = min(rounded_up, 13_333) if 3 * cost <= 4 * bound else rounded_up
    return format(Decimal(f"{shown}e-4"), "f")
