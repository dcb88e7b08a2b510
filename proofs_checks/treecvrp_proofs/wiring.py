"""Does a schedule change the tree only through its recorded steps, on the tree's own branches?"""

from collections.abc import Iterable
from typing import Any, cast

from treecvrp.schedules.run import Run
from treecvrp.steps import STEPS, Step
from treecvrp.steps.working import branch_over
from treecvrp_proofs.sealed import visible_children
from treecvrp_proofs.world import Refuted, holds
from treecvrp_spec.tree import Forest, Leaf, Node


class _StepsOnly:
    def __init__(self, run: Run) -> None:
        self._run = run

    def __getattr__(self, name: str) -> Any:
        allowed = name in STEPS or name in ("three_leaves", "names", "capacity")
        holds(allowed, f"the schedule uses only the run's steps, names and Q, not `{name}`")
        return getattr(self._run, name)


def steps_only(run: Run) -> Run:
    """The run with its settings and records hidden, so that one setting stands for all."""
    return cast(Run, _StepsOnly(run))


def same_forest(these: Forest, those: Forest) -> bool:
    """Equal but for the order of siblings."""
    pairs = [(these, those)]
    for left, right in pairs:
        twins = {node.name: node for node in right}
        if sorted(node.name for node in left) != sorted(node.name for node in right):
            return False
        for node in left:
            twin = twins[node.name]
            if node is twin:
                continue
            if isinstance(node, Leaf) != isinstance(twin, Leaf) or node[:-1] != twin[:-1]:
                return False
            if visible_children(node):
                pairs.append((visible_children(node), visible_children(twin)))
            elif node[-1] is not twin[-1]:  # the clients, or a sealed subtree
                return False
    return True


def _at(children: Forest, step: Step, depth: int) -> tuple[Node, ...] | None:
    """The step's effect on these siblings, if its operands are among them."""
    names = [node.name for node in step.before]
    if not same_forest([node for node in children if node.name in names], step.before):
        return None
    if step.tour_set is not None:
        holds(step.named_arguments().get("depth", 0) == depth, "a is the true depth")
    return (*(node for node in children if node.name not in names), *step.after)


def replayed(forest: Forest, steps: Iterable[Step], depth: int, capacity: int) -> Forest:
    """Apply each step to the forest's branches, or to the children of one of them."""
    for step in steps:
        holds(step.rule != "hang", "no demand comes from outside these branches")
        holds(step.named_arguments()["capacity"] == capacity, "Q is the true capacity")
        if (changed := _at(forest, step, depth)) is not None:
            forest = changed
            continue
        for node in forest:
            if (children := _at(visible_children(node), step, depth + node.length)) is not None:
                rebuilt = branch_over(node.name, node.length, children, capacity)
                forest = [rebuilt if other is node else other for other in forest]
                break
        else:
            raise Refuted(f"the operands of {step.rule} are not in the tree")
    return forest
