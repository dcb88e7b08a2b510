"""Checking one claim, in a process of its own: CrossHair must stay out of the caller's."""

import inspect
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
from treecvrp_proofs.rules.claims import MADE, UNATTACHED, Claim, name_of
from treecvrp_proofs.rules.plainness import doubt
from treecvrp_proofs.rules.predicates import why_no_ratio

_EXAMPLES = 100
_MODULE = "_rules_under_check"


def check(claim: Claim, seconds: float) -> dict[str, Any]:
    started, concrete = time.process_time(), partial(harness.exercise, claim=claim, sampling=True)
    # Read before the first call, which could hide what it starts from.
    doubts = (doubt(f, name_of(f)) for f in (claim.rule, claim.when, claim.alpha))
    reason = next(filter(None, doubts), None)
    flaw = why_no_ratio(claim)
    outcome = Outcome("unknown", 0, flaw) if flaw else sample(concrete, _EXAMPLES)
    tested = outcome.paths if outcome.status == "tested" else 0
    if outcome.status == "tested" or outcome == NO_SAMPLE:
        # Where the search can only refute, it is kept short.
        outcome = _search(claim, seconds / 10 if reason else seconds)
        if reason and outcome.values is None:
            outcome = replace(outcome, status="unknown", detail=reason)
    found = asdict(illustrated(concrete, outcome, shrink="TimeoutError" not in outcome.detail))
    return found | {"tested": tested, "seconds": round(time.process_time() - started, 2)}


def _search(claim: Claim, seconds: float) -> Outcome:
    from treecvrp_proofs.engines.symbolic import explore

    coverage = Coverage(partial(harness.exercise, claim=claim), [harness.CHANGES])
    return coverage.judge(explore(coverage, seconds))


def load(path: str, only: list[str]) -> list[Claim]:
    """Run the file as a module, from its source: a cached one could be of an earlier edit."""
    module = sys.modules[_MODULE] = ModuleType(_MODULE)
    module.__file__, source = path, read_bytes(path)
    # Its neighbours come first, as for a script, but must not shadow what we import afterwards.
    home = str(Path(path).resolve().parent)
    sys.path.insert(0, home)
    MADE.clear()
    UNATTACHED.clear()
    try:
        exec(compile(source, path, "exec", dont_inherit=True), vars(module))
    except SyntaxError as error:
        place = "" if error.filename in (path, None) else f"{error.filename}, "
        line = f"line {error.lineno}: " if error.lineno else ""
        raise InputError(f"{place}{line}{error.msg}") from None
    except BaseException as error:
        frames = traceback.walk_tb(error.__traceback__)
        lines = [f"line {n}: " for frame, n in frames if frame.f_code.co_filename == path]
        cause = str(error) if isinstance(error, InputError) else repr(error)
        raise InputError("".join(lines[-1:]) + cause) from None
    if home in sys.path:
        sys.path.remove(home)
    sys.path.append(home)
    for file, number in UNATTACHED.values():
        if file == path:
            raise InputError(f"line {number}: this claim is on no function; is its `@` missing?")
    for claim in MADE:
        _refuse_redefinition(claim)
    if not MADE:
        raise InputError("it makes no claim: put @safe(...) or @approximate(...) on a function")
    names = dict.fromkeys(claim.name for claim in MADE)
    for name in only:
        if name not in names:
            raise InputError(f"no rule is called {quoted(name)}; the rules are {', '.join(names)}")
    return [claim for claim in MADE if claim.name in (only or names)]


def _refuse_redefinition(claim: Claim) -> None:
    """A verdict goes by a name, so it must be about the function that has the name in the end."""
    rule = inspect.unwrap(claim.rule)
    if not inspect.isfunction(rule):
        return
    last = inspect.unwrap(rule.__globals__.get(rule.__qualname__, rule))
    if inspect.isfunction(last) and last.__code__ is not rule.__code__:
        raise InputError(
            f"`{claim.name}` is claimed at line {rule.__code__.co_firstlineno}, but the name then "
            f"goes to the function at line {last.__code__.co_firstlineno}: give each its own"
        )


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
