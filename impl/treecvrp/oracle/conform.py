"""Judging a solver that is a program: instance JSON in, solution JSON out."""

import shlex
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from treecvrp.checking import check
from treecvrp.decimals import plain
from treecvrp.errors import InputError, quoted
from treecvrp.files import blaming, write_atomically
from treecvrp.formats.json_text import dumps, loads
from treecvrp.instance import Instance
from treecvrp.oracle.certificate import replay
from treecvrp.oracle.child import run_child
from treecvrp.testing.search import Counterexample, Failure, judge_answer

CERTIFICATE = "{certificate}"
"""In a command, stands for the file to which the solver offers to write its certificate."""


@dataclass(frozen=True)
class Program:
    command: Sequence[str]
    timeout: float
    feasible_only: bool = False

    @property
    def certifies(self) -> bool:
        return any(CERTIFICATE in word for word in self.command)

    def judge(self, instance: Instance) -> Failure | None:
        with TemporaryDirectory(prefix="treecvrp-") as folder:
            certificate = Path(folder, "certificate.jsonl")
            command = [word.replace(CERTIFICATE, str(certificate)) for word in self.command]
            output = run_child(command, _json(instance), Path(folder), self.timeout)
            if isinstance(output, Failure):
                return output
            try:
                answer = _document(output)
            except InputError as error:
                return Failure("malformed", str(error))
            failure = judge_answer(instance, answer, self.feasible_only)
            if failure is None and self.certifies:
                return _judge_certificate(instance, answer, certificate)
            return failure

    def rerun(self, instance_file: Path) -> str:
        """A shell command that runs this program on that instance alone."""
        options = ["--instance", str(instance_file), "--timeout", f"{self.timeout:g}"]
        options += ["--shrink-budget", "0", *["--feasible-only"] * self.feasible_only]
        return shlex.join(["treecvrp", "conform", *options, "--", *self.command])


def _json(instance: Instance) -> str:
    return dumps(instance.to_dict()) + "\n"


def _document(output: bytes) -> Any:
    try:
        text = output.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start} of its standard output is not UTF-8") from None
    if not text.strip():
        raise InputError("it printed nothing on standard output")
    try:
        return loads(text)
    except InputError as error:
        raise InputError(f"its standard output, {quoted(text)}, is not JSON: {error}") from None


def _judge_certificate(instance: Instance, answer: Any, path: Path) -> Failure | None:
    if not path.is_file():
        return Failure("no-certificate", f"it wrote no file at {CERTIFICATE}")
    with path.open("rb") as lines:
        run = replay(instance, lines)
    if not run:
        return Failure("bad-certificate", run.message)
    if (cost := check(instance, answer).cost) > run.cost:
        message = f"the tours cost {plain(cost)}, more than the certified run's {plain(run.cost)}"
        return Failure("uncertified-cost", message)
    return None


class Saved(NamedTuple):
    instance: Path
    original: Path
    script: Path
    rerun: str


def save(found: Counterexample, program: Program, folder: Path) -> Saved:
    """Files are named by content, so that one counterexample does not replace another."""
    text = _json(found.instance)
    stem = folder / f"{found.failure.kind}-{zlib.crc32(text.encode()):08x}"
    file = stem.with_suffix(".json")
    saved = Saved(
        file, stem.with_suffix(".original.json"), stem.with_suffix(".sh"), program.rerun(file)
    )
    with blaming(folder):
        folder.mkdir(parents=True, exist_ok=True)
    write_atomically(saved.instance, text)
    write_atomically(saved.original, _json(found.found_on.instance))
    write_atomically(saved.script, f"cd {shlex.quote(str(Path.cwd()))} && {saved.rerun}\n")
    return saved
