"""Judging a solver that is a program: instance JSON in, solution JSON out."""

import io
import re
import shlex
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from treecvrp.decimals import plain
from treecvrp.errors import InputError, quoted
from treecvrp.formats.json_text import dumps, loads
from treecvrp.instance import Instance
from treecvrp.oracle.certificate import replay
from treecvrp.oracle.child import Reply, head, output_limit, run_child
from treecvrp.oracle.session import Session
from treecvrp.testing.judging import Failure, Judge, Trial, judge_answer
from treecvrp.testing.promise import THEOREM_1, Promise

CERTIFICATE = "{certificate}"
"""In a command, stands for the file to which the solver offers to write its certificate."""


@dataclass(frozen=True)
class Program:
    command: Sequence[str]
    timeout: float
    feasible_only: bool = False
    persistent: bool = False
    promise: Promise = THEOREM_1

    @property
    def certifies(self) -> bool:
        return any(CERTIFICATE in word for word in self.command)

    def trial(self, instance: Instance) -> Trial:
        """In a process of its own."""
        with self._process(grace=0) as judge:
            return judge(instance)

    def judge(self, instance: Instance) -> Failure | None:
        return self.trial(instance).failure

    @contextmanager
    def running(self, warn: Callable[[str], None] | None = None) -> Iterator[Judge]:
        """For any number of instances. At the end, `warn` hears of faults after the last answer."""
        if self.persistent:
            with self._process(grace=1, warn=warn) as judge:
                yield judge
        else:
            yield self.trial

    def rerun(self, *options: str) -> str:
        """A shell command that runs this program again, with these options."""
        flags = ["--feasible-only"] * self.feasible_only + ["--persistent"] * self.persistent
        flags += ["--unsplittable"] * self.promise.unsplittable
        if self.promise != THEOREM_1 and not self.feasible_only:
            flags += ["--ratio", self.promise.ratio]
        limits = ["--timeout", f"{self.timeout:g}", "--shrink-budget", "0"]
        return shell_line(["treecvrp", "conform", *options, *limits, *flags, "--", *self.command])

    @contextmanager
    def _process(self, grace: float, warn: Callable[[str], None] | None = None) -> Iterator[Judge]:
        with TemporaryDirectory(prefix="treecvrp-") as name:
            folder, file = Path(name), Path(name, "certificate.jsonl")
            command = [word.replace(CERTIFICATE, str(file)) for word in self.command]
            if self.persistent:
                with closing(Session(command, folder, self.timeout, grace)) as session:
                    yield partial(self._trial, session.ask, file)
                if warn is not None:
                    for fault in session.parting:
                        warn(fault)
            else:
                ask = partial(run_child, command, folder=folder, timeout=self.timeout)
                yield partial(self._trial, ask, file)

    def _trial(self, ask: Callable[[str], Reply], file: Path, instance: Instance) -> Trial:
        text = instance_line(instance)
        output, errors, failure = ask(text)
        certificate = None
        if file.is_file():
            certificate = head(file, output_limit(text))
            file.unlink()  # or it could pass for the next instance's
        trial = Trial(failure)
        if failure is None:
            try:
                trial = judge_answer(instance, _document(output), self.feasible_only, self.promise)
            except InputError as error:
                trial = Trial(Failure("malformed", str(error)))
        if self.certifies:
            trial = replace(trial, failure=_with_certificate(instance, trial, certificate))
        return replace(trial, output=output, errors=errors, certificate=certificate or b"")


def shell_line(words: Sequence[str]) -> str:
    """A byte of a name that is not UTF-8 cannot stand in text, so `printf` makes it."""
    return re.sub(
        "[\udc80-\udcff]",
        lambda byte: f"""'"$(printf '\\{ord(byte[0]) & 0xFF:o}')"'""",
        shlex.join(words),
    )


def instance_line(instance: Instance) -> str:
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


def _with_certificate(instance: Instance, trial: Trial, text: bytes | None) -> Failure | None:
    """A wrong answer keeps its kind, and gains the step at which the run went wrong."""
    failure, answer = trial.failure, trial.answer
    if answer is None:
        return failure
    if text is None:
        return failure or Failure("no-certificate", f"it wrote no file at {CERTIFICATE}")
    run = replay(instance, io.BytesIO(text))
    if not run and failure:
        return failure._replace(message=f"{failure.message}\nIn its certificate, {run.message}")
    if not run:
        return Failure("bad-certificate", run.message)
    if not failure and answer.cost > run.cost:
        costs = f"{plain(answer.cost)}, more than the certified run's {plain(run.cost)}"
        return Failure("uncertified-cost", f"the tours cost {costs}")
    return failure
