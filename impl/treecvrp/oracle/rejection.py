"""Explaining a rejected step: its numbers, the branch at hand, the steps enabled, and the harm."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations, islice, permutations, takewhile
from typing import NamedTuple

from treecvrp.decimals import plain
from treecvrp.instance import Instance
from treecvrp.oracle.harm import harm_of
from treecvrp_spec.instance import Amount
from treecvrp_spec.replay import Outcome, apply_step
from treecvrp_spec.replay.operations import OPERATIONS, PRECONDITIONS
from treecvrp_spec.replay.state import Tree, Vertex, demand, traffic_of_children
from treecvrp_spec.replay.text import Name, Record, Rejected, list_in, record_in, shown
from treecvrp_spec.replay.tours import TOUR_RULES, is_short, need_chain_level

# A rejection stays a few lines long, and quick, on any tree.
_CHILDREN, _LEVELS, _VERTICES, _OF_ONE_RULE = 8, 4, 30, 3


class Enabled(NamedTuple):
    rule: str
    operands: tuple[Name, ...]

    def __str__(self) -> str:
        return f"{self.rule}({', '.join(map(shown, self.operands))})"


@dataclass(frozen=True)
class Explanation:
    """The working tree just before a rejected step. docs/certificates.md describes each part."""

    numbers: str
    branch: str
    enabled: tuple[Enabled, ...]
    enabled_is_complete: bool
    breaks: str
    """"feasibility", "ratio", "rule" if it breaks neither, or "unknown"."""
    harm: str

    def rows(self) -> list[tuple[str, str]]:
        enabled = ", ".join(map(str, self.enabled))
        if not self.enabled_is_complete:
            enabled += ", ..." if enabled else "none among the vertices shown"
        return [
            ("numbers", self.numbers),
            ("branch", self.branch),
            ("enabled", enabled or "none"),
            ("harm", self.harm),
        ]

    def to_dict(self) -> dict[str, object]:
        enabled = [{"rule": rule, "operands": list(names)} for rule, names in self.enabled]
        return vars(self) | {"enabled": enabled}


def records_in(lines: Iterable[str | bytes]) -> Iterator[Record]:
    return (record_in(line) for line in lines if line.strip())


def explain(instance: Instance, lines: Iterable[str | bytes], fault: Outcome) -> Explanation | None:
    """None unless the bad line, which `fault` names, is a step or the closing line."""
    lines, tree = iter(lines), Tree(instance)
    accepted = records_in(islice(lines, (fault.line or 1) - 1))
    if next(accepted, None) is None:
        return None
    for record in accepted:
        if record["rule"] == "end":
            return None
        apply_step(tree, record, instance)
    rest = records_in(lines)
    try:
        step = next(rest, {})
    except Rejected:
        return None
    if (rule := step.get("rule")) not in ("end", *OPERATIONS, *TOUR_RULES):
        return None
    scene = _Scene(instance, tree, str(rule), _known_operands(tree, step))
    numbers, branch, (enabled, complete) = scene.numbers(), scene.branch(), scene.enabled()
    harm = harm_of(instance, tree, fault.cost, step, rest)
    return Explanation(numbers, branch, enabled, complete, *harm)


def _known_operands(tree: Tree, step: Record) -> list[Vertex]:
    found = []
    with suppress(Rejected):
        for name in list_in(step, "operands")[:_CHILDREN]:
            with suppress(Rejected):
                found.append(tree.find(name))
    return list(dict.fromkeys(found))


def _holds(precondition: Callable[..., object], *arguments: object) -> bool:
    try:
        precondition(*arguments)
    except Rejected:
        return False
    return True


class _Scene:
    """`site` is the vertex among whose children the step failed."""

    def __init__(self, instance: Instance, tree: Tree, rule: str, operands: list[Vertex]) -> None:
        self.instance, self.tree, self.rule, self.operands = instance, tree, rule, operands
        self.site = operands[0].parent if operands else tree.depot
        self.level = self.site if rule == "short_chain" and operands else None
        if rule in ("root_chain", "sibling_chains"):
            self.level = next(filter(None, map(self._bad_level, operands)), None)
        if self.level is not None and self.level.children:
            self.site = self.level

    def _bad_level(self, top: Vertex) -> Vertex | None:
        """The highest vertex that keeps this branch from being a long chain."""
        with suppress(Rejected):
            while (below := need_chain_level(self.tree, top)) is not None and not is_short(top):
                top = below
            if below is None:
                return None
        return top

    def _length(self, units: int) -> str:
        return plain(self.instance.user_length(units))

    def _amount(self, units: Amount) -> str:
        return plain(self.instance.user_amount(units))

    def _load(self, units: Amount) -> str:
        return f"d = {self._amount(units)}, f = {self.tree.loads(units)}"

    def _facts(self, v: Vertex) -> str:
        facts = f"{shown(v.name)} has stem {self._length(v.length)}, {self._load(demand(v))}"
        if v.children and v.own:
            facts += f", {self._amount(v.own)} of d its own"
        if v.children and self.rule in ("splice", "unzip"):
            facts += f", children: {len(v.children)}, their f summed: {traffic_of_children(v)}"
        return facts

    def numbers(self) -> str:
        operands, level = self.operands, self.level
        facts = [f"Q = {self._amount(self.tree.capacity)}", *map(self._facts, operands)]
        if len(operands) > 1:
            stems = self._length(sum(v.length for v in operands))
            facts.append(f"together stems {stems}, {self._load(sum(map(demand, operands)))}")
        if operands:
            facts.append(f"a = {self._length(operands[0].parent.depth)}")
        else:
            facts.append(f"demand left {self._amount(demand(self.tree.depot))}")
        if level is not None:
            facts.append(
                f"the level at {shown(level.name)} is {self._length(level.depth)} from the depot, "
                f"with {self._load(demand(level))}"
            )
            facts += [self._facts(v) for v in self._children(level) if v not in operands]
        return "; ".join(facts)

    def _children(self, top: Vertex) -> list[Vertex]:
        """As many as are shown, the operands among them, in an order that is easy to search."""
        chosen = dict.fromkeys(v for v in self.operands if v in top.children)
        for child in takewhile(lambda _: len(chosen) < _CHILDREN, top.children):
            chosen[child] = None
        index = self.instance.index
        return sorted(chosen, key=lambda v: (index.get(str(v.name), len(index)), str(v.name)))

    def branch(self) -> str:
        """In the notation of the errata, with names. The upper levels are shown first."""
        opened: dict[Vertex, list[Vertex]] = {}
        found = [(self.site, 0)]
        for v, level in found:
            if v.children and level < _LEVELS and len(found) < _VERTICES:
                opened[v] = self._children(v)
                found += [(child, level + 1) for child in opened[v]]
        text: dict[Vertex, str] = {}
        for v, _ in reversed(found):
            inside = self._amount(v.own) if v.own or not v.children else ""
            if v.children:
                parts = [text[child] for child in opened.get(v, ())]
                if len(parts) < len(v.children):
                    hidden = demand(v) - v.own - sum(map(demand, opened.get(v, ())))
                    parts.append(
                        f"...{len(v.children) - len(parts)} with d = {self._amount(hidden)}"
                    )
                inside += f"[{', '.join(parts)}]"
            text[v] = f"{shown(v.name)}({self._length(v.length)}:{inside})"
        return text[self.site]

    def enabled(self) -> tuple[tuple[Enabled, ...], bool]:
        """By the checker's own preconditions, at the site and its children; and if that is all."""
        children = self._children(self.site)
        steps: list[Enabled] = []
        complete = len(children) == len(self.site.children)
        for rule, (count, _) in (OPERATIONS | TOUR_RULES).items():
            choices = list((permutations if rule == "slide" else combinations)(children, count))
            if count == 1 and (rule == "hang" or self.site is not self.tree.depot):
                choices.append((self.site,))
            found = list(islice((c for c in choices if self._allows(rule, c)), _OF_ONE_RULE + 1))
            complete &= len(found) <= _OF_ONE_RULE
            steps += [Enabled(rule, tuple(v.name for v in c)) for c in found[:_OF_ONE_RULE]]
        return tuple(steps), complete

    def _allows(self, rule: str, operands: tuple[Vertex, ...]) -> bool:
        if rule == "condense" and not operands[0].children:
            return False  # it is accepted, but changes nothing
        if rule in OPERATIONS:
            return _holds(PRECONDITIONS[rule], self.tree, *operands)
        return _holds(TOUR_RULES[rule][1], self.tree, list(operands))
