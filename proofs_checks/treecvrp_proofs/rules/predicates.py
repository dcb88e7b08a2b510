"""Whether a user's predicate behaves like a ratio. It is tried on a grid: a guard, not a proof."""

from itertools import product

from treecvrp_proofs.rules.claims import Claim
from treecvrp_proofs.rules.harness import Crash, admits, briefly

_CAPACITIES = (1, 2, 3, 4, 7, 100, 10**6)
_DROPS = (0, 1, 2, 3, 12, 1000, 10**9)


def why_no_ratio(claim: Claim) -> str | None:
    """A ratio accepts costs up to some limit and none beyond. No cost is less than the drop."""
    if not callable(claim.alpha):
        return None
    for q, drop in product(_CAPACITIES, _DROPS):
        costs = {drop + 1, drop + 2, *(drop * k // 12 for k in (*range(12, 49), 120, 1200))}
        absurd, refused = 10**30 * drop + 1, None
        for cost in sorted({*costs, absurd, absurd + 1}):
            case = f"a cost of {cost} for a drop of {drop}, with Q = {q}"
            try:
                with briefly():
                    accepted = admits(claim, cost, drop, q)
            except Crash as error:
                return f"{error}, on {case}"
            if accepted and cost >= absurd:
                return f"the predicate is no ratio: it accepts {case}"
            if accepted and refused is not None:
                return f"the predicate is no ratio: it accepts {case}, but not a cost of {refused}"
            refused = None if accepted else cost
    return None
