"""Claim that a rule of your own is `safe` or `approximate`, then `prove` it (docs/prove.md)."""

from treecvrp.steps.working import branch_over, lengthen
from treecvrp_proofs.rules.claims import approximate, safe
from treecvrp_proofs.rules.runner import Verdict, Verdicts, prove
from treecvrp_proofs.rules.serving import serve
from treecvrp_proofs.rules.shapes import LEAF, NAME, NODE, SUBTREE, either, over
from treecvrp_spec.instance import traffic
from treecvrp_spec.toursets import Tour, TourSet
from treecvrp_spec.tree import Branch, Leaf, total_demand, total_length

__all__ = [
    "LEAF",
    "NAME",
    "NODE",
    "SUBTREE",
    "Branch",
    "Leaf",
    "Tour",
    "TourSet",
    "Verdict",
    "Verdicts",
    "approximate",
    "branch_over",
    "either",
    "lengthen",
    "over",
    "prove",
    "safe",
    "serve",
    "total_demand",
    "total_length",
    "traffic",
]
