"""Each rule in words, and its contracts evaluated on one step, with the numbers they compare."""

import functools
import inspect
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from treecvrp.contracts import postconditions, preconditions
from treecvrp.reports.picture import Words
from treecvrp.steps import STEPS, Step, facts
from treecvrp_spec.instance import traffic
from treecvrp_spec.toursets import guaranteed_drop, load, tours_cost
from treecvrp_spec.tree import Branch, Forest, bound, total_demand, walk

PLACES = {
    "hang": "Section 2.1, Lower Bound: a standing assumption",
    "prune": "Section 2.1, Lower Bound: a standing assumption",
    "splice": "Section 2.1, Lower Bound: a standing assumption",
    "peel": "Section 2.1, Lower Bound: a standing assumption",
    "condense": "Section 2.2, Safe Operations: Condense",
    "unzip": "Section 2.2, Safe Operations: Unzip",
    "group": "Section 2.2, Safe Operations: Group, extended to a sum of exactly 2Q",
    "unite": "Section 2.2, Safe Operations: Unite",
    "slide": "Section 2.2, Safe Operations: Slide, with the repaired condition",
    "three_leaves_near": "Section 4, lem:trident, first case",
    "three_leaves_far": "Section 4, lem:trident, second case, repaired",
    "short_chain": "Section 4, lem:short_pchain",
    "cascade": "Section 5.1, Cascades",
    "sibling_chains": "Section 5.2, lem:sibling_pchain",
    "root_chain": "Section 5.2, lem:root_pchain",
    "root_branch": "Section 3.1, lem:root",
}


def summary(rule: str) -> str:
    """The first paragraph of the step's docstring, less its citation."""
    paragraph = (inspect.getdoc(STEPS[rule]) or "").split("\n\n")[0]
    return " ".join(paragraph.split()).split(" (")[0].rstrip(".") + "."


class Check(NamedTuple):
    kind: str
    fact: str
    numbers: str
    holds: bool


class _Numbers:
    """The quantities behind the facts. Whether a fact holds is for its contract to say."""

    def __init__(self, step: Step, words: Words) -> None:
        self.step, self.before, self.after = step, step.before, step.after
        self.length, self.amount = words.length, words.amount
        self.capacity, self.depth = words.instance.capacity, step.named_arguments().get("depth", 0)
        self.q = f"Q = {self.amount(self.capacity)}"

    def _demands(self, forest: Forest) -> str:
        return " + ".join(self.amount(node.demand) for node in forest)

    def _flow(self, demand: int) -> int:
        return traffic(demand, self.capacity)

    def demand(self) -> str:
        return f"d = {self.amount(total_demand(self.before or self.after))}, {self.q}"

    def demands(self) -> str:
        return f"d = {', '.join(self.amount(node.demand) for node in self.before)}; {self.q}"

    def summed(self) -> str:
        return f"{self._demands(self.before)} = {self.amount(total_demand(self.before))}, {self.q}"

    def stem(self) -> str:
        demand = self.before[0].demand
        return f"ceil({self.amount(demand)} / {self.amount(self.capacity)}) = {self._flow(demand)}"

    def traffics(self) -> str:
        flows = [str(self._flow(node.demand)) for node in self.after]
        parts = " + ".join(flows if len(flows) <= 8 else [*flows[:8], "..."])
        return f"{self._flow(self.before[0].demand)} = {parts}"

    def room(self) -> str:
        joint = self._flow(total_demand(self.before))
        both = f"ceil(({self._demands(self.before)}) / {self.amount(self.capacity)}) = {joint}"
        return f"{self.stem()} and {both}"

    def distances(self) -> str:
        lengths = [node.length for node in self.before]
        total = f"{' + '.join(map(self.length, lengths))} = {self.length(sum(lengths))}"
        return f"a = {self.length(self.depth)}; {total}"

    def top_edges(self) -> str:
        first, second = (self.length(node.length) for node in self.before)
        return f"l(e^1) = {first}, l(e^2) = {second}, a = {self.length(self.depth)}"

    def chains(self) -> str:
        sizes = " and ".join(str(self._flow(node.demand)) for node in self.before)
        return f"p = {sizes}, a = {self.length(self.depth)}"

    def bounds(self) -> str:
        before, after = (self.length(bound(f, self.capacity)) for f in (self.before, self.after))
        return f"LB of the branches: {before} before, {after} after"

    def kept(self) -> str:
        hung = self.step.rule == "hang"
        before = self.step.named_arguments()["demand"] if hung else total_demand(self.before)
        return f"{self.amount(before)} before, {self.amount(total_demand(self.after))} after"

    def visits(self) -> str:
        before, after = (2 * sum(n.length for n in walk(f)) for f in (self.before, self.after))
        return f"visiting all of them: {self.length(before)} before, {self.length(after)} after"

    def loads(self) -> str:
        heaviest = max(load(tour.stops) for tour in self.step.result.tours)
        return f"heaviest load {self.amount(heaviest)}, {self.q}"

    def delivered(self) -> str:
        served = sum(vehicles * load(stops) for vehicles, stops in self.step.result.tours)
        before, left = total_demand(self.before), total_demand(self.after)
        return f"{self.amount(before)} - {self.amount(served)} = {self.amount(left)}"

    def left(self) -> str:
        return f"{self.amount(total_demand(self.after))} left"

    def cost(self) -> str:
        walked = tours_cost(self.before, self.step.result.tours, self.depth)
        return f"stated {self.length(self.step.result.cost)}, walked {self.length(walked)}"

    def progress(self) -> str:
        return f"{len(self.before)} before, {len(self.after)} after"

    def _drop(self) -> int:
        return guaranteed_drop(self.before, self.after, self.depth, self.capacity)

    def exact(self) -> str:
        return f"{self.length(self.step.result.cost)} = {self.length(self._drop())}"

    def _four_thirds(self, allowance: int) -> str:
        cost, length = self.step.result.cost, self.length
        return (
            f"3 * {length(cost)} = {length(3 * cost)} <= "
            f"{length(4 * allowance)} = 4 * {length(allowance)}"
        )

    def ratio(self) -> str:
        return self._four_thirds(self._drop())

    def budget(self) -> str:
        credit = (2 * self._flow(self.before[0].demand) - 1) * self.depth
        return self._four_thirds(bound(self.before, self.capacity) + credit)


NUMBERS: dict[str, Callable[[_Numbers], str]] = {
    "the vertex has demand": _Numbers.demand,
    "the leaf has no demand": _Numbers.demand,
    "the leaf holds a full load": _Numbers.demand,
    "the stem has traffic 1": _Numbers.stem,
    "the stem's traffic is the sum of its children's": _Numbers.traffics,
    "three leaves hold more than 1.5Q and at most 2Q": _Numbers.summed,
    "the two leaves have demand and fit in one vehicle": _Numbers.summed,
    "the guest adds no traffic to the host's stem": _Numbers.room,
    "each leaf has 0 < d < Q": _Numbers.demands,
    "three leaves hold more than 2Q": _Numbers.summed,
    "a <= w1 + w2 + w3": _Numbers.distances,
    "a > w1 + w2 + w3": _Numbers.distances,
    "it is the top of a p-chain": _Numbers.summed,
    "l(e^1) >= l(e^2)": _Numbers.top_edges,
    "p >= 3 and l(e^2) >= a": _Numbers.top_edges,
    "the branch is a long p-chain": _Numbers.chains,
    "both branches are long chains": _Numbers.chains,
    "no full load is left": _Numbers.left,
    "cost = drop in LB": _Numbers.exact,
    "3 * cost <= 4 * (LB of the chain + (2p - 1) * a)": _Numbers.budget,
    facts.KEEPS_LB: _Numbers.bounds,
    facts.KEEPS_DEMAND: _Numbers.kept,
    facts.KEEPS_FEASIBILITY: _Numbers.visits,
    facts.CAPACITY: _Numbers.loads,
    facts.DELIVERS: _Numbers.delivered,
    facts.TRUE_COST: _Numbers.cost,
    facts.PROGRESS: _Numbers.progress,
    facts.RESOLVES: _Numbers.left,
    facts.RATIO: _Numbers.ratio,
}


@functools.cache
def _contracts(rule: str) -> list[tuple[str, Any, list[str]]]:
    return [
        (kind, contract, list(inspect.signature(contract.condition).parameters))
        for kind, listed in (("requires", preconditions), ("ensures", postconditions))
        for contract in listed(STEPS[rule])
    ]


def checks(step: Step, words: Words) -> Iterator[Check]:
    """The step's contracts, evaluated afresh, and then those of each cascade within it."""
    values, numbers = step.named_arguments() | {"result": step.result}, _Numbers(step, words)
    for kind, contract, names in _contracts(step.rule):
        holds = contract.condition(**{name: values[name] for name in names})
        show = NUMBERS.get(contract.description)
        yield Check(kind, contract.description, show(numbers) if show else "", bool(holds))
    if step.rule in ("root_chain", "sibling_chains"):
        for i, chain in enumerate(step.before, 1):
            assert isinstance(chain, Branch)
            arguments = (chain, numbers.depth, numbers.capacity)
            for check in checks(Step("cascade", arguments, STEPS["cascade"](*arguments)), words):
                yield check._replace(kind=f"cascade {i} {check.kind}")
