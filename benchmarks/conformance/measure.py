"""The stages of a default `conform`, without certificates, each run by itself on a mutant."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from benchmarks.conformance.mutants import MUTANTS, UNMUTATED, Mutant
from treecvrp.oracle.conform import Program
from treecvrp.testing.corpus import Case, corpus, known_witnesses
from treecvrp.testing.search import Outcome, Plan, full_plan, search


class Result(NamedTuple):
    mutant: Mutant
    fixed: str | None
    """The fixed or large instance that catches it."""
    calls: list[int | None]
    """For each seed, the generated instances that it takes the search alone."""

    def is_caught(self, seed: int) -> bool:
        return self.fixed is not None or self.calls[seed] is not None


def corpus_without_witnesses() -> list[Case]:
    """Also without the witnesses of another solver's bugs, since some mutants repeat those."""
    left_out = {mutant.witness() for mutant in MUTANTS.values()}
    left_out |= {case.instance for case in known_witnesses()}
    return [case for case in corpus() if case.instance not in left_out]


def run(program: Program, plan: Plan) -> Outcome:
    with program.running() as judge:
        return search(judge, plan)


def is_harmful(mutant: Mutant, folder: Path) -> bool:
    """Its witness fails it, and does not fail the solver as written."""
    witness = mutant.witness()
    if witness is None:
        return False
    if (
        replace(UNMUTATED, timeout=600).judge(witness) is not None
        or mutant.program(folder).judge(witness) is None
    ):
        raise ValueError(f"{mutant.name}: its witness does not tell it from solver.js")
    return True


def calls_to_catch(program: Program, seed: int, most: int) -> int | None:
    outcome = run(program, Plan([], full_plan(seed, ()).guide, examples=most))
    return None if outcome.counterexample is None else outcome.generated_passed + 1


def measure(mutant: Mutant, folder: Path, cases: list[Case], seeds: int, most: int) -> Result:
    program = mutant.program(folder)
    calls = [calls_to_catch(program, seed, most) for seed in range(seeds)]
    ladders = full_plan(0, ()).ladders if None in calls else ()
    found = run(program, Plan(cases, ladders=ladders)).counterexample
    return Result(mutant, None if found is None else found.found_on.name, calls)


def unmutated(seed: int, most: int) -> Outcome:
    """The large trees do not depend on the seed, so only seed 0 has them."""
    plan = replace(full_plan(seed, ()), examples=most)
    return run(UNMUTATED, replace(plan, ladders=()) if seed else plan)
