"""Wrong versions of these steps and schedules. Every one must be refuted."""

import inspect
from collections.abc import Iterator
from functools import partial
from itertools import islice
from unittest import mock

from treecvrp.earlier import chains, pairs
from treecvrp.earlier.run import EarlierRun
from treecvrp.heuristics import unsplit_itp
from treecvrp.heuristics.itp import best_offset
from treecvrp.heuristics.unsplit_itp import Vehicle
from treecvrp.steps import earlier
from treecvrp.steps.lemmas import one_tour_each
from treecvrp_proofs.contracted import under_contracts_of
from treecvrp_proofs.obligation import Method, Obligation
from treecvrp_proofs.obligations.earlier import ratios, schedules, steps
from treecvrp_proofs.world import Harness, World
from treecvrp_spec.structure import Level
from treecvrp_spec.toursets import TourSet
from treecvrp_spec.tree import Leaf


def _always_apart(pair: earlier.Pair, depth: int, capacity: int) -> TourSet:
    return one_tour_each(pair, depth)


def _without_the_last_plan(level: Level, depth: int, capacity: int) -> TourSet:
    plans = earlier.plans(level, depth, capacity)
    with mock.patch.multiple(earlier, plans=lambda *_: islice(plans, 3)):
        result: TourSet = inspect.unwrap(earlier.three_chain)(level, depth, capacity)
    return result


def _sends_the_first(pair: earlier.Pair, depth: int, capacity: int) -> TourSet:
    return one_tour_each(pair[:1], depth)._replace(left=pair[1:])


def _splitting_meet(
    run: EarlierRun, one: Leaf, other: Leaf, depth: int, split: bool
) -> tuple[Leaf, ...]:
    return pairs.meet(run, one, other, depth, split=True)


def _restarting_board(run: EarlierRun, vehicle: Vehicle, client: Leaf) -> Vehicle:
    after = unsplit_itp.board(run, vehicle, client)
    return after if after.aboard else Vehicle((), run.capacity)


def _blind_to_three_chains(w: World) -> None:
    with mock.patch.multiple(chains, three_chain_in=lambda *_: None):
        schedules.finds_three_chains(w)


def _faults() -> Iterator[tuple[str, Method, str, Harness]]:
    for claim, fault, body in (
        ("two-leaf", "always sends two vehicles", _always_apart),
        ("three-chain", "lacks plans J and T", _without_the_last_plan),
        ("bundles", "sends the first leaf, however light", _sends_the_first),
    ):
        bare = partial(steps.exercise_all, claim=claim, function=body)
        guarded = under_contracts_of(steps.HELD[claim].step, body)
        yield f"wrong-{claim}", "crosshair", f"a step that {fault}, with no contracts", bare
        sampled = partial(steps.exercise, claim=claim, function=guarded)
        yield f"wrong-{claim}-sampled", "hypothesis", f"a step that {fault}", sampled
    unbounded = under_contracts_of(
        earlier.two_leaves, inspect.unwrap(earlier.two_leaves), without=(earlier.ROOT_TWO,)
    )
    smaller = ratios.IRRATIONAL["three-chain"]._replace(within=lambda c, d: 20 * c <= 27 * d)
    # fmt: off
    yield ("missing-root-two", "hypothesis", "`two_leaves` without the contract on its ratio",
           partial(steps.decorators, claim="two-leaf", function=unbounded))
    yield ("smaller-ratio", "crosshair", "1.35 in place of (sqrt(41) - 1)/4",
           partial(ratios.has_the_facts, ratio=smaller))
    yield ("unseen-three-chain", "crosshair", "a pile in which no 3-chain is ever found",
           _blind_to_three_chains)
    yield ("third-full", "crosshair", "bundles that are only over a third full",
           partial(ratios.half_full_count, share=3))
    yield ("splitting-bundles", "crosshair", "bundles that meet as in two-leaf",
           partial(schedules.meet, split=False, function=_splitting_meet))
    yield ("moving-cuts", "crosshair", "a partition that counts Q afresh after each vehicle",
           partial(schedules.board, function=_restarting_board))
    yield ("splittable-offset", "exhaustive", "an offset that is blind to cuts inside clients",
           partial(schedules.offsets, choose=lambda instance, **_: best_offset(instance)))
    # fmt: on


def obligations() -> Iterator[Obligation]:
    for name, method, scope, harness in _faults():
        yield Obligation(f"canaries.{name}", method, scope, harness, "refuted")
