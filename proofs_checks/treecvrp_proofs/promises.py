"""What the claim about each step states, and the decorators that the step must carry."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from treecvrp.steps import Step, facts
from treecvrp_proofs.scene import Scene
from treecvrp_proofs.sealed import is_sealed, visible_nodes
from treecvrp_proofs.world import holds
from treecvrp_spec import toursets
from treecvrp_spec.statements import FOUR_THIRDS, why_not_approximate, why_not_served, why_unsafe
from treecvrp_spec.structure import are_light_leaves
from treecvrp_spec.tree import Forest, Leaf


def place(step: Step) -> tuple[int, int]:
    """The step's a and Q."""
    values = step.named_arguments()
    return values.get("depth", 0), values["capacity"]


def _before(step: Step) -> Forest:
    if step.rule != "hang":
        return step.before
    values = step.named_arguments()  # a vertex's own demand is a leaf at distance zero
    return (Leaf(values["name"], 0, values["demand"], values["client"]),)


def scene_of(rule: str, arguments: tuple[Any, ...]) -> Scene:
    step = Step(rule, arguments, None)
    return Scene(_before(step), *place(step), arguments=step.named_arguments())


def _no(fact: str | None) -> None:
    holds(fact is None, fact or "")


def safe(step: Step) -> None:
    values, before = step.named_arguments(), _before(step)
    is_safe(before, step.after, values["capacity"], [values["name"]] if "name" in values else [])


def is_safe(before: Forest, after: Forest, capacity: int, new_names: Sequence[int]) -> None:
    _no(why_unsafe(before, after, capacity, is_sealed))
    known = [*new_names, *(node.name for node in visible_nodes(before))]
    holds(all(node.name in known for node in visible_nodes(after)), "no name is made up")


def approximate(step: Step, alpha: Fraction | int, whole: bool = False) -> None:
    """Alpha-approximate, and it gets somewhere: a branch is gone, or if `whole` all are."""
    _no(why_not_approximate(step.before, step.result, *place(step), alpha))
    if whole:
        holds(not step.after, facts.RESOLVES)
    else:
        holds(len(step.after) < len(step.before), facts.PROGRESS)


def _peeled(step: Step) -> None:
    depth, q = place(step)
    _no(why_not_approximate(step.before, step.result, depth, q, 1))
    holds(toursets.is_exact(step.before, step.result, depth, q), facts.EXACT)
    holds(are_light_leaves(step.after, q), facts.NO_FULL_LOAD)


def _cascaded(step: Step) -> None:
    chain, depth, q = step.arguments
    _no(why_not_served((chain,), step.result, depth, q))
    holds(not step.after, facts.RESOLVES)
    holds(toursets.follows_cascade_pattern(chain, step.result.tours), facts.PATTERN)
    holds(toursets.within_cascade_budget(chain, step.result, depth, q), facts.BUDGET)


class Promise(NamedTuple):
    statement: Callable[[Step], None]
    ensures: tuple[str, ...]


_SAFE = (facts.KEEPS_LB, facts.KEEPS_DEMAND, facts.KEEPS_FEASIBILITY)
_TOURS = (facts.CAPACITY, facts.DELIVERS, facts.TRUE_COST)
_RESHAPES, _BUILDS = Promise(safe, _SAFE), Promise(safe, (*_SAFE, facts.CACHE_OUT))
_CASE = Promise(partial(approximate, alpha=FOUR_THIRDS), (*_TOURS, facts.RATIO, facts.PROGRESS))
_WHOLE = (*_TOURS, facts.RATIO, facts.RESOLVES)
_CHAINS = Promise(partial(approximate, alpha=FOUR_THIRDS, whole=True), _WHOLE)

PROMISES = {
    "hang": _RESHAPES,
    "prune": Promise(safe, (facts.KEEPS_LB, facts.KEEPS_DEMAND)),
    "splice": _RESHAPES,
    "peel": Promise(_peeled, (*_TOURS, facts.EXACT, facts.NO_FULL_LOAD)),
    "condense": _RESHAPES,
    "unzip": _RESHAPES,
    "group": _BUILDS,
    "unite": _RESHAPES,
    "slide": _BUILDS,
    "three_leaves_near": _CASE,
    "three_leaves_far": _CASE,
    "short_chain": _CASE,
    "cascade": Promise(_cascaded, (*_TOURS, facts.RESOLVES, facts.PATTERN, facts.BUDGET)),
    "sibling_chains": _CHAINS,
    "root_chain": _CHAINS,
    "root_branch": Promise(partial(approximate, alpha=1, whole=True), _WHOLE),
}
