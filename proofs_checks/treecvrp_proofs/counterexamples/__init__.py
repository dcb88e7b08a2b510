"""A failure on a list of integers, made small and shown as the tree that they stand for."""

from dataclasses import replace

from treecvrp_proofs.counterexamples.view import View
from treecvrp_proofs.engines.shrinking import failure, shrunk
from treecvrp_proofs.obligation import Outcome
from treecvrp_proofs.world import Harness


def illustrated(harness: Harness, outcome: Outcome, shrink: bool = True) -> Outcome:
    """The same status, with a counterexample in place of the list if the harness sets a scene."""
    if outcome.values is None:
        return outcome
    world, error = failure(harness, outcome.values)
    if error is None or world.scene is None:
        return outcome
    if shrink:
        world, error = failure(harness, shrunk(harness, outcome.values))
    refutes = isinstance(error, AssertionError)
    if error is None or world.scene is None or refutes != (outcome.status == "refuted"):
        return outcome
    detail = str(error) if refutes else f"{type(error).__name__}: {error}"
    try:
        shown = View(world.scene, detail).document()
    except Exception:  # a result too broken to draw must not cost the verdict
        return outcome
    return replace(outcome, detail=detail, values=world.values, counterexample=shown)
