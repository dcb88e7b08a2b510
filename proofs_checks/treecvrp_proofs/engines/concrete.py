"""Harnesses on plain integers: one witness, or every value within the harness's bounds."""

from collections.abc import Sequence

from treecvrp_proofs.obligation import Outcome
from treecvrp_proofs.world import Excluded, Harness, Replay


def refutation(error: Exception, values: Sequence[int], paths: int) -> Outcome:
    """Only a failed contract or claim refutes. Any other exception settles nothing."""
    values = list(values)
    if not isinstance(error, AssertionError):
        return Outcome("unknown", paths, f"{error!r}, on {values}", values=values)
    detail = f"{error}, on {values}" if values else str(error)
    return Outcome("refuted", paths, detail, values=values)


def replay(harness: Harness, values: Sequence[int], paths: int) -> Outcome:
    """A counterexample counts only if it also fails outside the engine that found it."""
    try:
        harness(Replay(values))
    except Exception as error:
        return refutation(error, values, paths)
    return Outcome("unknown", paths, f"the counterexample {list(values)} does not replay")


def exhaust(harness: Harness) -> Outcome:
    given: list[int] = []
    cases = 0
    while True:
        world = Replay(given)
        try:
            harness(world)
            cases += 1
        except Excluded:
            pass
        except Exception as error:
            return refutation(error, world.values, cases)
        if None in world.highs:
            return Outcome("unknown", cases, "an unbounded integer cannot be enumerated")
        given = world.values
        while given and given[-1] == world.highs[len(given) - 1]:
            given.pop()
        if not given:
            return Outcome("confirmed", cases) if cases else Outcome("unknown", 0, "no case")
        given[-1] += 1
