"""Simplifying: safe operations, applied until none is left (Algorithm).

Operations can undo one another, so at each vertex they go in a fixed order, with group last
(erratum 3). The audit states the measure that falls.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

from treecvrp.schedules.run import Run
from treecvrp.steps.working import branch_over
from treecvrp_spec import safety
from treecvrp_spec.tree import Branch, Forest, Leaf, Node

Children = tuple[Node, ...]
Operate = Callable[[Run, Children, int], Children | None]


def replaced(children: Children, old: Forest, new: Forest) -> Children:
    """`new` in place of `old`. A branch that keeps its name keeps its place in the order."""
    gone = {node.name for node in old}
    successors = {node.name: node for node in new}
    kept = [
        successors.pop(node.name, node)
        for node in children
        if node.name not in gone or node.name in successors
    ]
    return (*kept, *successors.values())


def rebuilt(branch: Branch, children: Children, capacity: int) -> Node:
    """The branch with other children. Without any, its vertex is a leaf with no demand."""
    if not children:
        return Leaf(branch.name, branch.length, 0, branch.name)
    return branch_over(branch.name, branch.length, children, capacity)


def _can_condense(node: Node, capacity: int) -> bool:
    return safety.is_one_branch(node, capacity) and safety.is_pruned(node)


def operate_on_one(run: Run, node: Node, depth: int) -> Children | None:
    """What replaces `node`, if an operation applies to it alone."""
    capacity = run.capacity
    if isinstance(node, Leaf):
        if safety.can_prune(node):
            return run.prune(node, capacity)
        return run.peel(node, depth, capacity).left if safety.can_peel(node, capacity) else None
    if _can_condense(node, capacity):
        return (run.condense(node, capacity),)
    if safety.can_splice(node):
        return (run.splice(node, capacity),)
    return run.unzip(node, capacity) if safety.can_unzip(node, capacity) else None


def operate(
    run: Run,
    children: Children,
    depth: int,
    can_slide: Callable[[Node, Node, int], bool] = safety.can_slide,
) -> Children | None:
    """One vertex's children after the first operation that applies to them, if any does."""
    capacity = run.capacity
    for node in children:
        if (new := operate_on_one(run, node, depth)) is not None:
            return replaced(children, (node,), new)
    leaves = [node for node in children if isinstance(node, Leaf)]
    lightest = tuple(sorted(leaves, key=lambda leaf: leaf.demand)[:3])
    if len(lightest) > 1 and safety.can_unite(lightest[0], lightest[1], capacity):
        return replaced(children, lightest[:2], (run.unite(lightest[0], lightest[1], capacity),))
    for host in children:
        if lightest and isinstance(host, Branch) and can_slide(host, lightest[0], capacity):
            wider = run.slide(host, lightest[0], capacity)
            return replaced(children, (host, lightest[0]), (wider,))
    if len(children) >= 4 and safety.can_group(lightest, capacity):
        return replaced(children, lightest, (run.group(next(run.names), lightest, capacity),))
    return None


@dataclass
class _Visit:
    branch: Branch | None
    depth: int
    waiting: list[Node]
    ready: list[Node] = field(default_factory=list)


class Simplifier:
    """Simplifies bottom-up, and does not descend again into subtrees that it has finished."""

    def __init__(self, run: Run, operate: Operate = operate) -> None:
        self._run, self._operate = run, operate
        self._finished: dict[int, Children] = {}

    def __call__(self, forest: Children) -> Children:
        run = self._run
        path = [_Visit(None, 0, list(reversed(forest)))]
        while True:
            visit = path[-1]
            if visit.waiting:
                node = visit.waiting.pop()
                if isinstance(node, Leaf) or self._finished.get(node.name) is node.children:
                    visit.ready.append(node)
                elif _can_condense(node, run.capacity):
                    visit.ready.append(run.condense(node, run.capacity))
                else:
                    path.append(_Visit(node, visit.depth + node.length, [*node.children][::-1]))
                continue
            children = tuple(visit.ready)
            if (changed := self._operate(run, children, visit.depth)) is not None:
                visit.waiting, visit.ready = list(reversed(changed)), []
            elif visit.branch is None:
                return children
            else:
                path.pop()
                self._finished[visit.branch.name] = children
                path[-1].ready.append(rebuilt(visit.branch, children, run.capacity))
