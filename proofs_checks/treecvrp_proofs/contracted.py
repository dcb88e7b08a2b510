"""Reading a step's real contracts, and attaching them to another body."""

import inspect
from collections.abc import Callable, Container
from typing import Any

from treecvrp.contracts import ensure, postconditions, preconditions, require


def named(step: Callable[..., Any], arguments: tuple[Any, ...]) -> dict[str, Any]:
    return dict(zip(inspect.signature(step).parameters, arguments, strict=False))


def accepts(contract: Any, values: dict[str, Any]) -> bool:
    return bool(contract.condition(**{name: values[name] for name in contract.condition_args}))


def failed_precondition(step: Callable[..., Any], *arguments: Any) -> str | None:
    """The wording of the first of the step's preconditions that does not hold."""
    values = named(step, arguments)
    return next((c.description for c in preconditions(step) if not accepts(c, values)), None)


def under_contracts_of(
    step: Callable[..., Any], body: Callable[..., Any], without: Container[str] = ()
) -> Callable[..., Any]:
    """Another body held to a step's contracts, less those whose wording is in `without`."""

    def variant(*arguments: Any) -> Any:
        return body(*arguments)

    variant.__name__ = step.__name__
    variant.__signature__ = inspect.signature(step)  # type: ignore[attr-defined]
    checked: Callable[..., Any] = variant
    for attach, contracts in ((ensure, postconditions(step)), (require, preconditions(step))):
        for contract in contracts:
            if contract.description not in without:
                checked = attach(contract.condition, contract.description)(checked)
    return checked
