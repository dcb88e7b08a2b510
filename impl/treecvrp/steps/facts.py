"""The wording of the facts that several steps promise."""

WELL_FORMED = "the operands are distinct, nothing is negative, and Q is positive"
CACHE_IN = "the branch's cached demand and LB follow from its children"
CACHE_OUT = "the new branch's cached demand and LB follow from its children"

KEEPS_LB = "LB is unchanged"
KEEPS_DEMAND = "each client keeps its demand"
KEEPS_FEASIBILITY = "no set of clients costs more to visit before than after"

CAPACITY = "no vehicle carries more than Q"
DELIVERS = "exactly the delivered demand is removed"
TRUE_COST = "the stated cost is the length of the tours"
PROGRESS = "at least one branch is gone"
RESOLVES = "no demand is left in the branches"
RATIO = "3 * cost <= 4 * drop in LB"
