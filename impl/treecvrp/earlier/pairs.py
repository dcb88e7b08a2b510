"""Two methods that hand up one leaf from each vertex, by meeting its leaves in pairs."""

from collections.abc import Sequence
from functools import partial
from heapq import heappop, heappush

from treecvrp.checking import refuse_oversized
from treecvrp.contracts import ensure
from treecvrp.earlier.run import EarlierRun, bottom_up
from treecvrp.instance import Instance
from treecvrp.schedules.becker import no_progress
from treecvrp.schedules.run import Progress
from treecvrp.schedules.sweep import Pile
from treecvrp.solution import Solution
from treecvrp_spec.checker import is_feasible
from treecvrp_spec.ratios import within_root_two, within_twice
from treecvrp_spec.safety import can_peel, can_unite
from treecvrp_spec.tree import Leaf, Node
from treecvrp_spec.unsplittable import is_unsplit


@ensure(
    lambda result: within_root_two(result.verdict.cost, result.verdict.lower_bound),
    "cost <= sqrt(2) * LB",
)
@ensure(lambda result: is_feasible(result.verdict), "the tours meet every demand within capacity")
def two_leaf(
    instance: Instance, contracts: bool = True, progress: Progress = no_progress
) -> Solution:
    """A feasible solution that costs at most sqrt(2) of LB, in O(n log n).

    That is within the 3/2 of Hamaguchi and Katoh. The steps are ours.
    """
    run = EarlierRun.on(instance, contracts)
    bottom_up(run, instance, progress, partial(pair_up, split=True))
    return run.solution(instance, "two-leaf", "sqrt(2)")


@ensure(
    lambda result: within_twice(result.verdict.cost, result.verdict.lower_bound), "cost <= 2 * LB"
)
@ensure(lambda result: is_unsplit(result.routes), "each client is served by one vehicle")
@ensure(lambda result: is_feasible(result.verdict), "the tours meet every demand within capacity")
def bundles(
    instance: Instance, contracts: bool = True, progress: Progress = no_progress
) -> Solution:
    """A feasible solution that splits no demand and costs at most twice LB, in O(n log n).

    Of the vehicles that cross an edge, all but one are over half full with demand from below it.
    The ratio is that of Labbé, Laporte and Mercure. The steps are ours.
    """
    run = EarlierRun.on(instance, contracts)
    refuse_oversized(instance)
    bottom_up(run, instance, progress, partial(pair_up, split=False))
    return run.solution(instance, "bundles", "2", unsplittable=True)


def pair_up(run: EarlierRun, nodes: Sequence[Node], depth: int, split: bool) -> Pile:
    """Peel, then let the two lightest leaves meet until at most one is left."""
    heap: list[tuple[int, int, Leaf]] = []
    for node in nodes:
        assert isinstance(node, Leaf)
        for leaf in _peeled(run, node, depth):
            heappush(heap, (leaf.demand, leaf.name, leaf))
    while len(heap) > 1:
        for leaf in meet(run, heappop(heap)[2], heappop(heap)[2], depth, split):
            heappush(heap, (leaf.demand, leaf.name, leaf))
    return tuple([leaf for _, _, leaf in heap]), None


def meet(run: EarlierRun, one: Leaf, other: Leaf, depth: int, split: bool) -> tuple[Leaf, ...]:
    """One transition: two leaves with 0 < d < Q become at most one."""
    if can_unite(one, other, run.capacity):
        return _peeled(run, run.unite(one, other, run.capacity), depth)
    serve = run.two_leaves if split else run.dispatch
    return serve((one, other), depth, run.capacity).left


def _peeled(run: EarlierRun, leaf: Leaf, depth: int) -> tuple[Leaf, ...]:
    return run.peel(leaf, depth, run.capacity).left if can_peel(leaf, run.capacity) else (leaf,)
