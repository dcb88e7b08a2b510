"""Writing a recorded run as a certificate, and replaying anyone's. See docs/certificates.md."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import treecvrp_spec.replay as checker
from treecvrp.decimals import Number, plain
from treecvrp.errors import InputError
from treecvrp.formats.json_text import dumps
from treecvrp.instance import Instance
from treecvrp.oracle.confirmation import confirm_so_far, confirmed
from treecvrp.oracle.deliveries import mismatch
from treecvrp.oracle.pools import Move, move_of, routes_of
from treecvrp.oracle.rejection import Explanation, explain
from treecvrp.solution import Solution
from treecvrp.steps import Step
from treecvrp_spec.replay.text import FORMAT, Rejected, fingerprint, record_in


@dataclass(frozen=True)
class Replay:
    """True exactly when valid. Lengths are in the user's units."""

    valid: bool
    message: str
    """The reason and its explanation, on one line."""
    line: int | None
    """The first bad line, counting from 1."""
    steps: int
    cost: Number
    """Of the accepted steps, in the working tree. In depth-first order they cost no more."""
    lower_bound: Number
    reason: str = ""
    finished: bool = False
    """Whether every line holds, the closing line among them."""
    explanation: Explanation | None = None
    """Of a rejected step or closing line."""
    solution: Solution | None = field(default=None, compare=False, repr=False)
    """If valid and finished, the routes that the run stands for, as `judge` has confirmed them."""

    def __bool__(self) -> bool:
        return self.valid

    def to_dict(self) -> dict[str, Any]:
        facts = {key: value for key, value in vars(self).items() if key != "solution"}
        return facts | {"explanation": self.explanation and self.explanation.to_dict()}


def replay(
    instance: Instance,
    lines: Iterable[str | bytes],
    *,
    partial: bool = False,
    solution: Solution | Mapping[str, Any] | None = None,
) -> Replay:
    """Re-check a certificate, given as its lines. A malformed one is invalid, not an error.

    Each step is checked, and then the routes that the steps stand for. A `partial` certificate
    needs no closing line. A `solution` must be that of the certified steps; if it is malformed,
    InputError is raised.
    """
    lines, moves = list(lines), list[Move]()
    outcome = checker.replay(instance, lines, partial, lambda *step: moves.append(move_of(*step)))
    steps, units, bound_units, fault, line = outcome
    cost, bound = instance.user_length(units), instance.user_length(bound_units)
    if fault is not None:
        why = explain(instance, lines, outcome)
        parts = [f"{label.capitalize()}: {text}" for label, text in why.rows()] if why else []
        return Replay(
            False, ". ".join([fault, *parts]), line, steps, cost, bound, fault, False, why
        )

    filled = [number for number, text in enumerate(lines, 1) if text.strip()]
    # Not by `steps`, or a miscount in the first check could spare the closing line the second.
    line, last = filled[-1], record_in(lines[filled[-1] - 1])
    finished = not partial or (len(filled) > 1 and last.get("rule") == "end")
    routes = routes_of(instance, moves)
    try:
        if finished:
            certified = confirmed(instance, routes, last, units, bound_units)
            reason = f"every step holds, and cost {plain(cost)} <= 4/3 of LB {plain(bound)}"
        else:
            certified = None
            confirm_so_far(instance, routes, units)
            reason = f"every step so far holds, at cost {plain(cost)}; the run is unfinished"
    except Rejected as doubt:
        fault = f"line {line}: {doubt}"
        return Replay(False, fault, line, steps, cost, bound, fault)
    if solution is not None:
        document = solution.to_dict() if isinstance(solution, Solution) else solution
        fault = mismatch(instance, moves, units, document, finished)
        reason += (
            f"; but the solution is not the run's: {fault}"
            if fault
            else "; the solution is the run's"
        )
    valid = fault is None
    return Replay(
        valid,
        reason,
        None,
        steps,
        cost,
        bound,
        reason,
        finished,
        None,
        certified if valid else None,
    )


def certificate_lines(solution: Solution) -> Iterator[str]:
    """The certificate of a run made with `record=True`. Each line ends in a newline."""
    if solution.steps is None:
        raise InputError("a certificate needs a run of the 4/3 algorithm made with record=True")
    return (dumps(record) + "\n" for record in _records(solution, solution.steps))


def _records(solution: Solution, steps: Sequence[Step]) -> Iterator[dict[str, Any]]:
    instance = solution.instance
    yield {"format": FORMAT, "instance_sha256": fingerprint(instance)}
    for step in steps:
        yield _record(instance, step)
    cost = sum(step.tour_set.cost for step in steps if step.tour_set is not None)
    yield {
        "rule": "end",
        "steps": len(steps),
        "cost": instance.user_length(cost),
        "lower_bound": solution.lower_bound,
    }


def _record(instance: Instance, step: Step) -> dict[str, Any]:
    def name(vertex: int) -> str | int:
        # Ids are strings, so a new vertex's number can never clash with one.
        return instance.ids[vertex] if vertex < len(instance.ids) else vertex

    operands = [step.result.clients] if step.rule == "hang" else [n.name for n in step.before]
    record: dict[str, Any] = {"rule": step.rule, "operands": [name(v) for v in operands]}
    if step.rule in ("hang", "group"):
        record["new"] = step.result.name
    if (tour_set := step.tour_set) is not None:
        record["cost"] = instance.user_length(tour_set.cost)
        record["tours"] = [
            {
                "count": count,
                "deliveries": [
                    {"node": name(leaf.name), "amount": instance.user_amount(amount)}
                    for leaf, amount in stops
                ],
            }
            for count, stops in tour_set.tours
        ]
    return record
