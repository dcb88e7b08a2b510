"""The audit's document as a terminal table, a page, and the README's table of claims."""

import inspect
from collections import Counter
from typing import Any

import jinja2
from rich import box
from rich.console import Group
from rich.table import Table
from rich.text import Text

from treecvrp_proofs.claims import CLAIMS


def _of(document: dict[str, Any], claim: str) -> list[dict[str, Any]]:
    return [result for result in document["obligations"] if result["claim"] == claim]


def _tally(results: list[dict[str, Any]]) -> str:
    counts = Counter(result["status"] for result in results)
    return ", ".join(f"{n} {status}" for status, n in sorted(counts.items()))


def _verdict(document: dict[str, Any]) -> str:
    results = document["obligations"]
    failed = sum(not result["as_expected"] for result in results)
    outcome = f"{failed} NOT AS EXPECTED" if failed else "all as expected"
    retried = sum(result["first_try"] is not None for result in results)
    second_tries = f"; {retried} unknown at the first try" if retried else ""
    return f"{len(results)} obligations, {outcome}: {_tally(results)}{second_tries}"


def terminal(document: dict[str, Any]) -> Group:
    table = Table(box=box.SIMPLE_HEAD)
    for title in ("obligation", "status", "method", "paths", "seconds", "scope"):
        table.add_column(title, overflow="fold")
    for r in document["obligations"]:
        status = Text(r["status"], "green")
        if not r["as_expected"]:
            status = Text(f"{r['status']}, expected {r['expected']}", "bold red")
        elif r["status"] in ("refuted", "unknown"):
            status = Text(f"{r['status']}, as expected", "yellow")
        first_try = r["first_try"] and f"first try: {r['first_try']}"
        scope = Text("\n".join(filter(None, (r["scope"], r["detail"], first_try))))
        table.add_row(r["id"], status, r["method"], str(r["paths"]), str(r["seconds"]), scope)
    trusted = "\n".join(["Trusted:", *(f"- {item}" for item in document["trusted"])])
    return Group(table, Text(trusted), Text(f"\n{_verdict(document)}", "bold"))


def page(document: dict[str, Any]) -> str:
    """Self-contained: the source of each function and its contracts is part of the page."""
    claims = []
    for claim in document["claims"]:
        function, results = CLAIMS[claim["id"]].function, _of(document, claim["id"])
        claims.append(
            claim
            | {
                "results": results,
                "tally": _tally(results),
                "passed": all(result["as_expected"] for result in results),
                "repaired_by": CLAIMS[claim["id"]].repaired_by,
                "function": f"{function.__module__}.{function.__name__}",
                "source": inspect.getsource(function),
            }
        )
    loader = jinja2.PackageLoader("treecvrp_proofs.audit", ".")
    template = jinja2.Environment(loader=loader, autoescape=True).get_template("report.html")
    return template.render(document | {"claims": claims, "verdict": _verdict(document)})


def claims_table(document: dict[str, Any]) -> str:
    rows = ["| Claim | In the paper | Statement | Obligations |", "|---|---|---|---|"]
    for claim in document["claims"]:
        tally = _tally(_of(document, claim["id"]))
        rows.append(f"| `{claim['id']}` | {claim['place']} | {claim['statement']} | {tally} |")
    return "\n".join(rows) + "\n"
