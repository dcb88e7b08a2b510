"""Testing other solvers from Python: `assert_conforms(my_solver)`, and Hypothesis strategies."""

from typing import TYPE_CHECKING, Any

from treecvrp.testing.assertion import assert_conforms
from treecvrp.testing.large import large_tree
from treecvrp.testing.sampling import load_strategies

if TYPE_CHECKING:
    from treecvrp.testing.strategies import chain_trees, hub_trees, instances, random_trees

__all__ = ["assert_conforms", "chain_trees", "hub_trees", "instances", "large_tree", "random_trees"]


def __getattr__(name: str) -> Any:
    # The strategies load on first use, since all else works without Hypothesis.
    if name in __all__:
        return getattr(load_strategies(), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
