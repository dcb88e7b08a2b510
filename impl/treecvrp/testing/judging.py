"""One run of a solver under test, and the verdict on its answer."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, cast

from treecvrp.checking import check, claimed_routes
from treecvrp.decimals import Number
from treecvrp.errors import InputError
from treecvrp.instance import Instance
from treecvrp.solution import Solution
from treecvrp.testing.promise import THEOREM_1, Promise
from treecvrp_spec.instance import Route

Routes = Sequence[Route]


class Failure(NamedTuple):
    """What a solver did wrong. The kind is `check`'s, or one such as "crash"."""

    kind: str
    message: str


@dataclass(frozen=True)
class Answer:
    """A well-formed solution, with the checker's figures in the user's units."""

    instance: Instance = field(repr=False)
    document: Mapping[str, Any] = field(repr=False)
    cost: Number
    lower_bound: Number

    @cached_property
    def routes(self) -> Routes:
        """Less any stop at an unknown vertex, and any tour with a bad count."""
        routes = [
            (int(count), [stop for stop in stops if isinstance(stop[0], int)])
            for count, stops in claimed_routes(self.instance, self.document)
            if count >= 1 and count % 1 == 0
        ]
        return cast(Routes, routes)  # an amount may be a Fraction, which serves as well

    @property
    def ratio(self) -> Fraction:
        return Fraction(self.cost) / Fraction(self.lower_bound) if self.lower_bound else Fraction(1)


@dataclass(frozen=True)
class Trial:
    """Without a failure, there is an answer. The bytes are what a program wrote, if anything."""

    failure: Failure | None = None
    answer: Answer | None = None
    output: bytes = b""
    errors: bytes = b""
    certificate: bytes = b""
    seconds: float = 0
    """Measured only where no time-out stops the solver."""


Judge = Callable[[Instance], Trial]
"""Runs the solver under test on one instance."""


def judge_answer(
    instance: Instance,
    answer: Solution | Mapping[str, Any],
    feasible_only: bool,
    promise: Promise = THEOREM_1,
) -> Trial:
    """By properties alone: any feasible tours within the bound will do."""
    document = answer.to_dict() if isinstance(answer, Solution) else answer
    try:
        report = check(instance, document, ratio=promise.ratio, unsplittable=promise.unsplittable)
    except InputError as error:
        return Trial(Failure("malformed", str(error)))
    failures = (
        Failure(problem.kind, problem.message)
        for problem in report.problems
        if not (feasible_only and problem.kind == "over-bound")
    )
    judged = Answer(instance, document, report.cost, report.lower_bound)
    return Trial(next(failures, None), judged)
