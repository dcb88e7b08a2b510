"""icontract's decorators, set to stay on under `python -O`.

Stacked decorators run from the bottom up, so well-formedness is always written lowest.
"""

from collections.abc import Callable
from operator import itemgetter
from sys import exc_info
from traceback import clear_frames
from typing import Any, TypeVar, cast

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


def positional(step: F) -> F:
    """The same step under the same contracts, which get their arguments by position.

    icontract matches names on every call, which takes longer than most conditions do.
    """
    body: Any = getattr(step, "__wrapped__", None)
    if not hasattr(step, "__preconditions__") or hasattr(body, "__wrapped__"):
        return step
    names = body.__code__.co_varnames[: body.__code__.co_argcount]
    places = {name: place for place, name in enumerate(names)} | {"result": -1}
    contracts = [*preconditions(step), *postconditions(step)]
    wanted = [places.get(name) for contract in contracts for name in contract.condition_args]
    # Only our own contracts have an error that can be built with no arguments.
    origins = {getattr(contract.error, "__module__", None) for contract in contracts}
    if None in wanted or origins != {_contract.__module__}:
        return step

    def by_place(contract: Any) -> tuple[Condition, Callable[[Any], Any], Callable[[], Exception]]:
        chosen = [places[name] for name in contract.condition_args]
        # With one index, itemgetter would return the item, not a tuple.
        one = slice(chosen[0], chosen[0] + 1 or None) if chosen else slice(0)
        pick = itemgetter(*chosen) if len(chosen) > 1 else itemgetter(one)
        return contract.condition, pick, contract.error

    before, after = [*map(by_place, preconditions(step))], [*map(by_place, postconditions(step))]
    needed = 1 + max((place or 0 for place in wanted), default=0)

    def checked(*arguments: Any, **keywords: Any) -> Any:
        if len(arguments) < needed:
            return step(*arguments, **keywords)
        for condition, pick, error in before:
            if not condition(*pick(arguments)):
                raise error()
        result = body(*arguments, **keywords)
        arguments += (result,)
        for condition, pick, error in after:
            if not condition(*pick(arguments)):
                raise error()
        return result

    return cast(F, checked)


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
            # icontract's frame holds the error, a cycle that would keep our caller's run alive.
            clear_frames(exc_info()[2])
            continue
        raise ContractViolation(
            "contracts are switched off in this process (importing CrossHair does that); "
            "run treecvrp in a process of its own"
        )
