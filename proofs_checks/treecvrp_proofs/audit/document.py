"""The one JSON document that every tier ends in."""

import platform
import time
from collections.abc import Sequence
from typing import Any

from treecvrp_proofs.claims import CLAIMS
from treecvrp_proofs.trusted import trusted_by

Document = dict[str, Any]


def claims_of(result: dict[str, Any]) -> list[str]:
    """A Coq statement may answer for several claims."""
    return list(result.get("claims", [result["claim"]]))


def document(
    tier: str,
    results: list[dict[str, Any]],
    started: float,
    tools: dict[str, str],
    faults: Sequence[str] = (),
) -> Document:
    claims = [CLAIMS[name] for name in dict.fromkeys(c for r in results for c in claims_of(r))]
    return {
        "tier": tier,
        "passed": bool(results) and not faults and all(r["as_expected"] for r in results),
        "seconds": round(time.monotonic() - started, 1),
        "tools": {"python": platform.python_version()} | tools,
        "trusted": trusted_by(tier),
        "faults": list(faults),
        # What Coq proves of an erratum is that its statement is false.
        "claims": [
            {"id": c.id, "place": c.place, "statement": c.statement, "erratum": bool(c.repaired_by)}
            for c in claims
        ],
        "obligations": results,
    }
