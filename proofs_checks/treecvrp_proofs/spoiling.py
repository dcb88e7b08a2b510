"""A step keeps its decorators: each must refuse a result, or operands, that are only just wrong."""

from collections.abc import Callable, Iterator
from typing import Any

from treecvrp.contracts import postconditions
from treecvrp.steps import Step, facts
from treecvrp.steps.working import branch_over
from treecvrp_proofs.contracted import accepts, failed_precondition, named
from treecvrp_proofs.promises import PROMISES, place
from treecvrp_proofs.sealed import visible_children, visible_nodes
from treecvrp_proofs.world import World, holds
from treecvrp_spec.instance import traffic
from treecvrp_spec.structure import Level
from treecvrp_spec.toursets import TourSet, guaranteed_drop, load
from treecvrp_spec.tree import Branch, Leaf, Node, bound, leaves_of

ON_CHAINS = ("cascade", "root_chain", "sibling_chains")


def _spoiled_tours(w: World, step: Step) -> dict[str, TourSet]:
    good: TourSet = step.result
    (depth, q), at = place(step), w.integer(0, len(good.tours) - 1)
    tour, leaf = good.tours[at], leaves_of(step.before)[0]

    def with_more(extra: int) -> TourSet:
        *stops, (last, amount) = tour.stops
        fuller = tour._replace(stops=(*stops, (last, amount + extra)))
        return good._replace(tours=(*good.tours[:at], fuller, *good.tours[at + 1 :]))

    def over(budget: int) -> TourSet:
        return good._replace(cost=4 * budget // 3 + 1)

    off_by_one, credit = w.pick([1, -1]), (2 * traffic(step.before[0].demand, q) - 1) * depth
    return {
        facts.CAPACITY: with_more(q + 1 - load(tour.stops)),
        facts.DELIVERS: with_more(off_by_one),
        facts.TRUE_COST: good._replace(cost=good.cost + off_by_one),
        facts.EXACT: good._replace(cost=good.cost + off_by_one),
        facts.RATIO: over(guaranteed_drop(step.before, good.left, depth, q)),
        facts.BUDGET: over(bound(step.before, q) + credit),
        facts.PATTERN: good._replace(tours=(*good.tours, tour)),
        facts.PROGRESS: good._replace(left=(leaf,) * len(step.before)),
        facts.RESOLVES: good._replace(left=(leaf,)),
        facts.NO_FULL_LOAD: good._replace(left=(leaf._replace(demand=q),)),
    }


def _spoiled_tree(w: World, step: Step) -> dict[str, Any]:
    nodes, q = step.after or (Leaf(0, 0, 0, 0),), place(step)[1]
    at = w.integer(0, len(nodes) - 1)
    node = nodes[at]

    def changed(**fields: Any) -> Any:
        new = node._replace(**fields)
        return new if step.result is node else (*nodes[:at], new, *nodes[at + 1 :])

    spoiled = {
        facts.KEEPS_LB: changed(length=node.length + 1, demand=node.demand or q),
        facts.KEEPS_DEMAND: changed(demand=node.demand + 1),
        facts.KEEPS_FEASIBILITY: changed(length=node.length - 1),
    }
    if isinstance(node, Branch):
        spoiled[facts.CACHE_OUT] = changed(below=node.below + 1)
    return spoiled


def _swapped(value: Any, old: Node, new: Node, q: int) -> Any:
    """The value with one node exchanged, and the caches above that node brought up to date."""
    if value is old:
        return new
    if isinstance(value, Leaf | Branch):
        children = tuple(_swapped(child, old, new, q) for child in visible_children(value))
        return branch_over(value.name, value.length, children, q) if children else value
    if isinstance(value, tuple):
        parts = tuple(_swapped(part, old, new, q) for part in value)
        return Level(*parts) if isinstance(value, Level) else parts
    return value


def _spoiled_operands(w: World, step: Step) -> Iterator[tuple[str, tuple[Any, ...]]]:
    values, q = step.named_arguments(), place(step)[1]
    yield "Q = 0", tuple((values | {"capacity": 0}).values())
    if "depth" in values:
        yield "a negative depth", tuple((values | {"depth": -1}).values())
    if not step.before:
        return
    nodes = visible_nodes(step.before)
    node = w.pick(nodes)
    yield "a negative length", _swapped(step.arguments, node, node._replace(length=-1), q)
    if inner := [node for node in nodes if isinstance(node, Branch) and visible_children(node)]:
        branch = w.pick(inner)
        stale = branch._replace(below=branch.below + 1)
        yield "a stale cache", _swapped(step.arguments, branch, stale, q)
    if step.rule == "sibling_chains":
        yield "one chain alone", (step.before[:1], *step.arguments[1:])
    named_apart = nodes if step.rule in ON_CHAINS else step.before
    if len(named_apart) > 1:
        one = w.pick(named_apart)
        other = w.pick([node for node in named_apart if node is not one])
        yield "a repeated name", _swapped(step.arguments, one, one._replace(name=other.name), q)


def _survives_a_repeated_name(w: World, function: Callable[..., Any], step: Step) -> None:
    """Wherever a name is reused, a precondition objects or the postconditions still hold."""
    nodes = visible_nodes(step.before)
    if len(nodes) > 1:
        one = w.pick(nodes)
        twin = one._replace(name=w.pick([node.name for node in nodes if node is not one]))
        arguments = _swapped(step.arguments, one, twin, place(step)[1])
        if failed_precondition(function, *arguments) is None:
            function(*arguments)


def check_decorators(
    w: World, rule: str, function: Callable[..., Any], arguments: tuple[Any, ...]
) -> None:
    step = Step(rule, arguments, function(*arguments))
    spoiled = _spoiled_tree(w, step) if step.tour_set is None else _spoiled_tours(w, step)
    attached = {contract.description: contract for contract in postconditions(function)}
    for fact in PROMISES[rule].ensures:
        holds(fact in attached, f"{rule} has an @ensure for: {fact}")
        values = named(function, arguments) | {"result": spoiled[fact]}
        holds(not accepts(attached[fact], values), f"{rule}'s @ensure can say no: {fact}")
    for fault, bad in _spoiled_operands(w, step):
        holds(failed_precondition(function, *bad) is not None, f"{rule} refuses {fault}")
    _survives_a_repeated_name(w, function, step)
