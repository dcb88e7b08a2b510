"""Re-checking a certificate. Of the rest of treecvrp, this uses only the `Instance` record.

    text        lines, numbers, and the hash of an instance
    state       the working tree
    sums        its depths and subtree demands, kept quickly
    operations  the rules that rewrite it
    tours       the rules that take tours

docs/certificates.md defines the format.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from treecvrp_spec.instance import Instance
from treecvrp_spec.replay.operations import OPERATIONS, operate
from treecvrp_spec.replay.state import Tree, Vertex, subtree
from treecvrp_spec.replay.text import (
    FORMAT,
    Record,
    Rejected,
    decimal_text,
    fingerprint,
    list_in,
    need,
    number_in,
    record_in,
    shown,
)
from treecvrp_spec.replay.tours import TOUR_RULES, take_tours

_RULES = {**OPERATIONS, **TOUR_RULES}

Watch = Callable[[Record, list[Vertex]], None]
"""Is shown each step and its operands before the step is made, and must change neither."""


class Outcome(NamedTuple):
    """`steps` and `cost` cover the steps that were accepted. Without a `fault`, that is all."""

    steps: int
    cost: int
    lower_bound: int
    fault: str | None = None
    line: int | None = None


def apply_step(tree: Tree, step: Record, instance: Instance, watch: Watch | None = None) -> int:
    """Check a step of a known rule, make it, and return the cost of its tours."""
    rule, names = step["rule"], list_in(step, "operands")
    need(len(names) == _RULES[rule][0], f"the number of operands must be {_RULES[rule][0]}")
    operands = [tree.find(name) for name in names]
    need(len(set(operands)) == len(operands), "an operand is repeated")
    need(rule == "hang" or tree.depot not in operands, "the depot is not a branch")
    need(all(v.parent is operands[0].parent for v in operands), "the operands are not siblings")
    if watch:
        watch(step, operands)
    if rule in OPERATIONS:
        need("tours" not in step, "this rule takes no tours")
        operate(tree, step, operands)
        return 0
    return take_tours(tree, step, operands, instance)


def _need_claim(record: Record, key: str, truth: int, places: int) -> None:
    if number_in(record, key, places) != truth:
        raise Rejected(f'"{key}" is wrong: it is {decimal_text(truth, places)}')


def replay(
    instance: Instance,
    lines: Iterable[str | bytes],
    partial: bool = False,
    watch: Watch | None = None,
) -> Outcome:
    """Apply each step to a tree of our own, and stop at the first line that is not valid.

    A `partial` certificate may stop anywhere after its header. This checks the steps alone:
    `treecvrp.oracle.certificate.replay` goes on to have `judge` examine their routes.
    """
    tree, places = Tree(instance), instance.length_places
    bound = tree.bound(subtree(tree.depot))
    steps = cost = number = 0
    started = ended = False
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        where = f"line {number}"
        try:
            need(not ended, "there is more after the closing line")
            record = record_in(line)
            if not started:
                need(record.get("format") == FORMAT, f'the format is not "{FORMAT}"')
                need(
                    record.get("instance_sha256") == (ours := fingerprint(instance)),
                    f"the certificate is for another instance or capacity; this one is {ours}",
                )
                started = True
            elif (rule := record.get("rule")) == "end":
                for vertex in subtree(tree.depot):
                    need(vertex.own == 0, f"the run ends with demand at {shown(vertex.name)}")
                _need_claim(record, "steps", steps, 0)
                _need_claim(record, "cost", cost, places)
                _need_claim(record, "lower_bound", bound, places)
                need(3 * cost <= 4 * bound, "the run costs more than 4/3 of LB")
                ended = True
            else:
                need(isinstance(rule, str) and rule in _RULES, "the rule is missing or unknown")
                where += f", step {steps + 1} ({rule})"
                paid = apply_step(tree, record, instance, watch)
                if "cost" in record:
                    _need_claim(record, "cost", paid, places)
                steps, cost = steps + 1, cost + paid
        except Rejected as reason:
            return Outcome(steps, cost, bound, f"{where}: {reason}", number)
    if not (started if partial else ended):
        missing = "closing line" if started else "header"
        fault = f"line {number + 1}: the certificate is truncated: it has no {missing}"
        return Outcome(steps, cost, bound, fault, number + 1)
    return Outcome(steps, cost, bound)
