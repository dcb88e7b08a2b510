"""What these methods share: a run with their steps, the bottom-up loop, and the solution."""

from collections.abc import Callable, Sequence
from typing import Any, Self

from treecvrp.contracts import assert_contracts_live
from treecvrp.instance import Instance
from treecvrp.schedules import sweep
from treecvrp.schedules.provenance import routes_of
from treecvrp.schedules.run import Progress, Run
from treecvrp.solution import Solution
from treecvrp.steps import earlier
from treecvrp_spec.instance import DEPOT, depths
from treecvrp_spec.tree import Node

_REPORT_EVERY = 4096


class EarlierRun(Run):
    """A `Run` that also has the steps in `steps.earlier`."""

    def __init__(self, capacity: int, first_name: int, **options: Any) -> None:
        super().__init__(capacity, first_name, **options)
        self.counts.update(two_leaves=0, three_chain=0, dispatch=0)
        self.two_leaves = self._step(earlier.two_leaves)
        self.three_chain = self._step(earlier.three_chain)
        self.dispatch = self._step(earlier.dispatch)

    @classmethod
    def on(cls, instance: Instance, contracts: bool) -> Self:
        assert_contracts_live()
        return cls(instance.capacity, len(instance.ids), contracts=contracts)

    def solution(self, instance: Instance, method: str, ratio: str, **details: Any) -> Solution:
        return Solution.checked(
            instance,
            routes_of(self.tour_sets),
            method=method,
            guarantee=f"cost <= {ratio} of LB",
            details={**details, "contracts": self.contracts},
            step_counts={rule: times for rule, times in self.counts.items() if times},
        )


Gather = Callable[[EarlierRun, Sequence[Node], int], sweep.Pile]
HandUp = Callable[[EarlierRun, sweep.Pile, int, int, int, int], tuple[Node, ...]]


def bottom_up(
    run: EarlierRun,
    instance: Instance,
    progress: Progress,
    gather: Gather,
    hand_up: HandUp = sweep.hand_up,
) -> None:
    """The sweep's induction, but a vertex makes its pile from all its branches at once."""
    depth, size = depths(instance), len(instance.parent)
    waiting: dict[int, list[Node]] = {}
    for v in range(size - 1, -1, -1):
        nodes, demand = waiting.pop(v, []), instance.demand[v]
        if demand > 0 and (nodes or v == DEPOT):
            nodes.append(run.hang(next(run.names), v, demand, run.capacity))
            demand = 0
        pile = gather(run, nodes, depth[v]) if nodes else sweep.EMPTY
        if v == DEPOT:
            sweep.finish(run, pile)
        else:
            handed = hand_up(run, pile, v, instance.length[v], demand, depth[v])
            waiting.setdefault(instance.parent[v], []).extend(handed)
            if v % _REPORT_EVERY == 0:
                progress(size - v, size)
