"""What a harness is looking at, kept so that a failure can be shown as a tree."""

import inspect
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from treecvrp.errors import ContractViolation
from treecvrp_spec.toursets import TourSet
from treecvrp_spec.tree import Branch, Forest, Leaf, Node


@dataclass
class Scene:
    """Sibling branches, their a and Q, and what a rule made of them if it returned."""

    before: Forest
    depth: int
    capacity: int
    result: TourSet | Forest | None = None
    arguments: Mapping[str, Any] = field(default_factory=dict)

    def run(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Call a step and keep its result, even one that its postcondition refuses."""
        try:
            result = function(*arguments)
        except ContractViolation as error:
            if str(error).startswith(f"{getattr(function, '__name__', '')}: postcondition"):
                with suppress(Exception):
                    self._keep(inspect.unwrap(function)(*arguments))
            raise
        self._keep(result)
        return result

    def _keep(self, result: Any) -> None:
        self.result = result if isinstance(result, TourSet) else nodes_in(result)


def nodes_in(value: Any) -> tuple[Node, ...]:
    """The branches in a value, or in its tuples at any depth."""
    nodes, stack = [], [value]
    while stack:
        value = stack.pop()
        if isinstance(value, Leaf | Branch):
            nodes.append(value)
        elif isinstance(value, tuple):
            stack.extend(reversed(value))
    return tuple(nodes)
