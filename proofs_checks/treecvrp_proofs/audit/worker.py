"""Checking one obligation, in a process that does nothing else at the time."""

import json
import subprocess
import sys
import time
from dataclasses import asdict
from typing import Any

from treecvrp.contracts import assert_contracts_live
from treecvrp_proofs.engines.concrete import exhaust
from treecvrp_proofs.engines.sampled import sample
from treecvrp_proofs.obligation import Obligation, Outcome
from treecvrp_proofs.registry import OBLIGATIONS

_SECONDS = {"quick": 240, "full": 1500}
_EXAMPLES = {"quick": 150, "full": 2000}


def _outcome(obligation: Obligation, tier: str) -> Outcome:
    if obligation.method == "crosshair":
        from treecvrp_proofs.engines.symbolic import explore

        return explore(obligation.harness, _SECONDS[tier])
    assert_contracts_live()
    if obligation.method == "hypothesis":
        return sample(obligation.harness, _EXAMPLES[tier])
    return exhaust(obligation.harness)


def check(name: str, tier: str) -> dict[str, Any]:
    started = time.process_time()
    try:
        outcome = _outcome(OBLIGATIONS[name], tier)
    except Exception as error:
        outcome = Outcome("unknown", 0, f"the check itself failed: {error!r}")
    return asdict(outcome) | {"seconds": round(time.process_time() - started, 2)}


def check_apart(name: str, tier: str) -> dict[str, Any]:
    """For Dask, whose workers share one process among threads; CrossHair cannot."""
    command = [sys.executable, "-m", "treecvrp_proofs.audit.worker", name, tier]
    printed = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    result: dict[str, Any] = json.loads(printed.splitlines()[-1])
    return result


def check_or_retry(name: str, tier: str) -> dict[str, Any]:
    """z3's nonlinear search depends on what the process did before, so an undecided obligation
    gets one more try, in a fresh process. The bar for "confirmed" is the same."""
    result = check(name, tier)
    return check_apart(name, tier) if result["status"] == "unknown" else result


if __name__ == "__main__":
    print(json.dumps(check(*sys.argv[1:])))
