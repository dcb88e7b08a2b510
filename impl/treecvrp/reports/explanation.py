"""`explain`: a recorded run, step by step, as data and as text."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from treecvrp.citations import numbered
from treecvrp.errors import InputError
from treecvrp.instance import Instance
from treecvrp.reports.drawing import Drawing
from treecvrp.reports.picture import Picture, Words
from treecvrp.reports.rules import PLACES, Check, checks, summary
from treecvrp.reports.working_tree import WorkingTree
from treecvrp.schedules.becker import approximate
from treecvrp.solution import Solution
from treecvrp_spec.instance import Route

MAX_STEPS = 5000
"""The most steps that are shown unless a range is asked for."""


class Entry(NamedTuple):
    """A step's cost and the true fall of the working tree's LB, and both summed so far."""

    cost: int
    fall: int
    cost_so_far: int
    fall_so_far: int

    @property
    def excess(self) -> int:
        return self.cost - self.fall


@dataclass(frozen=True)
class Frame:
    """One step, ready to show. Steps and tours count from 1."""

    number: int
    rule: str
    site: str
    origin: int
    """The vertex of the instance at, or nearest to, which the step works."""
    before: Picture
    after: Picture
    checks: list[Check]
    tours: list[tuple[int, Route]]
    """With their deliveries at the user's own vertices."""
    entry: Entry


class Explanation:
    """A checked run of the algorithm. `steps` arguments are (first, last), both included."""

    def __init__(self, solution: Solution) -> None:
        assert solution.steps is not None
        self.solution, self.steps = solution, solution.steps
        self.words = Words(solution.instance)
        self.drawing = Drawing(solution.instance, solution)

    @cached_property
    def ledger(self) -> list[Entry]:
        tree, ledger, spent, fallen = WorkingTree(self.solution.instance), [], 0, 0
        for step in self.steps:
            cost, fall = 0 if step.tour_set is None else step.tour_set.cost, tree.apply(step)
            spent, fallen = spent + cost, fallen + fall
            ledger.append(Entry(cost, fall, spent, fallen))
        return ledger

    def chosen(self, steps: tuple[int, int] | None = None) -> Collection[int]:
        """The numbers of the steps to show. A long run keeps those with the most excess."""
        total = len(self.steps)
        if steps is None:
            ranked = sorted(range(total), key=lambda i: -max(self.ledger[i].excess, 0))
            return {i + 1 for i in ranked[:MAX_STEPS]}
        first, last = steps
        if not 1 <= first <= min(last, total):
            raise InputError(f"there are no steps {first}-{last}: the run has {total} steps")
        return range(first, min(last, total) + 1)

    def frames(self, steps: tuple[int, int] | None = None) -> Iterator[Frame]:
        chosen, tree, taken = self.chosen(steps), WorkingTree(self.solution.instance), 0
        for number, step in enumerate(self.steps[: max(chosen, default=0)], 1):
            tours = list(enumerate(step.tour_set.tours if step.tour_set else (), taken + 1))
            taken += len(tours)
            if number not in chosen:
                tree.apply(step)
                continue
            site = tree.site(step)
            before = tree.picture("Before", site, step.before, tours)
            tree.apply(step)
            yield Frame(
                number,
                step.rule,
                tree.label(site),
                tree.origin(site),
                before,
                tree.picture("After", site, step.after),
                list(checks(step, self.words)),
                [(n, self.solution.routes[n - 1]) for n, _ in tours],
                self.ledger[number - 1],
            )

    def account(self, entry: Entry) -> str:
        cost, fall, spent, fallen = map(self.words.length, entry)
        return f"Cost {cost}, LB falls by {fall}. So far: cost {spent}, LB down by {fallen}."

    def closing(self) -> str:
        """How the working tree's total relates to the solution's."""
        spent, cost = sum(entry.cost for entry in self.ledger), self.solution.verdict.cost
        return (
            f"The tours cost {self.words.length(spent)} in the working tree "
            f"and {self.words.length(int(cost))} in the tree as given."
        )

    def omission(self, steps: tuple[int, int] | None = None) -> str:
        """Says so if some steps are not shown."""
        shown, total = len(self.chosen(steps)), len(self.steps)
        if shown == total:
            return ""
        which = "" if steps else ": those that cost most beyond the fall in LB, then the earliest"
        return f"Showing {shown:,} of {total:,} steps{which}. Choose others with --steps."

    def text(self, steps: tuple[int, int] | None = None) -> str:
        lines = [self.drawing.title, *self.drawing.notes]
        lines += filter(None, [self.omission(steps)])
        for frame in self.frames(steps):
            rule = frame.rule.replace("_", " ")
            lines += ["", f"Step {frame.number} of {len(self.steps)}: {rule}, at {frame.site}"]
            lines += [f"  {summary(frame.rule)}", f"  {numbered(PLACES[frame.rule])}"]
            for picture in (frame.before, frame.after):
                lines += [f"  {picture.title}", *(f"    {line}" for line in picture.outline())]
            for kind, fact, numbers, holds in frame.checks:
                verdict = "holds" if holds else "FAILS"
                lines.append(f"  {verdict}  {kind}: {fact}" + f"  [{numbers}]" * bool(numbers))
            lines += [f"  {self.words.tour(*tour)}" for tour in frame.tours]
            lines.append(f"  {self.account(frame.entry)}")
        return "\n".join([*lines, "", self.closing(), ""])

    def to_dict(self, steps: tuple[int, int] | None = None) -> dict[str, Any]:
        """The solution document, and under `run` the steps. `tours` there are tour numbers."""
        length = self.solution.instance.user_length
        run = [
            {
                "step": frame.number,
                "rule": frame.rule,
                "place": PLACES[frame.rule],
                "at": frame.site,
                "contracts": [check._asdict() for check in frame.checks],
                "tours": [number for number, _ in frame.tours],
                **{name: length(units) for name, units in frame.entry._asdict().items()},
            }
            for frame in self.frames(steps)
        ]
        return self.solution.to_dict() | {"run_length": len(self.steps), "run": run}

    def __repr__(self) -> str:
        return f"<Explanation: {len(self.steps):,} steps. {self.drawing.title}>"


def explain(instance: Instance, schedule: str = "sweep") -> Explanation:
    """Solve with every contract on, and keep the run. `page.html` turns it into a web page."""
    return Explanation(approximate(instance, schedule, contracts=True, record=True))
