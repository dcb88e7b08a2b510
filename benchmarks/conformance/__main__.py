"""Print the tables of docs/conformance.md. Exits with 1 if a target is missed."""

from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

import typer

from benchmarks.conformance.measure import (
    Result,
    corpus_without_witnesses,
    is_harmful,
    measure,
    unmutated,
)
from benchmarks.conformance.mutants import MUTANTS

PERCENT_WANTED = 90


def main(
    mutant: Annotated[list[str] | None, typer.Option(help="Only this one. Repeatable.")] = None,
    calls: Annotated[int, typer.Option(min=1, help="Generated instances for each seed.")] = 600,
    seeds: Annotated[int, typer.Option(min=1, help="For each mutant.")] = 1,
    clean_seeds: Annotated[int, typer.Option(min=0, help="For the solver as written.")] = 10,
) -> None:
    """Count the harmful mutants that a default run catches, and run the solver as written."""
    for name in mutant or ():
        if name not in MUTANTS:
            raise typer.BadParameter(f"{name!r} is not in mutants.toml")
    cases, results, unproven = corpus_without_witnesses(), [], []
    print("| Bug | Fixed or large instance | Calls for the search alone |\n|---|---|---|")
    with TemporaryDirectory() as folder:
        for chosen in (MUTANTS[name] for name in mutant or MUTANTS):
            if not is_harmful(chosen, Path(folder)):
                unproven.append(chosen.name)
                continue
            results.append(result := measure(chosen, Path(folder), cases, seeds, calls))
            found = ", ".join(str(n or "-") for n in result.calls)
            print(f"| {chosen.bug}{' (late)' * chosen.late} | {result.fixed or '-'} | {found} |")
    print(f"\nWithout a witness, so not counted: {', '.join(unproven) or 'none'}")
    met = _tally("All", results, seeds)
    _tally("Late", [result for result in results if result.mutant.late], seeds)
    for seed in range(clean_seeds):
        outcome = unmutated(seed, calls)
        verdict = "passed" if outcome.counterexample is None else outcome.counterexample.failure
        print(f"Unmutated, seed {seed}: {verdict}", *outcome.notes, sep="; ")
        met &= outcome.counterexample is None
    raise typer.Exit(0 if met else 1)


def _tally(title: str, results: Sequence[Result], seeds: int) -> bool:
    caught = [sum(result.is_caught(seed) for result in results) for seed in range(seeds)]
    print(f"{title}: caught {', '.join(map(str, caught))} of {len(results)}, by seed")
    return bool(results) and 100 * min(caught) >= PERCENT_WANTED * len(results)


if __name__ == "__main__":
    typer.run(main)
