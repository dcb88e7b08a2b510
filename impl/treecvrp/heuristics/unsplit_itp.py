"""Tour partitioning that splits no demand: a client that a cut would split may ride alone.

Each client hangs from the depot, on an edge as long as its path. That overstates the cost of a
shared vehicle, so the ratio comes from the choice of offset, and not from the steps' drops in LB.
"""

from typing import NamedTuple

from treecvrp.checking import refuse_oversized
from treecvrp.contracts import ensure
from treecvrp.earlier.run import EarlierRun
from treecvrp.heuristics.itp import best_offset
from treecvrp.instance import Instance
from treecvrp.schedules import sweep
from treecvrp.solution import Solution
from treecvrp_spec.checker import is_feasible
from treecvrp_spec.instance import depths
from treecvrp_spec.ratios import within_unsplit_partition_ratio
from treecvrp_spec.tree import Leaf, total_demand
from treecvrp_spec.unsplittable import is_unsplit


class Vehicle(NamedTuple):
    """Its clients as one leaf, if it has any, and the demand still to come before the next cut.

    The invariant: 0 < room, and load + room <= Q.
    """

    aboard: tuple[Leaf, ...]
    room: int


@ensure(
    lambda instance, result: within_unsplit_partition_ratio(
        result.verdict.cost, result.verdict.lower_bound, instance.capacity
    ),
    "cost <= (3 - 2/Q) * LB",
)
@ensure(lambda result: is_unsplit(result.routes), "each client is served by one vehicle")
@ensure(lambda result: is_feasible(result.verdict), "the tours meet every demand within capacity")
def unsplit_partition(instance: Instance, contracts: bool = True) -> Solution:
    """A feasible solution that splits no demand and costs at most (3 - 2/Q) of LB, in O(n log n).

    Averaged over the Q offsets, at most 1 + 2(d - 1)/Q vehicles cross an edge, for odd Q too. The
    ratio is that of Altinkemer and Gavish. The steps are ours.
    """
    run = EarlierRun.on(instance, contracts)
    refuse_oversized(instance)
    cut_whole(run, instance, best_offset(instance, unsplittable=True))
    return run.solution(instance, "itp", "(3 - 2/Q)", unsplittable=True)


def cut_whole(run: EarlierRun, instance: Instance, offset: int) -> None:
    """The first cut is after `offset` units, or Q for 0, and every later one after Q more."""
    vehicle = Vehicle((), offset or run.capacity)
    for v, (depth, demand) in enumerate(zip(depths(instance), instance.demand, strict=True)):
        if demand > 0:
            vehicle = board(run, vehicle, Leaf(v, depth, demand, v))
    sweep.finish(run, (vehicle.aboard, None))


def board(run: EarlierRun, vehicle: Vehicle, client: Leaf) -> Vehicle:
    """One transition: the client joins the vehicle if it fits, and at a cut the vehicle leaves."""
    (aboard, room), capacity = vehicle, run.capacity
    if total_demand(aboard) + client.demand > capacity:
        run.root_branch(client, capacity)
    else:
        aboard = (run.unite(aboard[0], client, capacity) if aboard else client,)
    if client.demand < room:
        return Vehicle(aboard, room - client.demand)
    sweep.finish(run, (aboard, None))
    return Vehicle((), room + capacity - client.demand)
