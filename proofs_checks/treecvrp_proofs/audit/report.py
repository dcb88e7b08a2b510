"""The audit's document as a terminal table, a page, and the table of claims in the docs."""

import inspect
from collections import Counter
from typing import Any

import jinja2
from rich import box
from rich.console import Group
from rich.table import Table
from rich.text import Text

from treecvrp.citations import NUMBERS, numbered
from treecvrp.contracts import postconditions, preconditions
from treecvrp_proofs.audit.document import Document, claims_of
from treecvrp_proofs.claims import CLAIMS
from treecvrp_proofs.kernel.generated import GENERATED
from treecvrp_proofs.kernel.record import stored_project
from treecvrp_proofs.kernel.statements import Statement, statements_in


def _of(document: Document, claim: str) -> list[dict[str, Any]]:
    return [result for result in document["obligations"] if claim in claims_of(result)]


def _tally(results: list[dict[str, Any]]) -> str:
    counts = Counter(result["status"] for result in results)
    return ", ".join(f"{n} {status}" for status, n in sorted(counts.items()))


def _claim_tally(document: Document, claim: str) -> str:
    tally = _tally(_of(document, claim))
    # An erratum's statement is the printed one. What Coq proves is that it fails.
    is_refutation = document["tier"] == "kernel" and CLAIMS[claim].repaired_by
    return f"its refutation: {tally}" if is_refutation else tally


def _verdict(document: Document) -> str:
    results = document["obligations"]
    failed = sum(not result["as_expected"] for result in results)
    outcome = f"{failed} NOT AS EXPECTED" if failed else "all as expected"
    retried = sum(result["first_try"] is not None for result in results)
    second_tries = f"; {retried} unknown at the first try" if retried else ""
    faults = "; THE PROOFS DO NOT CHECK" if document["faults"] else ""
    noun = "obligation" if len(results) == 1 else "obligations"
    return f"{len(results)} {noun}, {outcome}: {_tally(results)}{second_tries}{faults}"


def terminal(document: Document) -> Group:
    # Coq explores no paths, and checks all the statements in one run.
    figures = ("paths", "seconds") if document["tier"] != "kernel" else ()
    table = Table(box=box.SIMPLE_HEAD)
    for title in ("obligation", "in the paper", "status", "method", *figures, "scope"):
        table.add_column(title, overflow="fold")
    for r in document["obligations"]:
        status = Text(r["status"], "green")
        if not r["as_expected"]:
            status = Text(f"{r['status']}, expected {r['expected']}", "bold red")
        elif r["status"] in ("refuted", "unknown"):
            status = Text(f"{r['status']}, as expected", "yellow")
        first_try = r["first_try"] and f"first try: {r['first_try']}"
        tree = (r.get("counterexample") or {}).get("text")
        mark = r.get("unconditional") and f"Unconditional: {r['unconditional']}"
        scope = Text("\n".join(filter(None, (r["scope"], mark, r["detail"], tree, first_try))))
        place = NUMBERS.get(place := CLAIMS[r["claim"]].place, place)
        table.add_row(r["id"], place, status, r["method"], *(str(r[f]) for f in figures), scope)
    trusted = "\n".join(["Trusted:", *(f"- {item}" for item in document["trusted"])])
    faults = [Text(f"\n{fault}", "red") for fault in document["faults"]]
    return Group(table, Text(trusted), *faults, Text(f"\n{_verdict(document)}", "bold"))


def page(document: Document) -> str:
    """Self-contained: the source of each function and its contracts is part of the page."""
    project = stored_project()
    statements, gallina = statements_in(project), project.get(GENERATED, "")
    claims = [c | _details(document, c["id"], statements, gallina) for c in document["claims"]]
    loader = jinja2.PackageLoader("treecvrp_proofs.audit", ".")
    template = jinja2.Environment(loader=loader, autoescape=True).get_template("report.html")
    return template.render(document | {"claims": claims, "verdict": _verdict(document)})


def _details(
    document: Document, name: str, statements: list[Statement], gallina: str
) -> dict[str, Any]:
    claim, results = CLAIMS[name], _of(document, name)
    function = claim.function
    # By its text, so that a statement edited since the run gets no verdict.
    in_coq = {r["coq"] or r["id"]: r for r in results if r["method"] == "coq"}
    stated = [(s, in_coq.pop(s.coq, None)) for s in statements if name in s.claims]
    has_contracts = hasattr(function, "__postconditions__")
    return {
        "place": numbered(claim.place),
        "stated": stated,
        "results": [r for r in results if r["method"] != "coq"] + list(in_coq.values()),
        "tally": _claim_tally(document, name),
        "passed": all(result["as_expected"] for result in results),
        "repaired_by": claim.repaired_by,
        "function": f"{function.__module__}.{function.__name__}",
        "translated": f"Definition py_{function.__name__} " in gallina,
        "requires": [c.description for c in preconditions(function)] if has_contracts else [],
        "ensures": [c.description for c in postconditions(function)] if has_contracts else [],
        "source": inspect.getsource(function),
    }


def claims_table(document: Document) -> str:
    rows = ["| Claim | In the paper | Statement | Obligations |", "|---|---|---|---|"]
    for claim in document["claims"]:
        place, tally = numbered(claim["place"]), _claim_tally(document, claim["id"])
        rows.append(f"| `{claim['id']}` | {place} | {claim['statement']} | {tally} |")
    return "\n".join(rows) + "\n"
