"""Fractional amounts. `judge` is proved on integers, so it is given them in a finer unit."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from treecvrp_spec.checker import ClaimedRoute, Fault, Verdict, judge
from treecvrp_spec.instance import Instance


def finer(instance: Instance, parts: int) -> Instance:
    """Each unit of demand is cut into `parts`. That changes neither LB nor any tour's cost."""
    multiple = {d: parts * d for d in set(instance.demand)}  # equal ones share a long number
    demand = tuple([multiple[d] for d in instance.demand])
    # Not `replace`, under which a subclass's hook could alter the other fields.
    return Instance(
        instance.ids, instance.parent, instance.length, demand, parts * instance.capacity
    )


def judge_scaled(instance: Instance, routes: Sequence[ClaimedRoute]) -> Verdict:
    """As `judge`, for amounts that may be fractions. The verdict is in the instance's units.

    Numbers grow by the amounts' common denominator. For decimals that has no more digits than the
    longest of them has places.
    """
    for tour, (count, _) in enumerate(routes, 1):
        if count.denominator != 1:
            # No unit makes part of a vehicle feasible, so `judge` is asked only for the details.
            verdict = judge(instance, routes)
            bad_count = Fault("bad-count", tour, None, count)
            return verdict._replace(faults=verdict.faults or (bad_count,))
    parts = lcm(*{amount.denominator for _, stops in routes for _, amount in stops})
    whole = [
        (count.numerator, [(v, a.numerator * (parts // a.denominator)) for v, a in stops])
        for count, stops in routes
    ]
    if parts == 1:
        return judge(instance, whole)
    verdict = judge(finer(instance, parts), whole)
    return verdict._replace(faults=tuple([_coarser(fault, parts) for fault in verdict.faults]))


def _coarser(fault: Fault, parts: int) -> Fault:
    if fault.kind == "bad-count":
        return fault
    found, wanted = (x and Fraction(x, parts) for x in (fault.found, fault.wanted))
    return fault._replace(found=found, wanted=wanted)
