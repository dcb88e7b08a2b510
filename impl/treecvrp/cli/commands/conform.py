import os
import re
import shutil
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

import typer
from rich.console import Console

from treecvrp.cli.guard import identity, keep_apart
from treecvrp.cli.terminal import AsJson, show_json
from treecvrp.errors import InputError
from treecvrp.files import write_atomically
from treecvrp.formats import read
from treecvrp.instance import Instance
from treecvrp.oracle.conform import Program, save
from treecvrp.oracle.conform_report import ConformReport
from treecvrp.testing.corpus import TOPICS, Case
from treecvrp.testing.sampling import generated
from treecvrp.testing.search import Failure, Judge, corpus_without, search

_SAVED = re.compile(r".+-[0-9a-f]{8}\.(json|original\.json|sh)")
"""The names that `save` gives."""


def command(
    solver: Annotated[
        list[str],
        typer.Argument(
            metavar="COMMAND",
            help="After --. Reads an instance as JSON and prints a solution. Any {certificate} in "
            "it is replaced by a file name, and the file is replayed.",
        ),
    ],
    seed: Annotated[int, typer.Option(metavar="N", help="Seeds the generated instances.")] = 0,
    budget: Annotated[
        float, typer.Option(metavar="SECONDS", help="Start no generated instance after this.")
    ] = 60,
    examples: Annotated[
        int | None, typer.Option(metavar="N", min=0, help="Generate at most this many.")
    ] = None,
    shrink_budget: Annotated[
        float, typer.Option(metavar="SECONDS", help="Further time for shrinking a failure.")
    ] = 60,
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", help="A longer run of the solver is a hang.")
    ] = 10,
    feasible_only: Annotated[
        bool, typer.Option("--feasible-only", help="For a solver that does not promise 4/3.")
    ] = False,
    skip: Annotated[
        list[str] | None,
        typer.Option(metavar="|".join(TOPICS), help="Leave out such numbers. Repeatable."),
    ] = None,
    instance: Annotated[
        str | None, typer.Option(metavar="FILE", help="Run this JSON instance and no other.")
    ] = None,
    failures: Annotated[
        Path, typer.Option(metavar="FOLDER", help="Where to save a counterexample.")
    ] = Path("treecvrp-failures"),
    junit: Annotated[
        str | None, typer.Option(metavar="FILE", help="Save the result as JUnit XML.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Test another solver, and shrink any instance on which it fails."""
    if not (budget >= 0 and shrink_budget >= 0 and timeout > 0):  # so written to refuse NaN too
        raise InputError("--budget and --shrink-budget must be 0 or more, and --timeout over 0")
    failures = _guarded(solver, instance, failures, junit, as_json)
    program, topics = Program(solver, timeout, feasible_only), sorted(set(skip or ()))
    cases = corpus_without(topics)
    if instance is not None:
        cases, examples = [Case(instance, read(instance))], 0
    stream = generated(seed) if examples != 0 and budget > 0 else None
    with _counting(program.judge) as judge, _exiting_on_sigterm(), _tidy_hypothesis(stream):
        outcome = search(
            judge,
            cases,
            stream or (),
            examples=examples,
            budget=budget,
            shrink_budget=shrink_budget,
        )
    found = outcome.counterexample
    saved = None if found is None else save(found, program, failures)
    report = ConformReport(program, seed, topics, outcome, saved)
    if as_json:
        show_json(report.to_dict())
    else:
        print(report.text())
    if junit is not None:
        write_atomically(junit, report.junit())
    raise typer.Exit(0 if found is None else 1)


def _guarded(
    solver: list[str], instance: str | None, failures: Path, junit: str | None, as_json: bool
) -> Path:
    """Refuse outputs that clash, and return the folder for counterexamples.

    A rerun reads a saved counterexample, so its own findings go to a folder below.
    """
    given = identity("/dev/stdin" if instance == "-" else instance) if instance else None
    while given and given in map(identity, _saved_in(failures)):
        failures /= "rerun"
    words = [shutil.which(solver[0]) or solver[0], *solver[1:]]
    reads = [("the solver", Path(word)) for word in words if os.path.isfile(word)]
    saved = _saved_in(failures, *[os.path.basename(os.path.realpath(junit))] if junit else [])
    keep_apart(
        [("--instance", instance), *reads],
        [
            *(("--failures", path) for path in (failures, *saved)),
            ("--junit", Path(junit) if junit else None),
            ("--json", "-" if as_json else None),
        ],
    )
    return failures


def _saved_in(folder: Path, *more: str) -> list[Path]:
    """Of the folder's files, and `more` names, those that a counterexample could replace."""
    names = {*more, *(path.name for path in folder.glob("*"))}
    return [folder / name for name in sorted(names) if _SAVED.fullmatch(name)]


@contextmanager
def _counting(judge: Judge) -> Iterator[Judge]:
    """At a terminal, show how many runs there have been."""
    if not sys.stderr.isatty():
        yield judge
        return
    runs, phase = 0, "testing"
    with Console(stderr=True).status(phase) as status:

        def counted(instance: Instance) -> Failure | None:
            nonlocal runs, phase
            failure = judge(instance)
            runs, phase = runs + 1, "shrinking" if failure else phase
            status.update(f"{phase}: {runs} runs")
            return failure

        yield counted


@contextmanager
def _exiting_on_sigterm() -> Iterator[None]:
    """By default SIGTERM skips every `finally`, and a hung solver would outlive us."""
    previous = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)


@contextmanager
def _tidy_hypothesis(stream: Iterator[Instance] | None) -> Iterator[None]:
    """Keep Hypothesis from leaving its cache in the user's folder."""
    if stream is None:
        yield
        return
    from hypothesis.configuration import set_hypothesis_home_dir

    with TemporaryDirectory(prefix="treecvrp-") as folder:
        set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            set_hypothesis_home_dir(None)
