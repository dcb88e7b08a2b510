"""Writing a recorded run as a certificate, and replaying anyone's. See docs/certificates.md."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import treecvrp_spec.replay as checker
from treecvrp.decimals import Number, plain
from treecvrp.errors import InputError
from treecvrp.formats.json_text import dumps
from treecvrp.instance import Instance
from treecvrp.solution import Solution
from treecvrp.steps import Step
from treecvrp_spec.replay.text import FORMAT, fingerprint


@dataclass(frozen=True)
class Replay:
    """True exactly when valid. Lengths are in the user's units."""

    valid: bool
    message: str
    line: int | None
    """The first bad line, counting from 1."""
    steps: int
    cost: Number
    """Of the accepted steps, in the working tree. In the instance the tours cost no more."""
    lower_bound: Number

    def __bool__(self) -> bool:
        return self.valid

    def to_dict(self) -> dict[str, Any]:
        return dict(vars(self))


def replay(instance: Instance, lines: Iterable[str | bytes]) -> Replay:
    """Re-check a certificate, given as its lines. A malformed one is invalid, not an error."""
    steps, units, bound_units, fault, line = checker.replay(instance, lines)
    cost, bound = instance.user_length(units), instance.user_length(bound_units)
    message = fault or f"every step holds, and cost {plain(cost)} <= 4/3 of LB {plain(bound)}"
    return Replay(fault is None, message, line, steps, cost, bound)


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
