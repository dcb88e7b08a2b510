import os
import shutil
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console

from treecvrp.checking import refuse_oversized
from treecvrp.cli.guarantees import HeldTo, Unsplittable
from treecvrp.cli.guard import identity, keep_apart
from treecvrp.cli.terminal import AsJson, show_json
from treecvrp.errors import InputError, warn
from treecvrp.files import blaming, write_atomically
from treecvrp.formats import read
from treecvrp.instance import Instance
from treecvrp.oracle.conform import Program
from treecvrp.oracle.conform_report import ConformReport
from treecvrp.oracle.evidence import SAVED_NAME, save
from treecvrp.testing.corpus import TOPICS, Case
from treecvrp.testing.judging import Judge, Trial
from treecvrp.testing.large import SHAPES
from treecvrp.testing.promise import promised
from treecvrp.testing.search import Plan, full_plan, search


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
        float, typer.Option(metavar="SECONDS", help="Time for the generated instances.")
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
        bool, typer.Option("--feasible-only", help="For a solver that promises no ratio.")
    ] = False,
    ratio: HeldTo = None,
    unsplittable: Unsplittable = False,
    persistent: Annotated[
        bool, typer.Option("--persistent", help="Keep the solver alive: one document a line.")
    ] = False,
    require_speed: Annotated[
        bool, typer.Option("--require-speed", help="Fail a time-out on a large tree too.")
    ] = False,
    skip: Annotated[
        list[str] | None,
        typer.Option(metavar="TOPIC", help=f"Leave out one of {', '.join(TOPICS)}. Repeatable."),
    ] = None,
    instance: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE", help="Run only this JSON instance. Repeatable."),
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
    failures = _guarded(solver, instance or [], failures, junit, as_json)
    promise, topics = promised(ratio, unsplittable, feasible_only), sorted(set(skip or ()))
    program = Program(solver, timeout, feasible_only, persistent, promise)
    plan = full_plan(seed, topics, promise)
    if instance:
        plan = Plan([Case(name, read(name)) for name in instance], promise=promise)
        for case in plan.cases if unsplittable else ():
            with blaming(case.name):
                refuse_oversized(case.instance)
    plan = replace(plan, examples=examples, budget=budget, shrink_budget=shrink_budget)
    plan = replace(plan, require_speed=require_speed)
    parting: list[str] = []
    with _exiting_on_signals(), program.running(parting.append) as judge, _counting() as counted:
        outcome = search(counted(judge), plan, counted(program.trial) if persistent else None)
    found, saved = outcome.counterexample, None
    if found is None:
        outcome.warnings += parting
    else:
        asked = outcome.generated_passed + (found.found_on.topic not in SHAPES)
        again = ["--seed", str(seed), "--examples", str(asked)]
        again += ["--budget", "inf", *(word for topic in topics for word in ("--skip", topic))]
        if instance:
            again = ["--instance", found.found_on.name]
        saved = save(found, program, failures, again)
    report = ConformReport(program, seed, topics, outcome, saved)
    if as_json:
        show_json(report.to_dict())
        for warning in outcome.warnings:
            warn(warning)
    else:
        print(report.text())
    if junit is not None:
        for folder in _folder_to_make(junit):
            with blaming(junit):
                folder.mkdir(parents=True, exist_ok=True)
        write_atomically(junit, report.junit())
    raise typer.Exit(0 if found is None else 1)


def _guarded(
    solver: list[str], instances: list[str], failures: Path, junit: str | None, as_json: bool
) -> Path:
    """Refuse outputs that clash, and return the folder for counterexamples.

    A rerun reads a saved counterexample, so its own findings go to a folder below.
    """
    given = {identity("/dev/stdin" if name == "-" else name) for name in instances if name}
    while not given.isdisjoint(map(identity, _saved_in(failures))):
        failures /= "rerun"
    words = [shutil.which(solver[0]) or solver[0], *solver[1:]]
    reads = [("the solver", Path(word)) for word in words if os.path.isfile(word)]
    saved = _saved_in(failures, *[os.path.basename(os.path.realpath(junit))] if junit else [])
    keep_apart(
        [*(("--instance", name) for name in instances), *reads],
        [
            *(("--failures", path) for path in (failures, *saved)),
            ("--junit", None if junit is None else Path(junit)),
            ("--json", "-" if as_json else None),
        ],
        made=[failures, *_folder_to_make(junit)],
    )
    return failures


def _folder_to_make(report: str | None) -> list[Path]:
    if not report or os.path.exists(report):
        return []
    return [Path(os.path.realpath(report)).parent]


def _saved_in(folder: Path, *more: str) -> list[Path]:
    """Of the folder's files, and `more` names, those that a counterexample could replace."""
    names = {*more, *(path.name for path in folder.glob("*") if not path.is_dir())}
    return [folder / name for name in sorted(names) if SAVED_NAME.fullmatch(name)]


@contextmanager
def _counting() -> Iterator[Callable[[Judge], Judge]]:
    """At a terminal, show how many runs there have been."""
    if not sys.stderr.isatty():
        yield lambda judge: judge
        return
    runs, phase = 0, "testing"
    with Console(stderr=True).status(phase) as status:

        def counted(judge: Judge, instance: Instance) -> Trial:
            nonlocal runs, phase
            trial = judge(instance)
            failed = trial.failure is not None and trial.failure.kind != "hang"
            runs, phase = runs + 1, "shrinking" if failed else phase
            status.update(f"{phase}: {runs} runs")
            return trial

        yield lambda judge: partial(counted, judge)


@contextmanager
def _exiting_on_signals() -> Iterator[None]:
    """By default these skip every `finally`, and the solver, in a session of its own, would
    outlive us. One that is ignored, as under `nohup`, stays so."""
    numbers = [n for n in signal.Signals if n.name in ("SIGTERM", "SIGHUP", "SIGQUIT")]
    previous = {
        number: signal.signal(number, lambda number, _: sys.exit(128 + number))
        for number in numbers
        if signal.getsignal(number) != signal.SIG_IGN
    }
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
