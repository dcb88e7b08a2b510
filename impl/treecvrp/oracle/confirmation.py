"""The last word on a certificate is `judge`'s, on the routes that its steps stand for."""

from collections.abc import Sequence
from typing import Any

from treecvrp.checking import describe
from treecvrp.decimals import plain
from treecvrp.instance import Instance
from treecvrp.solution import Solution
from treecvrp_spec.checker import ClaimedRoute, Verdict, confirms
from treecvrp_spec.replay.text import Record, Rejected, number_in
from treecvrp_spec.scaling import judge_scaled


def confirmed(
    instance: Instance, routes: Sequence[Any], closing: Record, cost: int, bound: int
) -> Solution:
    """Raises `Rejected` unless the closing line has this cost and LB, and `judge` confirms them."""
    stated = [number_in(closing, key, instance.length_places) for key in ("cost", "lower_bound")]
    verdict = judge_scaled(instance, routes)
    if stated != [cost, bound] or not confirms(verdict, cost, bound):
        raise Rejected(_doubt(instance, verdict))
    return Solution(instance, routes, verdict, "replay", "cost <= 4/3 of LB")


def confirm_so_far(instance: Instance, routes: Sequence[ClaimedRoute], cost: int) -> None:
    """The same for an unfinished run, which may leave demand unmet and promises no ratio."""
    verdict = judge_scaled(instance, routes)
    faults = tuple([fault for fault in verdict.faults if fault.kind != "demand-unmet"])
    if faults or verdict.cost > cost:
        raise Rejected(_doubt(instance, verdict._replace(faults=faults)))


def _doubt(instance: Instance, verdict: Verdict) -> str:
    cost, bound = (plain(instance.user_length(x)) for x in (verdict.cost, verdict.lower_bound))
    found = f"they cost {cost}, and LB is {bound}"
    if verdict.faults:
        found = describe(instance, verdict.faults[0]).message
    return (
        f"the steps pass, but their routes do not bear the run out: {found}; "
        "one of treecvrp's two checks has a bug, so please report this"
    )
