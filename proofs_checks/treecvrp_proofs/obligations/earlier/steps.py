"""Each step in `steps.earlier`: the real function, under its contracts, held to its statement."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple
from unittest import mock

from treecvrp.contracts import postconditions
from treecvrp.steps import earlier, facts
from treecvrp.steps.working import branch_over
from treecvrp_proofs.contracted import accepts, failed_precondition, named
from treecvrp_proofs.obligation import Obligation
from treecvrp_proofs.obligations.earlier.ratios import IRRATIONAL, Within, stand_in
from treecvrp_proofs.obligations.steps import precondition_obligation
from treecvrp_proofs.scene import Scene
from treecvrp_proofs.shapes import (
    EVERY_MIX,
    IN_TURN,
    adds_a_vehicle,
    any_capacity,
    any_leaf,
    leaf_with,
    long_chain,
    mix_origins,
    turn_orders,
)
from treecvrp_proofs.world import World, holds
from treecvrp_spec.ratios import within_root_two, within_three_chain_ratio
from treecvrp_spec.remainders import drop_of, why_not_within
from treecvrp_spec.statements import why_not_served
from treecvrp_spec.structure import Level, label
from treecvrp_spec.toursets import Tour, TourSet, load
from treecvrp_spec.tree import Branch, Forest, Leaf, leaves_of

Operands = tuple[Any, int, int]
"""The branches, a and Q."""

PLANS = tuple(f"plan {letter}" for letter in "ABCJT")


def _pair(w: World, sizes: tuple[int, ...] = (2,)) -> Operands:
    q = any_capacity(w, 4)
    w.expect_traffic([1, 2, 0, 3])
    leaves = tuple(any_leaf(w, (q // 3, q - 1)) for _ in range(w.case("leaves", sizes)))
    return leaves, w.integer(), q


def _do_not_fit(pair: Forest, _: int, q: int) -> bool:
    if len(pair) != 2:
        return False
    one, other = pair
    return (one.demand < q) & (other.demand < q) & (one.demand + other.demand > q)


def any_three_chain(w: World) -> Operands:
    q, depth = any_capacity(w, 12), w.integer()
    w.expect_traffic([1, 2, 3, 4])
    inner = long_chain(w, 2, depth, q)
    level = Level(inner, any_leaf(w), any_leaf(w))
    w.assume(adds_a_vehicle(level, q) & (level.first.length >= level.second.length))
    return level, depth, q


def _near_three_chain(w: World) -> Operands:
    q, depth = any_capacity(w), w.integer()
    w.expect_traffic([1, 2, 3, 4, 0, 5])

    def leaf(length: int) -> Leaf:
        return leaf_with(w, w.integer(0, q), length)

    below = w.case("below the top", ["a leaf", "two leaves", "three leaves", "a 3-chain"])
    inner: Leaf | Branch = leaf(0) if below != "a 3-chain" else long_chain(w, 3, depth, q)
    if below.endswith("leaves"):
        more = (leaf(0), leaf(0)) if below == "three leaves" else (leaf(0),)
        inner = branch_over(w.name(), w.integer(), (inner, *more), q)
    return Level(inner, leaf(w.integer()), leaf(w.integer())), depth, q


def _is_three_chain(level: Level, _: int, q: int) -> bool:
    lower = label(level.inner.children) if isinstance(level.inner, Branch) else None
    if lower is None or isinstance(lower.inner, Branch):
        return False
    ranked = level.first.length >= level.second.length
    return adds_a_vehicle(lower, q) & adds_a_vehicle(level, q) & ranked


_LENGTHS = (
    (0, 0, 6, 3, 0, 3, 0),
    (30000, 0, 20008, 20004, 20000, 20004, 20000),
    (26000, 0, 20008, 20004, 20000, 20004, 20000),
    (100000, 0, 62508, 62504, 62500, 74004, 74000),
)
"""a, l, w1, w2, w3, b and c to sample near: small, and in the thin regions of B, C, and J or T."""
_DEMANDS = ((51, 51, 51, 51, 51), (60, 55, 60, 85, 30))
"""Demands to sample near, at Q = 100: where the last plan is J, and where it is T."""


def _sampled_three_chain(w: World) -> Operands:
    q = any_capacity(w, 100)
    depth, stem, *lengths = (w.integer(likely=(x, x + 3)) for x in w.pick(_LENGTHS))
    demands = [w.integer(likely=(d * q // 100, d * q // 100 + 3)) for d in w.pick(_DEMANDS)]
    *lower, b, c = map(partial(leaf_with, w), demands, lengths)
    return Level(branch_over(w.name(), stem, tuple(lower), q), b, c), depth, q


def _is_within(operands: Operands, result: TourSet, within: Within) -> None:
    before, depth, q = operands
    fact = why_not_within(before, result, depth, q, within)
    holds(fact is None, fact or "")
    holds(len(result.left) < len(leaves_of(before)), earlier.EMPTIES)


def _two_leaves(
    w: World, operands: Operands, result: TourSet, within: Within = within_root_two
) -> None:
    _is_within(operands, result, within)
    w.reached[f"{len(result.tours)} sent"] += 1


def _three_chain(
    w: World, operands: Operands, result: TourSet, within: Within = within_three_chain_ratio
) -> None:
    _is_within(operands, result, within)
    stops = [[leaf.name for leaf, _ in tour.stops] for tour in result.tours]
    if len(stops) == 2:
        plan = "J" if operands[0].first.name in stops[1] else "B"
    else:
        plan = "A" if len(stops) == 1 else "T" if len(stops[0]) == 1 else "C"
    w.reached[f"plan {plan}"] += 1


def _dispatch(w: World, operands: Operands, result: TourSet) -> None:
    before, depth, q = operands
    fact = why_not_served(before, result, depth, q)
    holds(fact is None, fact or "")
    holds(len(result.tours) == len(result.left) == 1, "one leaf is served and one is left")
    (vehicles, stops), (left,) = result.tours[0], result.left
    holds(vehicles == 1 and any(left is leaf for leaf in before), earlier.WHOLE)
    holds(2 * load(stops) > q, earlier.HALF_FULL)


class Held(NamedTuple):
    """A step, the hypothesis of its claim in plain arithmetic, its statement, and operands."""

    step: Callable[..., TourSet]
    hypothesis: Callable[..., bool]
    statement: Callable[..., None]
    ensures: tuple[str, ...]
    sampled: Callable[[World], Operands] = _pair
    wider: Callable[[World], Operands] = partial(_pair, sizes=(1, 2, 3))


_TOURS = (facts.CAPACITY, facts.DELIVERS, facts.TRUE_COST, earlier.EMPTIES)
HELD = {
    "two-leaf": Held(earlier.two_leaves, _do_not_fit, _two_leaves, (*_TOURS, earlier.ROOT_TWO)),
    "three-chain": Held(
        earlier.three_chain,
        _is_three_chain,
        _three_chain,
        (*_TOURS, earlier.THREE_CHAIN_RATIO),
        _sampled_three_chain,
        _near_three_chain,
    ),
    "bundles": Held(
        earlier.dispatch, _do_not_fit, _dispatch, (*_TOURS, earlier.WHOLE, earlier.HALF_FULL)
    ),
}


def _operands(w: World, held: Held) -> Operands:
    operands = held.sampled(w)
    w.assume(held.hypothesis(*operands))
    return operands


def _run(w: World, step: Callable[..., TourSet], operands: Operands) -> TourSet:
    w.scene = Scene(*operands)
    result: TourSet = w.scene.run(step, *operands)
    return result


def exercise(w: World, claim: str, function: Callable[..., TourSet] | None = None) -> None:
    """The step, or another function in its place, with the real test of its ratio."""
    mix_origins(w)
    held = HELD[claim]
    operands = _operands(w, held)
    held.statement(w, operands, _run(w, function or held.step, operands))


@contextmanager
def linear_ratio(w: World, claim: str) -> Iterator[Within]:
    """The stand-in, in the step and in its contracts."""
    ratio = IRRATIONAL[claim]
    name, within = ratio.within.__name__, stand_in(w, ratio)
    holds(getattr(earlier, name) is ratio.within, "the stand-in replaces the real test")
    with mock.patch.object(earlier, name, within):
        yield within


def exercise_all(w: World, claim: str, function: Callable[..., TourSet] | None = None) -> None:
    """For CrossHair: any operands, and the stand-in where the ratio is irrational."""
    held = HELD[claim]
    if claim not in IRRATIONAL:
        exercise(w, claim, function)
        return
    (turn_orders if claim == "three-chain" else mix_origins)(w)
    operands = any_three_chain(w) if claim == "three-chain" else _operands(w, held)
    with linear_ratio(w, claim) as within:
        held.statement(w, operands, _run(w, function or held.step, operands), within)


def _same_precondition(w: World, claim: str) -> None:
    held = HELD[claim]
    operands = held.wider(w)
    accepted = failed_precondition(held.step, *operands) is None
    w.reached["accepted" if accepted else "refused"] += 1
    holds(held.hypothesis(*operands) == accepted, "the preconditions equal the hypothesis")


def _spoiled(operands: Operands, good: TourSet) -> dict[str, TourSet]:
    before, depth, q = operands
    (leaf, amount), *stops = good.tours[0].stops

    def carrying(extra: int) -> TourSet:
        return good._replace(tours=(Tour(1, ((leaf, amount + extra), *stops)), *good.tours[1:]))

    drop, loaded = drop_of(before, good, depth, q), load(good.tours[0].stops)
    return {
        facts.CAPACITY: carrying(q + 1 - loaded),
        facts.DELIVERS: carrying(-1),
        facts.TRUE_COST: good._replace(cost=good.cost - 1),
        earlier.EMPTIES: good._replace(left=leaves_of(before)),
        earlier.ROOT_TWO: good._replace(cost=drop * 141422 // 100000 + 1),
        earlier.THREE_CHAIN_RATIO: good._replace(cost=drop * 135079 // 100000 + 1),
        earlier.WHOLE: carrying(-1),
        earlier.HALF_FULL: carrying(q // 2 - loaded),
    }


def decorators(w: World, claim: str, function: Callable[..., TourSet] | None = None) -> None:
    held = HELD[claim]
    step, operands = function or held.step, _operands(w, held)
    spoiled = _spoiled(operands, step(*operands))
    attached = {contract.description: contract for contract in postconditions(step)}
    for fact in held.ensures:
        holds(fact in attached, f"the step has an @ensure for: {fact}")
        values = named(step, operands) | {"result": spoiled[fact]}
        holds(not accepts(attached[fact], values), f"its @ensure can say no: {fact}")
    before, depth, q = operands
    first, last = leaves_of(before)[0], before[-1]

    def ending(new: Leaf) -> Any:
        return before._replace(second=new) if isinstance(before, Level) else (before[0], new)

    bad = {
        "a negative depth": (before, -1, q),
        "a negative length": (ending(last._replace(length=-1)), depth, q),
        "a repeated name": (ending(last._replace(name=first.name)), depth, q),
    }
    if isinstance(before, Level) and isinstance(inner := before.inner, Branch):
        bad["a stale cache"] = (
            before._replace(inner=inner._replace(below=inner.below + 1)),
            depth,
            q,
        )
    for fault, arguments in bad.items():
        holds(failed_precondition(step, *arguments) is not None, f"it refuses {fault}")


def obligations() -> Iterator[Obligation]:
    pair = f"any two leaves with d < Q and over Q in all; {EVERY_MIX}"
    chain = f"any 3-chain, its lower leaves in each order in turn; {IN_TURN}"
    linear = "; the test of the ratio is any that has the two facts in `ratio-facts`"
    near_chain = "two leaves with d <= Q beside a leaf, a vertex over 2 or 3, or a 3-chain"
    cases: tuple[str, ...]
    for claim, scope, among, cases in (
        ("two-leaf", pair + linear, "1 to 3 arbitrary leaves", ("1 sent", "2 sent")),
        ("three-chain", chain + linear, near_chain, PLANS),
        ("bundles", pair, "1 to 3 arbitrary leaves", ()),
    ):
        real, calls = partial(exercise, claim=claim), (HELD[claim].step,)
        symbolic = partial(exercise_all, claim=claim)
        small = "sampled numbers, and the real test of the ratio"
        yield Obligation(
            f"{claim}.contracts", "crosshair", scope, symbolic, cases=cases, calls=calls
        )
        yield Obligation(
            f"{claim}.contracts-sampled", "hypothesis", small, real, cases=cases, calls=calls
        )
        yield precondition_obligation(claim, among, partial(_same_precondition, claim=claim))
        yield Obligation(
            f"{claim}.decorators",
            "hypothesis",
            "each promise has an `@ensure` that refuses a spoiled result, and spoiled operands "
            "are refused; sampled numbers",
            partial(decorators, claim=claim),
            calls=calls,
        )
