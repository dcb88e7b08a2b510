"""The README's table of the paper's results, and the list of Coq statements in docs/claims.md."""

from typing import NamedTuple

from treecvrp.citations import NUMBERS
from treecvrp_proofs.claims import CLAIMS
from treecvrp_proofs.kernel.statements import Statement, lacks_example


class Result(NamedTuple):
    label: str
    says: str
    holds: str
    """As printed or as repaired. The numbers are those of docs/errata.md."""
    claims: str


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
    Result("lem:iteration", "Until all is settled, one of three cases applies",
           "as repaired (2, 4, 8)", "cases"),
    Result("lem:root", "Settled branches are resolved at the root",
           "as printed, given the repaired Lemma 4", "root-branch root-chain"),
    Result("lem:trident", "Three leaves give a 4/3-approximate tour set", "as repaired (1, 4)",
           "three-leaves-near three-leaves-far"),
    Result("lem:short_pchain", "So does a short chain", "as printed", "short-chain"),
    Result("thm:main", "The cost is at most 4/3 of OPT", "for the repaired algorithm", "solver"),
)
# fmt: on


def results_table(proved: list[Statement]) -> str:
    """`proved` is what Coq has accepted. The rest is left to the quick tier."""
    theorems = [s for s in proved if not s.is_example and not lacks_example(s, proved)]
    in_coq = {claim for theorem in theorems for claim in theorem.claims}
    rows = ["| Result | Says | Holds | Known by | `--only` |", "|---|---|---|---|---|"]
    for label, says, holds, claims in RESULTS:
        known = "proved in Coq" if in_coq >= set(claims.split()) else "confirmed within a scope"
        ids = ", ".join(f"`{CLAIMS[claim].id}`" for claim in claims.split())
        rows.append(f"| {NUMBERS.get(label, label)} | {says} | {holds} | {known} | {ids} |")
    return "\n".join(rows) + "\n"


def statements_table(proved: list[Statement]) -> str:
    rows = ["| Claim | Theorems | Examples |", "|---|---|---|"]
    for claim in CLAIMS:
        if own := [statement for statement in proved if claim in statement.claims]:
            theorems = ", ".join(f"`{s.name}`" for s in own if not s.is_example)
            examples = ", ".join(f"`{s.name}`" for s in own if s.is_example)
            rows.append(f"| `{claim}` | {theorems} | {examples} |")
    return "\n".join(rows) + "\n"
