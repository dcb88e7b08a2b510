"""The README's table of the paper's results, and the list of Coq statements in docs/claims.md."""

from typing import NamedTuple

from treecvrp.citations import NUMBERS
from treecvrp_proofs.claims import CLAIMS
from treecvrp_proofs.kernel.statements import is_about_python, statements_in
from treecvrp_proofs.kernel.tools import Project


class Result(NamedTuple):
    label: str
    says: str
    holds: str
    """As printed or as repaired. The numbers are those of docs/errata.md."""
    claims: str
    but: str = ""
    """What is proved of the model alone, in a result that is about the Python."""


# fmt: off
RESULTS = (
    Result("Condense", "It is safe", "as printed", "condense"),
    Result("Unzip", "It is safe", "as printed", "unzip"),
    Result("Group", "It is safe", "as printed, and as widened (4)", "group"),
    Result("Unite", "It is safe", "as printed", "unite"),
    Result("Slide", "It is safe",
           "as printed, and as widened (2); a leaf is hung before it hosts", "slide"),
    Result("lem:tight", "OPT can be 4/3 of LB", "as repaired: in the limit (8)", "tight"),
    Result("lem:tours", "4/3-approximate tour sets add up", "as repaired (7)", "sum"),
    Result("lem:2_chain", "A simplified 2-branch is a 2-chain",
           "as printed, with the widened operations", "two-chain"),
    Result("lem:root_pchain", "A long chain is resolved at the root", "as repaired (2, 5)",
           "root-chain"),
    Result("lem:sibling_pchain", "Sibling long chains are resolved together", "as repaired (2)",
           "sibling-chains"),
    Result("lem:iteration", "Until all is settled, the step for one of three cases serves demand. "
           "The whole loop takes at most 20n² steps on n vertices",
           "as repaired (2, 3, 4, 6, 8)", "cases termination", "; the loop, of the model"),
    Result("lem:root", "Settled branches are resolved at the root. For k of them it takes at most "
           "2k steps",
           "as printed, given the repaired Lemma 4", "root-branch root-chain"),
    Result("lem:trident", "Three leaves give a 4/3-approximate tour set", "as repaired (1, 4)",
           "three-leaves-near three-leaves-far"),
    Result("lem:short_pchain", "So does a short chain", "as printed", "short-chain"),
    Result("thm:main", "The cost is at most 4/3 of OPT. The sweep takes at most 11n steps on n "
           "vertices, and no precondition fails",
           "for the repaired algorithm", "solver time preconditions"),
)
# fmt: on


def results_table(proved: Project) -> str:
    """`proved` is what Coq has accepted. The rest is left to the quick tier."""
    theorems = [s for s in statements_in(proved) if not s.is_canary]
    in_coq = {claim for s in theorems for claim in s.claims}
    in_python = {claim for s in theorems if is_about_python(s, proved) for claim in s.claims}
    rows = ["| Result | Says | Holds | Known by | `--only` |", "|---|---|---|---|---|"]
    for label, says, holds, claims, but in RESULTS:
        known = "confirmed within a scope"
        if in_coq.issuperset(claims.split()):
            subject = "Python" if in_python.issuperset(claims.split()) else "model"
            known = f"proved in Coq, of the {subject}{but}"
        ids = ", ".join(f"`{CLAIMS[claim].id}`" for claim in claims.split())
        rows.append(f"| {NUMBERS.get(label, label)} | {says} | {holds} | {known} | {ids} |")
    return "\n".join(rows) + "\n"


def statements_table(proved: Project) -> str:
    rows = ["| Claim | Theorem | About | Unconditional, because |", "|---|---|---|---|"]
    for s in statements_in(proved):
        if not s.is_canary:
            claims = ", ".join(f"`{claim}`" for claim in s.claims)
            subject = "Python" if is_about_python(s, proved) else "model"
            rows.append(f"| {claims} | `{s.name}` | {subject} | {s.unconditional} |")
    return "\n".join(rows) + "\n"
