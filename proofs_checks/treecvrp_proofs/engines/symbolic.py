"""Harnesses under CrossHair, over unbounded integers.

CrossHair supplies the path search only. Its own contract enforcement, which drops a path when a
callee's postcondition fails, is never installed: icontract checks the contracts, as in any run.
"""

import importlib
import sys
from collections.abc import Sequence
from typing import Any

import icontract._checkers

from treecvrp.contracts import assert_contracts_live
from treecvrp_proofs.engines.concrete import replay
from treecvrp_proofs.obligation import Outcome
from treecvrp_proofs.world import Excluded, Harness, World
from treecvrp_spec.instance import traffic

# This import replaces icontract's checks by no-ops. Put them back.
_checks = dict(vars(icontract._checkers))
importlib.import_module("crosshair.core_and_libs")
vars(icontract._checkers).update(_checks)

from crosshair import core, opcode_intercept, statespace  # noqa: E402
from crosshair.libimpl.builtinslib import SymbolicInt  # noqa: E402
from crosshair.options import DEFAULT_OPTIONS, AnalysisOptionSet  # noqa: E402
from crosshair.tracers import NoTracing, ResumedTracing  # noqa: E402
from crosshair.util import IgnoreAttempt, NotDeterministic, UnexploredPath  # noqa: E402

NO_INPUT = Outcome("unknown", 0, "no input meets the precondition")


class SymbolicWorld(World):
    def __init__(self, space: Any) -> None:
        super().__init__()
        self._space = space
        self.candidates: Sequence[int] = ()
        self.known_traffic: dict[tuple[Any, Any], int] = {}

    def draw(self, low: int, high: int | None, likely: tuple[int, int] | None) -> int:
        with NoTracing():
            value: int = SymbolicInt(f"x{len(self.values)}")
        if high is not None:
            self.assume(low <= high)
        # A fresh variable can lie in any range that is not empty, so there is nothing to solve.
        in_range = value >= low if high is None else (value >= low) & (value <= high)
        with NoTracing():
            self._space.add(in_range)
        return value

    def assume(self, condition: bool) -> None:
        # Asserting the condition, instead of branching on it, spares one dead path each.
        with NoTracing():
            if isinstance(condition, bool):
                if not condition:
                    raise Excluded
            elif self._space.is_possible(condition):
                self._space.add(condition)
            else:
                raise Excluded

    def expect_traffic(self, candidates: Sequence[int]) -> None:
        self.candidates = candidates


def _traffic_by_comparison(demand: int, capacity: int) -> int:
    """Stands in for `traffic`; the obligation `traffic.by-comparison` shows that they agree."""
    with NoTracing():
        world = statespace.context_statespace().world
        key = (getattr(demand, "var", demand), getattr(capacity, "var", capacity))
        known: int | None = world.known_traffic.get(key)
    if known is not None:
        return known
    for k in world.candidates:
        if ((k - 1) * capacity < demand) & (demand <= k * capacity):
            known = k
            break
    else:
        known = traffic(demand, capacity)
    assert known is not None
    with NoTracing():
        world.known_traffic[key] = known
    return known


core.register_patch(traffic, _traffic_by_comparison)

# CrossHair's own dicts differ from Python's in order, and its slices of a list follow later changes
# to the list. Without these models, a symbolic key or index is tried value by value.
_MODELS = (
    opcode_intercept.MapAddInterceptor,
    opcode_intercept.SymbolicSliceInterceptor,
    opcode_intercept.SymbolicSubscriptInterceptor,
)
core._OPCODE_PATCHES[:] = [p for p in core._OPCODE_PATCHES if not isinstance(p, _MODELS)]
core._PATCH_REGISTRATIONS.pop(dict, None)


def explore(harness: Harness, seconds: float) -> Outcome:
    """Confirmed only if the search is exhausted, no path is undecided, and one ran to the end."""
    assert_contracts_live()
    finished = undecided = 0
    counterexample: list[int] | None = None
    status = statespace.VerificationStatus

    def run_path(space: Any) -> Any:
        nonlocal finished, undecided, counterexample
        world = space.world = SymbolicWorld(space)
        try:
            try:
                with ResumedTracing():
                    harness(world)
            except Excluded:
                return core.PathOutcome(statespace.CallAnalysis())
            except NotDeterministic:
                raise
            except Exception:  # a crash too: the replay tells which, and on what input
                with ResumedTracing():
                    space.detach_path()
                counterexample = [core.realize(value) for value in world.values]
                return core.PathOutcome(statespace.CallAnalysis(status.REFUTED), True)
        except (UnexploredPath, IgnoreAttempt):  # CrossHair would drop the latter in silence
            undecided += 1
            raise
        if space.status_cap is not None:  # as when reals stood in for floats; CrossHair forgets it
            undecided += 1
            return core.PathOutcome(statespace.CallAnalysis(status.UNKNOWN))
        finished += 1
        return core.PathOutcome(statespace.CallAnalysis(status.CONFIRMED))

    options = AnalysisOptionSet(
        per_condition_timeout=seconds,
        per_path_timeout=seconds / 2,
        max_iterations=sys.maxsize,
        max_uninteresting_iterations=sys.maxsize,
    )
    root = statespace.RootNode()
    try:
        search = core.explore_loop(DEFAULT_OPTIONS.overlay(options), root, run_path)
    except NotDeterministic:
        return Outcome("unknown", finished, "the same choices led down different paths")
    if counterexample is not None:
        return replay(harness, counterexample, finished)
    if undecided or not search.exhausted:
        return Outcome("unknown", finished, f"not exhausted; {undecided} paths undecided")
    if not finished:
        return NO_INPUT
    if search.top_analysis.verification_status is not status.CONFIRMED:
        return Outcome("unknown", finished, "CrossHair does not vouch for the search")
    return Outcome("confirmed", finished)
