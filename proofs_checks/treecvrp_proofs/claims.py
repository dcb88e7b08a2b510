"""What is claimed, where the paper says it, and which function answers for it.

Lemmas go by their LaTeX labels here and in JSON; `treecvrp.citations` has their printed numbers.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from treecvrp import contracts, families
from treecvrp.earlier import chains, pairs
from treecvrp.heuristics import unsplit_itp
from treecvrp.schedules import becker, paper, simplify, sweep
from treecvrp.steps import STEPS
from treecvrp_proofs import printed
from treecvrp_spec import checker, heavy, instance, optimum, safety, statements, structure, toursets


class Claim(NamedTuple):
    id: str
    place: str
    statement: str
    function: Callable[..., Any]
    repaired_by: tuple[str, ...] = ()
    """For an erratum, the claims that establish the repair."""


def _step(rule: str, place: str, statement: str) -> Claim:
    return Claim(rule.replace("_", "-"), place, statement, STEPS[rule])


_BOUND, _SAFE = "Lower Bound", "Safe Operations"

# fmt: off
_CLAIMS = [
    _step("hang", _BOUND, "Moving inner demand to a leaf is safe"),
    _step("prune", _BOUND, "Deleting a leaf without demand is safe"),
    _step("splice", _BOUND, "Splicing a vertex of degree two is safe"),
    _step("peel", _BOUND, "Full loads are served at the price of their LB"),
    *(_step(rule, _SAFE, f"{rule.capitalize()} is safe")
      for rule in ("condense", "unzip", "group", "unite", "slide")),
    Claim("feasibility", _SAFE, "The local conditions preserve feasibility", safety.visit_cost),
    Claim("termination", "Algorithm", "Simplifying ends, with group last", simplify.operate),
    Claim("two-chain", "lem:2_chain", "A simplified 2-branch is a 2-chain", structure.is_chain),
    Claim("structure", "p-Chains", "The local tests agree with the definitions",
          structure.is_chain_level),
    _step("three_leaves_near", "lem:trident", "Three near leaves are 4/3-approximate"),
    _step("three_leaves_far", "lem:trident", "Three far leaves are 4/3-approximate, repaired"),
    _step("short_chain", "lem:short_pchain", "A short chain's top leaves are 4/3-approximate"),
    Claim("cases", "lem:iteration", "The three cases are exhaustive", paper.apply_case),
    _step("cascade", "Cascades", "A cascade serves a long chain in the stated traffic pattern"),
    _step("root_chain", "lem:root_pchain", "A long chain is resolved at the root"),
    _step("sibling_chains", "lem:sibling_pchain", "Sibling long chains are resolved together"),
    _step("root_branch", "lem:root", "A 1-branch is resolved at the root"),
    Claim("valid", "Preliminaries", "The solver's precondition is the theorem's hypothesis",
          instance.is_valid),
    Claim("checker", "", "The checker decides feasibility, cost, LB and the 4/3 test",
          checker.judge),
    Claim("traffic", _BOUND, "Traffic by division and by comparison agree", instance.traffic),
    Claim("drop", _BOUND, "The guaranteed drop is at most the true drop", toursets.guaranteed_drop),
    Claim("sum", "lem:tours", "4/3-approximate sets add up", instance.within_four_thirds),
    Claim("theorem", "thm:main", "Each transition of the sweep keeps its invariant", sweep.admit),
    Claim("solver", "thm:main", "The whole solver is feasible and within 4/3", becker.approximate),
    Claim("preconditions", "thm:main", "No precondition fails during the sweep", sweep.sweep),
    Claim("time", "thm:main", "The sweep takes at most 11n steps on n vertices", sweep.sweep),
    Claim("optimum", "thm:main", "LB <= OPT <= cost; no operation lowers OPT", optimum.optimum),
    Claim("any-order", "thm:main", "The ratio holds for steps in any order", paper.paper),
    Claim("tight", "lem:tight", "OPT / LB approaches 4/3", families.tight),
    Claim("heavy-vehicles", "", "No feasible solution costs less than the heavy-vehicle bound",
          heavy.heavy_bound),
    Claim("definitions", "", "The definitions can say no, exactly where they should",
          statements.why_unsafe),
    Claim("erratum-1", "lem:trident", "The far case as printed is 4/3-approximate",
          printed.far_case, ("three-leaves-far",)),
    Claim("erratum-2", "Cascades", "The printed slide keeps every cascade vehicle full",
          printed.cascade, ("slide", "cascade", "root-chain")),
    Claim("erratum-3", "Algorithm", "No operations cancel", simplify.operate, ("termination",)),
    Claim("erratum-4", "lem:trident", "Leaves that do not group, as printed, hold over 2Q",
          printed.can_group, ("group", "cases")),
    Claim("erratum-5", "lem:root_pchain", "Single edges pay for the edges e_i^2",
          STEPS["root_chain"], ("cascade", "root-chain")),
    Claim("erratum-7", _SAFE, "Each tour set is 4/3-approximate in the unmodified tree",
          becker.approximate, ("sum",)),
    Claim("two-leaf", "Related Work", "Our two-leaf steps keep to sqrt(2)", pairs.two_leaf),
    Claim("three-chain", "Related Work", "Our 3-chain steps keep to (sqrt(41) - 1)/4",
          chains.three_chain),
    Claim("bundles", "Related Work", "Our bundles split no demand and keep to 2", pairs.bundles),
    Claim("unsplit-itp", "Related Work", "Our partitioning splits no demand and keeps to 3 - 2/Q",
          unsplit_itp.unsplit_partition),
    Claim("canaries", "", "Versions that are wrong on purpose pass",
          contracts.assert_contracts_live),
]
# fmt: on
CLAIMS = {claim.id: claim for claim in _CLAIMS}
