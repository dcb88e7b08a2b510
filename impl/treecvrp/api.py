"""`solve`: the one entry to every method."""

from treecvrp.instance import Instance
from treecvrp.schedules.becker import approximate, no_progress
from treecvrp.schedules.run import Progress
from treecvrp.solution import Solution


def solve(
    instance: Instance,
    schedule: str = "sweep",
    contracts: bool = True,
    *,
    record: bool = False,
    progress: Progress = no_progress,
) -> Solution:
    """A checked solution that costs at most 4/3 of LB.

    `contracts=False` skips the step contracts for this call; the final check always runs.
    `record=True` keeps the run in `Solution.steps`.
    """
    return approximate(instance, schedule, contracts, record, progress)
