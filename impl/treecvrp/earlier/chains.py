"""The sweep without long cascades: each 3-chain is served as soon as it forms."""

from collections.abc import Sequence

from treecvrp.contracts import ensure
from treecvrp.earlier.run import EarlierRun, bottom_up
from treecvrp.instance import Instance
from treecvrp.schedules import sweep
from treecvrp.schedules.becker import no_progress
from treecvrp.schedules.run import Progress
from treecvrp.solution import Solution
from treecvrp_spec.checker import is_feasible
from treecvrp_spec.ratios import within_three_chain_ratio
from treecvrp_spec.remainders import what_remains
from treecvrp_spec.structure import Level, is_chain_level, label
from treecvrp_spec.tree import Branch, Node


@ensure(
    lambda result: within_three_chain_ratio(result.verdict.cost, result.verdict.lower_bound),
    "cost <= (sqrt(41) - 1)/4 * LB",
)
@ensure(lambda result: is_feasible(result.verdict), "the tours meet every demand within capacity")
def three_chain(
    instance: Instance, contracts: bool = True, progress: Progress = no_progress
) -> Solution:
    """A feasible solution that costs at most (sqrt(41) - 1)/4 of LB, in O(n log n).

    The ratio is that of Asano, Katoh and Kawashima. The steps are the paper's and ours.
    """
    run = EarlierRun.on(instance, contracts)
    bottom_up(run, instance, progress, _gather, _hand_up)
    return run.solution(instance, "three-chain", "(sqrt(41) - 1)/4")


def _gather(run: EarlierRun, nodes: Sequence[Node], depth: int) -> sweep.Pile:
    return sweep.absorb(run, sweep.EMPTY, nodes, depth)


def _hand_up(
    run: EarlierRun, pile: sweep.Pile, vertex: int, length: int, demand: int, depth: int
) -> tuple[Node, ...]:
    if (level := three_chain_in(pile, run.capacity)) is not None:
        pile = _gather(run, break_up(run, level, depth), depth)
    return sweep.hand_up(run, pile, vertex, length, demand, depth)


def three_chain_in(pile: sweep.Pile, capacity: int) -> Level | None:
    """The pile's chain is a 2-chain, so this is all that `sweep.hand_up` would not unzip."""
    leaves, chain = pile
    level = None if chain is None else label((chain, *leaves))
    return level if level is not None and is_chain_level(level, capacity) else None


def break_up(run: EarlierRun, level: Level, depth: int) -> tuple[Node, ...]:
    """One transition: a 3-chain becomes at most three leaves, too few to form another."""
    left = run.three_chain(level, depth, run.capacity).left
    return tuple(
        run.condense(node, run.capacity) if isinstance(node, Branch) else node
        for node in what_remains(level, left, run.capacity)
    )
