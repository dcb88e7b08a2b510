"""Harnesses under Hypothesis. Sampling never confirms."""

from fractions import Fraction
from typing import Any

import hypothesis
from hypothesis import strategies as st

from treecvrp_proofs.engines.concrete import refutation
from treecvrp_proofs.obligation import Outcome
from treecvrp_proofs.world import Excluded, Harness, World

NO_SAMPLE = Outcome("unknown", 0, "no sample meets the precondition")


class SampledWorld(World):
    def __init__(self, data: st.DataObject) -> None:
        super().__init__()
        self.data = data

    def draw(self, low: int, high: int | None, likely: tuple[int, int] | None) -> int:
        least, most = likely or (low, low + 12 if high is None else high)
        self.assume(low <= least <= most and (high is None or most <= high))
        return self.data.draw(st.integers(least, most))


def sample(harness: Harness, examples: int) -> Outcome:
    ratios: list[Fraction] = []
    passed = 0
    values: list[int] = []

    @hypothesis.seed(0)
    @hypothesis.settings(
        max_examples=examples,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.target],
        report_multiple_bugs=False,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(st.data())
    def run(data: Any) -> None:
        nonlocal passed, values
        world = SampledWorld(data)
        values = world.values
        try:
            harness(world)
        except Excluded:
            hypothesis.reject()
        passed += 1
        if world.ratio is not None:
            ratios.append(world.ratio)
            hypothesis.target(float(world.ratio))  # steers the search and decides nothing

    try:
        run()
    except hypothesis.errors.Unsatisfiable:
        return NO_SAMPLE
    except hypothesis.errors.Flaky:
        return Outcome("unknown", passed, "the same input gave different answers")
    except Exception as error:
        return refutation(error, values, passed)
    return Outcome("tested", passed, f"worst ratio {max(ratios)}" if ratios else "")
