"""Checking one obligation, in a process that does nothing else at the time."""

import json
import subprocess
import sys
import time
from dataclasses import asdict
from typing import Any

from treecvrp.contracts import assert_contracts_live
from treecvrp_proofs.claims import CLAIMS
from treecvrp_proofs.counterexamples import illustrated
from treecvrp_proofs.engines.concrete import exhaust
from treecvrp_proofs.engines.coverage import Coverage
from treecvrp_proofs.engines.sampled import sample
from treecvrp_proofs.obligation import Method, Obligation, Outcome
from treecvrp_proofs.registry import OBLIGATIONS
from treecvrp_proofs.world import Harness

_SECONDS = {"quick": 240, "full": 1500}
_EXAMPLES = {"quick": 150, "full": 2000}


def _run(harness: Harness, method: Method, tier: str) -> Outcome:
    if method == "crosshair":
        from treecvrp_proofs.engines.symbolic import explore

        return explore(harness, _SECONDS[tier])
    assert_contracts_live()
    return sample(harness, _EXAMPLES[tier]) if method == "hypothesis" else exhaust(harness)


def _outcome(obligation: Obligation, tier: str) -> Outcome:
    calls = obligation.calls
    if calls is None:
        calls = () if obligation.expected == "refuted" else (CLAIMS[obligation.claim].function,)
    coverage = Coverage(obligation.harness, obligation.cases, calls)
    return illustrated(obligation.harness, coverage.judge(_run(coverage, obligation.method, tier)))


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
    gets one more try, in a fresh process. The result tells of both."""
    first = check(name, tier)
    if first["status"] != "unknown":
        return first
    second = check_apart(name, tier)
    seconds = round(first["seconds"] + second["seconds"], 2)
    return second | {"first_try": f"unknown ({first['detail']})", "seconds": seconds}


if __name__ == "__main__":
    print(json.dumps(check(*sys.argv[1:])))
