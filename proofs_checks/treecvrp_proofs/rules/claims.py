"""What a user claims of a rule. Making a claim checks nothing and leaves the function as it is."""

import inspect
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeVar

from treecvrp.errors import InputError, quoted
from treecvrp.ratios import ratio_of
from treecvrp_proofs.rules.shapes import Shape, shape_of

F = TypeVar("F", bound=Callable[..., Any])
Function = Callable[..., Any]

SUPPLIED = ("depth", "capacity")
MAX_ENDS = 12
"""Leaves and subtrees in one claim. The definition of "safe" tries every set of them."""


@dataclass(frozen=True)
class Claim:
    rule: Function
    shapes: Mapping[str, Shape]
    when: Function | None
    alpha: Fraction | Function | None
    """A fraction, or a predicate on cost, drop and perhaps Q. None for "safe"."""
    says: str
    takes: Mapping[Function, tuple[str, ...]]
    """What to pass to the rule, its precondition and its predicate."""

    @property
    def name(self) -> str:
        return name_of(self.rule)

    def most(self, *kinds: str) -> int:
        return sum(shape.most(*kinds) for shape in self.shapes.values())


MADE: list[Claim] = []
UNATTACHED: dict[Function, tuple[str, int]] = {}
"""The file and line of each claim that is on no function yet, as when its `@` is missing."""


def safe(*, when: Function | None = None, **operands: object) -> Callable[[F], F]:
    """Claim that the rule is safe on all operands of these shapes that meet `when`."""
    return _claim(None, "safe", when, operands)


def approximate(
    ratio: str | int | Fraction | Decimal | Function,
    /,
    *,
    when: Function | None = None,
    **operands: object,
) -> Callable[[F], F]:
    """Claim that the rule gives a tour set within `ratio` of the drop in LB.

    The ratio is a fraction, a name that `--ratio` takes, or a predicate on cost and drop.
    """
    if callable(ratio):
        return _claim(ratio, f"within `{name_of(ratio)}`{place_of(ratio)}", when, operands)
    if not isinstance(ratio, str | int | Fraction | Decimal):
        raise InputError(f'the ratio {quoted(ratio)} is not exact: write it as text, like "5/4"')
    known = ratio_of(ratio)
    alpha: Fraction | Function = known.admits
    with suppress(ValueError):
        alpha = Fraction(known.text)
    return _claim(alpha, f"{known.text}-approximate", when, operands)


def _claim(
    alpha: Fraction | Function | None,
    says: str,
    when: Function | None,
    operands: Mapping[str, object],
) -> Callable[[F], F]:
    if taken := [name for name in SUPPLIED if name in operands]:
        raise InputError(f"{taken[0]} takes no shape: it is any integer. Narrow it with when=")
    shapes = {name: shape_of(given) for name, given in operands.items()}
    if not 0 < sum(shape.most("leaf", "subtree") for shape in shapes.values()) <= MAX_ENDS:
        raise InputError(
            f"give the shapes of 1 to {MAX_ENDS} leaves or subtrees, as in leaves=[LEAF] * 3"
        )
    if alpha is not None and any(shape.most("subtree") for shape in shapes.values()):
        raise InputError("a tour set cannot serve a SUBTREE: give its shape with over(...)")

    def attach(rule: F) -> F:
        takes = {f: _parameters(f, shapes) for f in (rule, when) if f is not None}
        if callable(alpha):
            takes[alpha] = _measures(alpha)
        MADE.append(Claim(rule, shapes, when, alpha, says, takes))
        UNATTACHED.pop(attach, None)
        return rule

    caller = sys._getframe(2)
    UNATTACHED[attach] = caller.f_code.co_filename, caller.f_lineno
    return attach


def _measures(predicate: Function) -> tuple[str, ...]:
    """By position, unless the parameters have our names in another order."""
    parameters = inspect.signature(predicate).parameters.values()
    needed = tuple(p.name for p in parameters if p.default is p.empty)
    if len(needed) not in (2, 3):
        raise InputError("a ratio's predicate takes (cost, drop) or (cost, drop, capacity)")
    usual = ("cost", "drop", "capacity")[: len(needed)]
    return needed if set(needed) == set(usual) else usual


def _parameters(function: object, shapes: Mapping[str, Shape]) -> tuple[str, ...]:
    if not callable(function):
        raise InputError(f"{quoted(function)} is not a function")
    known, takes = [*shapes, *SUPPLIED], []
    for name, parameter in inspect.signature(function).parameters.items():
        if name in known:
            takes.append(name)
        elif parameter.default is parameter.empty:
            raise InputError(
                f"`{name_of(function)}` takes `{name}`, which has no shape; "
                f"it can be given {', '.join(known)}"
            )
    return tuple(takes)


def name_of(function: object) -> str:
    name: str = getattr(function, "__name__", type(function).__name__)
    return name.strip("<>")


def place_of(function: Function) -> str:
    """Only a lambda needs a line to tell it by."""
    code = getattr(function, "__code__", None)
    return f" (line {code.co_firstlineno})" if code and code.co_name == "<lambda>" else ""
