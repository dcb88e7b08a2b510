"""The paper's steps: one pure function each, under contract. They choose nothing and do no I/O."""

import inspect
from collections.abc import Callable
from typing import Any, NamedTuple

from treecvrp.steps import chains, lemmas, normalise, operations
from treecvrp_spec.structure import Level
from treecvrp_spec.toursets import TourSet
from treecvrp_spec.tree import Branch, Leaf, Node

_ALL: tuple[Callable[..., Any], ...] = (
    normalise.hang,
    normalise.prune,
    normalise.splice,
    normalise.peel,
    operations.condense,
    operations.unzip,
    operations.group,
    operations.unite,
    operations.slide,
    lemmas.three_leaves_near,
    lemmas.three_leaves_far,
    lemmas.short_chain,
    chains.cascade,
    chains.sibling_chains,
    chains.root_chain,
    lemmas.root_branch,
)
STEPS = {step.__name__: step for step in _ALL}


class Step(NamedTuple):
    """One call of a step. Names below the instance's size are its vertices; the rest are new.

    A cascade is recorded within the lemma that uses it.
    """

    rule: str
    arguments: tuple[Any, ...]
    result: Any

    def named_arguments(self) -> dict[str, Any]:
        names = inspect.signature(STEPS[self.rule]).parameters
        return dict(zip(names, self.arguments, strict=False))

    @property
    def before(self) -> tuple[Node, ...]:
        """The sibling branches that the step replaces."""
        return tuple(node for argument in self.arguments for node in _nodes(argument))

    @property
    def after(self) -> tuple[Node, ...]:
        """What takes their place."""
        return _nodes(self.result)

    @property
    def tour_set(self) -> TourSet | None:
        return self.result if isinstance(self.result, TourSet) else None


def _nodes(value: Any) -> tuple[Node, ...]:
    if isinstance(value, Leaf | Branch):
        return (value,)
    if isinstance(value, Level):
        return (value.first, value.second)
    if isinstance(value, TourSet):
        return value.left
    return value if isinstance(value, tuple) else ()
