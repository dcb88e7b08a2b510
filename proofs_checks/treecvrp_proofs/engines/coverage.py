"""One finished path is not a scope: a pass counts only if it reached all that it names."""

import inspect
import sys
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from types import CodeType, FrameType
from typing import Any

from treecvrp_proofs.obligation import Outcome
from treecvrp_proofs.world import Harness, World


class Coverage:
    """A harness that notes which cases its finished paths reach, and which functions they enter."""

    def __init__(
        self, harness: Harness, cases: Sequence[str] = (), calls: Sequence[Callable[..., Any]] = ()
    ) -> None:
        self._harness, self._cases = harness, cases
        self._not_run: list[CodeType] = [inspect.unwrap(function).__code__ for function in calls]
        self._entered: list[CodeType] = []
        # Tallied afterwards, outside the engine's tracing.
        self._offered: list[Counter[str]] = []
        self._reached: list[Counter[str]] = []

    def __call__(self, w: World) -> None:
        self._offered.append(w.offered)
        self._entered.clear()
        earlier = sys.getprofile()
        if self._not_run:
            sys.setprofile(self._watch)
        try:
            self._harness(w)
        finally:
            sys.setprofile(earlier)
        self._reached.append(w.reached)
        for code in self._entered:
            self._not_run.remove(code)

    def _watch(self, frame: FrameType, event: str, _: object) -> None:
        if event == "call":
            for code in self._not_run:
                if frame.f_code is code and code not in self._entered:
                    self._entered.append(code)
                    if len(self._entered) == len(self._not_run):
                        sys.setprofile(None)

    def judge(self, outcome: Outcome) -> Outcome:
        if outcome.status not in ("confirmed", "tested"):
            return outcome
        reached = sum(self._reached, Counter[str]())
        wanted = dict.fromkeys([*self._cases, *(case for path in self._offered for case in path)])
        gaps = [f"never reached: {case}" for case in wanted if case not in reached]
        gaps += [f"never ran: {code.co_name}" for code in self._not_run]
        if gaps:
            outcome = replace(outcome, status="unknown", detail="; ".join(gaps))
        return replace(outcome, reached=dict(sorted(reached.items())))
