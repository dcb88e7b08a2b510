"""What a rejected step does if it is made regardless. This explains a verdict and changes none."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from treecvrp.decimals import plain
from treecvrp.instance import Instance
from treecvrp_spec.instance import Amount, lower_bound, within_four_thirds
from treecvrp_spec.replay.operations import EFFECTS, OPERATIONS, need_leaves
from treecvrp_spec.replay.state import Tree, Vertex, demand, set_demand, subtree, walk_length
from treecvrp_spec.replay.text import Record, Rejected, list_in, need, number_in, shown
from treecvrp_spec.replay.tours import TOUR_RULES


class Harm(NamedTuple):
    kind: str
    """"feasibility", "ratio", "rule" if it breaks neither, or "unknown"."""
    words: str


class _Infeasible(Exception):
    pass


def harm_of(
    instance: Instance, tree: Tree, cost: int, step: Record, rest: Iterable[Record]
) -> Harm:
    """`tree` and `cost` are as before the step, and `rest` follows it. The tree is used up."""
    run = _ForcedRun(instance, tree, cost)
    try:
        kind, words = run.judge(step)
    except _Infeasible as why:
        return Harm("feasibility", f"it breaks feasibility: {why}")
    except Rejected:
        return Harm("unknown", "it cannot be made at all, so its harm is unknown")
    if step["rule"] == "end":
        return Harm(kind, words)
    completed, ending = run.follow(rest)
    if run.left and not completed:
        # Demand that the tours leave behind harms only if no later tour comes for it.
        if lost := [v for v in run.left if v in run.unserved]:
            at = shown(lost[0].name)
            return Harm("feasibility", f"it breaks feasibility: it leaves demand at {at} for good")
        if kind == "rule":
            kind, words = "unknown", "it breaks feasibility unless later tours serve what it leaves"
    return Harm(kind, words + ending)


class _ForcedRun:
    """Steps without their preconditions. `Rejected` means that one has no meaning."""

    def __init__(self, instance: Instance, tree: Tree, cost: int) -> None:
        self.instance, self.tree, self.cost = instance, tree, cost
        self.left: list[Vertex] = []  # what the rejected step should have served, and did not
        self.unserved: set[Vertex] = set()  # at the closing line

    def _length(self, units: Amount) -> str:
        return plain(self.instance.user_length(units))

    def _amount(self, units: Amount) -> str:
        return plain(self.instance.user_amount(units))

    def judge(self, step: Record) -> tuple[str, str]:
        """Make the step, and compare the whole working tree before and after."""
        tree, cost = self.tree, self.cost
        if step["rule"] == "end":
            return "rule", f"it only departs from a rule: {self.end()}"
        before, held = tree.bound(subtree(tree.depot)), demand(tree.depot)
        operands = self.make(step)
        after = tree.bound(subtree(tree.depot))
        if step["rule"] in OPERATIONS:
            if after > before:
                rise = f"from {self._length(before)} to {self._length(after)}"
                return "ratio", f"it breaks the ratio: the working tree's LB rises {rise}"
            return "rule", "it only departs from a rule: no demand is lost, and LB does not rise"
        served = held - demand(tree.depot)
        # These two rules may leave demand, once they have taken what they promise.
        may_leave = {
            "peel": served > 0 and served % tree.capacity == 0,
            "three_leaves_far": any(demand(top) == 0 for top in operands),
        }
        if not may_leave.get(step["rule"]):
            self.left = [v for top in operands for v in subtree(top) if v.own]
        paid, drop = self.cost - cost, before - after
        sums = (
            f"cost {self._length(paid)} for a drop of {self._length(drop)} in the whole tree's LB"
        )
        if not within_four_thirds(paid, drop):
            return "ratio", f"it breaks the ratio: its tours {sums}"
        return "rule", f"it only departs from a rule: its tours are feasible, and {sums}"

    def follow(self, rest: Iterable[Record]) -> tuple[bool, str]:
        """Whether the later steps go on to serve all demand, and a clause on how they end."""
        regardless = "; taken to its end regardless,"
        try:
            for step in rest:
                if step.get("rule") == "end":
                    return True, f"{regardless} {self.end()}"
                self.make(step)
        except _Infeasible as why:
            return False, f"{regardless} the run is infeasible: {why}"
        except Rejected:
            return False, "; the rest of the run cannot be followed"
        return False, ""

    def make(self, step: Record) -> list[Vertex]:
        tree, rule = self.tree, step.get("rule")
        if not isinstance(rule, str) or not (rule in OPERATIONS or rule in TOUR_RULES):
            raise Rejected("the rule is unknown")
        operands = list(dict.fromkeys(map(tree.find, list_in(step, "operands"))))
        need(rule == "hang" or tree.depot not in operands, "the depot is not a branch")
        need(all(v.parent is operands[0].parent for v in operands), "they are not siblings")
        if rule in TOUR_RULES:
            for number, tour in enumerate(list_in(step, "tours"), 1):
                self._drive(number, tour)
            for operand in operands:
                if demand(operand) == 0:
                    tree.remove(operand)
            return operands
        count, _ = OPERATIONS[rule]
        need(len(operands) == count and "tours" not in step, "it is not of the rule's form")
        if rule == "unite":
            need_leaves(operands)
        held = demand(tree.depot)
        EFFECTS[rule](tree, step, *operands)
        if lost := held - demand(tree.depot):
            raise _Infeasible(f"a demand of {self._amount(lost)} is lost")
        return operands

    def _drive(self, number: int, tour: Record) -> None:
        tree, places = self.tree, self.instance.demand_places
        stops, amounts = [], defaultdict[Vertex, Amount](int)
        for delivery in list_in(tour, "deliveries"):
            amount = number_in(delivery, "amount", places)
            stops.append(tree.find(delivery.get("node")))
            amounts[stops[-1]] += amount
        count = number_in(tour, "count", 0) if "count" in tour else 1
        if not isinstance(count, int):
            raise _Infeasible(f"tour {number} is driven by part of a vehicle")
        if (load := sum(amounts.values())) > tree.capacity:
            raise _Infeasible(f"tour {number} carries {self._amount(load)}, more than Q")
        for stop, amount in amounts.items():
            if count * amount > stop.own:
                raise _Infeasible(
                    f"tour {number} brings {self._amount(count * amount)} to {shown(stop.name)}, "
                    f"which needs {self._amount(stop.own)}"
                )
            set_demand(stop, stop.own - count * amount)
        self.cost += count * walk_length(stops)

    def end(self) -> str:
        if unserved := demand(self.tree.depot):
            self.unserved = {v for v in subtree(self.tree.depot) if v.own}
            raise _Infeasible(f"a demand of {self._amount(unserved)} is never served")
        bound = lower_bound(self.instance)
        side = "within" if within_four_thirds(self.cost, bound) else "over"
        return (
            f"the run serves all demand at a working cost of {self._length(self.cost)}, "
            f"{side} 4/3 of LB {self._length(bound)}"
        )
