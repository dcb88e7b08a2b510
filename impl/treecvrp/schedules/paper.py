"""The paper's own iteration (Description of Iteration i). Quadratic or worse.

With contracts on, each iteration is also checked against the whole tree.
"""

from collections.abc import Callable

from treecvrp.errors import ContractViolation
from treecvrp.schedules.run import Progress, Run
from treecvrp.schedules.simplify import Children, Operate, Simplifier, operate, rebuilt, replaced
from treecvrp.steps.working import branch_over
from treecvrp_spec.instance import DEPOT, Instance, lower_bound, within_four_thirds
from treecvrp_spec.structure import (
    are_settled,
    is_minimally_unsettled,
    is_settled,
    is_simplified,
    label,
)
from treecvrp_spec.tree import Branch, Leaf, Node, all_caches_hold, bound, leaves_of

Settled = Callable[[Node, int, int], bool]


def working_tree(run: Run, instance: Instance) -> Children:
    """The depot's branches, with all demand on leaves."""
    children: list[list[Node]] = [[] for _ in instance.parent]
    for v in range(len(instance.parent) - 1, DEPOT, -1):
        below, length, demand = children.pop(), instance.length[v], instance.demand[v]
        siblings = children[instance.parent[v]]
        if below:
            siblings.append(branch_over(v, length, _hung(run, v, demand, below), run.capacity))
        elif demand > 0:
            siblings.append(Leaf(v, length, demand, v))
        else:
            run.prune(Leaf(v, length, demand, v), run.capacity)
    return _hung(run, DEPOT, instance.demand[DEPOT], children[DEPOT])


def _hung(run: Run, vertex: int, demand: int, last_first: list[Node]) -> Children:
    own = (run.hang(next(run.names), vertex, demand, run.capacity),) if demand > 0 else ()
    return (*reversed(last_first), *own)


def path_to_unsettled(forest: Children, capacity: int, is_settled: Settled) -> list[Branch]:
    """The branches from the depot down to a minimally unsettled one; none if all are settled."""
    path: list[Branch] = []
    depth = 0
    while True:
        for node in forest:
            if isinstance(node, Branch) and not is_settled(node, depth, capacity):
                path.append(node)
                forest, depth = node.children, depth + node.length
                break
        else:
            return path


def apply_case(run: Run, children: Children, depth: int) -> Children:
    """Cases (i) to (iii), on the children of a simplified, minimally unsettled branch."""
    chains = tuple(node for node in children if isinstance(node, Branch))
    leaves = tuple(node for node in children if isinstance(node, Leaf))
    if len(chains) >= 2:
        run.sibling_chains((chains[0], chains[1]), depth, run.capacity)
        return replaced(children, chains[:2], ())
    if len(leaves) >= 3:
        return replaced(children, leaves[:3], run.three_leaves(leaves[:3], depth).left)
    level = label(children)
    if level is None:
        raise ContractViolation("paper: none of the three cases applies")
    run.short_chain(level, depth, run.capacity)
    return (level.inner,)


def _with_children(forest: Children, path: list[Branch], new: Children, capacity: int) -> Children:
    for i in range(len(path) - 1, -1, -1):
        siblings = path[i - 1].children if i else forest
        new = replaced(siblings, (path[i],), (rebuilt(path[i], new, capacity),))
    return new


class _Ledger:
    """Holds the tours taken since it last looked against the true fall of the whole tree's LB."""

    def __init__(self, run: Run, instance: Instance) -> None:
        self._run, self._bound, self._seen = run, lower_bound(instance), 0

    def settle(self, forest: Children, *, exact: bool) -> None:
        run = self._run
        if not run.contracts:
            return
        _check(all_caches_hold(forest, run.capacity), "every cache is right")
        cost = sum(tour_set.cost for tour_set in run.tour_sets[self._seen :])
        fall = self._bound - bound(forest, run.capacity)
        if exact:
            _check(cost == fall, "simplifying lowers LB by the cost of the peeled loads")
        else:
            _check(within_four_thirds(cost, fall), "3 * cost <= 4 * the true fall of LB")
        self._bound, self._seen = self._bound - fall, len(run.tour_sets)


def _check(holds: bool, fact: str) -> None:
    if not holds:
        raise ContractViolation(f"paper: whole-tree check failed: {fact}")


def paper(
    run: Run,
    instance: Instance,
    progress: Progress,
    operate: Operate = operate,
    is_settled: Settled = is_settled,
) -> None:
    """The last two arguments let the audit run the printed rules in the same loop."""
    capacity, simplify, ledger = run.capacity, Simplifier(run, operate), _Ledger(run, instance)
    forest = working_tree(run, instance)
    total = len(leaves_of(forest))
    while True:
        forest = simplify(forest)
        ledger.settle(forest, exact=True)
        if run.contracts:
            _check(is_simplified(forest, capacity), "the instance is simplified")
        path = path_to_unsettled(forest, capacity, is_settled)
        if not path:
            break
        chosen, above = path[-1], sum(branch.length for branch in path[:-1])
        if run.contracts:
            minimal = is_minimally_unsettled(chosen, above, capacity)
            _check(minimal, "the chosen branch is minimally unsettled")
        children = apply_case(run, chosen.children, above + chosen.length)
        forest = _with_children(forest, path, children, capacity)
        ledger.settle(forest, exact=False)
        progress(total - len(leaves_of(forest)), total)
    if run.contracts:
        _check(are_settled(forest, 0, capacity), "every branch at the root is settled")
    for node in forest:
        if isinstance(node, Branch):
            run.root_chain(node, capacity)
        else:
            run.root_branch(node, capacity)
        forest = forest[1:]
        ledger.settle(forest, exact=False)
