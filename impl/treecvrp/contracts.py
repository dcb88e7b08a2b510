"""icontract's decorators, set to stay on under `python -O`.

Stacked decorators run from the bottom up, so well-formedness is always written lowest.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import icontract

from treecvrp.errors import ContractViolation

F = TypeVar("F", bound=Callable[..., Any])
Condition = Callable[..., bool]


def _contract(decorator: Any, kind: str, condition: Condition, fact: str) -> Callable[[F], F]:
    def attach(function: F) -> F:
        # icontract's own message would print the operands, recursing over the user's tree.
        def error() -> ContractViolation:
            return ContractViolation(f"{function.__name__}: {kind} failed: {fact}")

        checked: F = decorator(condition, fact, enabled=True, error=error)(function)
        return checked

    return attach


def require(condition: Condition, fact: str) -> Callable[[F], F]:
    return _contract(icontract.require, "precondition", condition, fact)


def ensure(condition: Condition, fact: str) -> Callable[[F], F]:
    return _contract(icontract.ensure, "postcondition", condition, fact)


def preconditions(function: Any) -> list[Any]:
    """icontract's contracts, each with `condition` and `description`, in the order they run."""
    return [contract for group in function.__preconditions__ for contract in group]


def postconditions(function: Any) -> list[Any]:
    return list(function.__postconditions__)


@require(lambda before: before, "the canary's argument is true")
@ensure(lambda result: result, "the canary's result is true")
def _canary(before: bool, after: bool) -> bool:
    return after


def assert_contracts_live() -> None:
    """Importing CrossHair silences icontract in the whole process; never pass for checked then."""
    for arguments in ((False, True), (True, False)):
        try:
            _canary(*arguments)
        except ContractViolation:
            continue
        raise ContractViolation(
            "contracts are switched off in this process (importing CrossHair does that); "
            "run treecvrp in a process of its own"
        )
