"""`prove`: each claim of a file is checked in a fresh process, and the verdicts are gathered."""

import json
import math
import os
import sys
import tempfile
import threading
from dataclasses import asdict, dataclass, field, replace
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from treecvrp.cli.guard import keep_apart
from treecvrp.errors import InputError, printable, quoted
from treecvrp.files import Source, blaming, write_atomically
from treecvrp.formats.json_text import dumps
from treecvrp.oracle.child import run_child
from treecvrp.schedules.becker import no_progress
from treecvrp.schedules.run import Progress
from treecvrp_proofs.obligation import Status

CLAIMS, OUTCOME, REFUSAL = "claims.json", "outcome.json", "refusal.json"
IN_WORKER = threading.Event()
_START = (
    "import json, sys; job = json.load(sys.stdin); sys.path[:] = job['path']; "
    "from treecvrp_proofs.rules.worker import main; main(job)"
)


@dataclass(frozen=True)
class Verdict:
    rule: str
    claim: str
    scope: str
    status: Status
    detail: str = ""
    paths: int = 0
    tested: int = 0
    """Samples that met the precondition and passed."""
    seconds: float = 0
    reached: dict[str, int] = field(default_factory=dict)
    counterexample: dict[str, Any] | None = None
    """`text`, `instance` and `svg`, for a refutation or a crash."""
    saved: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.status == "confirmed"

    def __str__(self) -> str:
        lines = self.detail.splitlines()
        if self.counterexample is not None:
            lines += self.counterexample["text"].split("\n")
        else:
            lines += [f"scope: {self.scope}"]
            lines += [f"paths finished: {self.paths}; samples passed: {self.tested}"]
        lines += [f"saved {' and '.join(self.saved)}"] if self.saved else []
        return "\n  ".join(map(printable, [f"{self.rule} is {self.claim}: {self.status}", *lines]))


@dataclass(frozen=True, repr=False)
class Verdicts:
    """True only if every claim is confirmed."""

    claims: tuple[Verdict, ...]

    def __bool__(self) -> bool:
        return bool(self.claims) and all(self.claims)

    def __repr__(self) -> str:
        return "\n\n".join(map(str, self.claims))

    def to_dict(self) -> dict[str, Any]:
        return {"passed": bool(self), "claims": [asdict(verdict) for verdict in self.claims]}


def prove(
    file: Source,
    only: str | list[str] | None = None,
    *,
    seconds: float = 120,
    save: Source | None = None,
    progress: Progress = no_progress,
) -> Verdicts:
    """Check the claims that a Python file makes, or `only` those about the rules named.

    `seconds` is CPU time for each search. Counterexamples are written to the folder `save`.
    """
    if IN_WORKER.is_set():
        raise InputError('prove() would check itself: call it under if __name__ == "__main__"')
    if not isinstance(file, str | os.PathLike) or file == "-":
        raise InputError("give the name of the Python file that makes the claims")
    if not 0 < seconds < math.inf:
        raise InputError(f"the time limit is {quoted(seconds)}; expected seconds above 0")
    if not all(find_spec(module) for module in ("crosshair", "hypothesis", "z3")):
        raise InputError('prove needs the audit extra: pip install ".[audit]"')
    names = [] if only is None else only if isinstance(only, list) else [only]
    job = {"file": os.fspath(file), "only": names, "seconds": seconds}
    job |= {"path": [*map(str, sys.path)]}
    with blaming(file):
        listed, first = _check(job, 0)
    targets = [] if save is None else _targets([claim["rule"] for claim in listed], Path(save))
    saved = [("a counterexample", path) for pair in targets for path in pair]
    keep_apart([("the rules", file)], saved, made=[] if save is None else [save])
    with blaming(file):
        verdicts = [first]
        for index in range(1, len(listed)):
            progress(index, len(listed))
            again, verdict = _check(job, index)
            if again != listed:
                raise InputError("its claims changed while they were being checked")
            verdicts.append(verdict)
    for i, (instance, picture) in enumerate(targets):
        verdicts[i] = _saved(verdicts[i], instance, picture)
    return Verdicts(tuple(verdicts))


def _check(job: dict[str, Any], index: int) -> tuple[list[dict[str, str]], Verdict]:
    with tempfile.TemporaryDirectory(prefix="treecvrp-") as name:
        folder, text = Path(name), json.dumps(job | {"index": index, "folder": name})
        # The search keeps its own time. This limit is for a rule that never comes back to it.
        limit = 4 * job["seconds"] + 120
        failure = run_child([sys.executable, "-P", "-c", _START], text, folder, limit).failure
        found = {path.name: json.loads(path.read_text()) for path in folder.glob("*.json")}
    ending = failure.message if failure else "it exited early"
    if CLAIMS not in found:
        raise InputError(found.get(REFUSAL, f"while it was being loaded, {ending}"))
    listed = found[CLAIMS]
    outcome = found.get(OUTCOME, {"status": "unknown", "detail": f"no answer came: {ending}"})
    outcome.pop("values", None)
    return listed, Verdict(**listed[min(index, len(listed) - 1)], **outcome)


def _targets(rules: list[str], folder: Path) -> list[tuple[Path, Path]]:
    """Where each claim's instance and picture would go. Some file systems ignore case."""
    names = ["".join(c if c.isalnum() else "_" for c in rule) for rule in rules]
    keys, targets = [name.casefold() for name in names], []
    for i, (name, key) in enumerate(zip(names, keys, strict=True)):
        stem = name if keys.count(key) == 1 else f"{name}-{keys[: i + 1].count(key)}"
        targets.append((folder / f"{stem}.json", folder / f"{stem}.svg"))
    return targets


def _saved(verdict: Verdict, instance: Path, picture: Path) -> Verdict:
    if verdict.counterexample is None:
        return verdict
    with blaming(instance.parent):
        instance.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(instance, dumps(verdict.counterexample["instance"]) + "\n")
    write_atomically(picture, verdict.counterexample["svg"])
    return replace(verdict, saved=(str(instance), str(picture)))
