"""Checking one claim, in a process of its own: CrossHair must stay out of the caller's."""

import json
import sys
import time
import traceback
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import Any

from hypothesis.configuration import set_hypothesis_home_dir

from treecvrp.errors import InputError, quoted
from treecvrp.files import read_bytes
from treecvrp_proofs.counterexamples import illustrated
from treecvrp_proofs.engines.coverage import Coverage
from treecvrp_proofs.engines.sampled import NO_SAMPLE, sample
from treecvrp_proofs.obligation import Outcome
from treecvrp_proofs.rules import harness, runner
from treecvrp_proofs.rules.claims import MADE, Claim, name_of
from treecvrp_proofs.rules.plainness import doubt

_EXAMPLES = 100
_ABSURD = "a cost of 10**30 for a drop of 1, or a cost of 1 for no drop"
_MODULE = "_rules_under_check"


def check(claim: Claim, seconds: float) -> dict[str, Any]:
    started, concrete = time.process_time(), partial(harness.exercise_briefly, claim=claim)
    # Read before the first call, which could hide what it starts from.
    doubts = (doubt(f, name_of(f)) for f in (claim.rule, claim.when, claim.alpha))
    reason = next(filter(None, doubts), None)
    outcome = _lenient(claim) or sample(concrete, _EXAMPLES)
    tested = outcome.paths if outcome.status == "tested" else 0
    if outcome.status == "tested" or outcome == NO_SAMPLE:
        # Where the search can only refute, it is kept short.
        outcome = _search(claim, seconds / 10 if reason else seconds)
        if reason and outcome.values is None:
            outcome = replace(outcome, status="unknown", detail=reason)
    found = asdict(illustrated(concrete, outcome, shrink="TimeoutError" not in outcome.detail))
    return found | {"tested": tested, "seconds": round(time.process_time() - started, 2)}


def _lenient(claim: Claim) -> Outcome | None:
    """A predicate that cannot say no is no ratio."""
    if not callable(claim.alpha):
        return None
    try:
        if harness.admits(claim, 10**30, 1, 1) or harness.admits(claim, 1, 0, 1):
            return Outcome("unknown", 0, f"the predicate is no ratio: it accepts {_ABSURD}")
    except harness.Crash as error:
        return Outcome("unknown", 0, f"{error}, on {_ABSURD}")
    return None


def _search(claim: Claim, seconds: float) -> Outcome:
    from treecvrp_proofs.engines.symbolic import explore

    coverage = Coverage(partial(harness.exercise, claim=claim), [harness.CHANGES])
    return coverage.judge(explore(coverage, seconds))


def load(path: str, only: str | None) -> list[Claim]:
    """Run the file as a module, from its source: a cached one could be of an earlier edit."""
    module = sys.modules[_MODULE] = ModuleType(_MODULE)
    module.__file__, source = path, read_bytes(path)
    sys.path.append(str(Path(path).resolve().parent))
    MADE.clear()
    try:
        exec(compile(source, path, "exec", dont_inherit=True), vars(module))
    except SyntaxError as error:
        place = "" if error.filename == path else f"{error.filename}, "
        raise InputError(f"{place}line {error.lineno}: {error.msg}") from None
    except BaseException as error:
        frames = traceback.walk_tb(error.__traceback__)
        lines = [f"line {n}: " for frame, n in frames if frame.f_code.co_filename == path]
        cause = str(error) if isinstance(error, InputError) else repr(error)
        raise InputError("".join(lines[-1:]) + cause) from None
    if not MADE:
        raise InputError("it makes no claim: put @safe(...) or @approximate(...) on a function")
    claims = [claim for claim in MADE if only in (None, claim.name)]
    if not claims:
        names = ", ".join(dict.fromkeys(claim.name for claim in MADE))
        raise InputError(f"no rule is called {quoted(only)}; the rules are {names}")
    return claims


def main(job: dict[str, Any]) -> None:
    """The list of claims is written first, so that it outlives a check that never ends."""
    folder = Path(job["folder"])
    set_hypothesis_home_dir(folder / "hypothesis")
    runner.IN_WORKER.set()
    try:
        claims = load(job["file"], job["only"])
    except (InputError, OSError) as error:
        (folder / runner.REFUSAL).write_text(json.dumps(getattr(error, "strerror", str(error))))
        return
    listed = [{"rule": c.name, "claim": c.says, "scope": harness.scope(c)} for c in claims]
    (folder / runner.CLAIMS).write_text(json.dumps(listed))
    (folder / runner.OUTCOME).write_text(json.dumps(check(claims[job["index"]], job["seconds"])))
