"""The transitions of the four methods, for any numbers, and their whole runs on small trees."""

from collections.abc import Callable, Iterator
from functools import partial
from unittest import mock

from treecvrp.earlier import chains, pairs
from treecvrp.earlier.run import EarlierRun
from treecvrp.heuristics import unsplit_itp
from treecvrp.heuristics.itp import best_offset
from treecvrp.heuristics.unsplit_itp import Vehicle
from treecvrp.instance import Instance
from treecvrp.methods import Method, method_named
from treecvrp.ratios import ratio_of
from treecvrp.schedules import sweep
from treecvrp.schedules.provenance import routes_of
from treecvrp.steps import STEPS, Step, earlier
from treecvrp.testing.promise import Promise
from treecvrp.testing.strategies import instances
from treecvrp_proofs.contracted import failed_precondition
from treecvrp_proofs.engines.sampled import SampledWorld
from treecvrp_proofs.obligation import Obligation
from treecvrp_proofs.obligations.earlier.steps import any_three_chain, linear_ratio
from treecvrp_proofs.shapes import (
    IN_TURN,
    any_capacity,
    leaf_with,
    light_leaf,
    long_chain,
    turn_origins,
)
from treecvrp_proofs.wiring import replayed, same_forest
from treecvrp_proofs.world import World, holds
from treecvrp_spec.checker import judge
from treecvrp_spec.instance import depths, subtree_sums, traffic
from treecvrp_spec.remainders import what_remains
from treecvrp_spec.safety import can_slide, can_unite, clients_of
from treecvrp_spec.statements import why_unsafe
from treecvrp_spec.structure import are_light_leaves
from treecvrp_spec.tree import Leaf, total_demand
from treecvrp_spec.unsplittable import are_over_half_full, is_unsplit, serve_leaves_whole

METHODS = {
    "two-leaf": method_named("two-leaf"),
    "three-chain": method_named("three-chain"),
    "bundles": method_named("bundles", unsplittable=True),
    "unsplit-itp": method_named("itp", unsplittable=True),
}
_FRESH = 5000
_OUR_STEPS = {
    step.__name__: step for step in (earlier.two_leaves, earlier.three_chain, earlier.dispatch)
}


def meet(w: World, split: bool, function: Callable[..., tuple[Leaf, ...]] = pairs.meet) -> None:
    turn_origins(w)
    q, depth = any_capacity(w), w.integer()
    w.expect_traffic([1, 2, 0])
    pair, run = (light_leaf(w, q), light_leaf(w, q)), EarlierRun(q, _FRESH, record=True)
    with linear_ratio(w, "two-leaf"):
        left = function(run, *pair, depth, split)
    holds(len(left) <= 1 and are_light_leaves(left, q), "at most one leaf is left, with 0 < d < Q")
    assert run.steps is not None
    with mock.patch.dict(STEPS, _OUR_STEPS):
        by_steps = replayed(pair, run.steps, depth, q)
    holds(same_forest(by_steps, left), "the tree changes through the steps only")
    for step in run.steps:
        w.reached[step.rule] += 1
        if not split and step.tour_set is not None:
            holds(serve_leaves_whole(step.tour_set.tours), earlier.WHOLE)
            holds(are_over_half_full(step.tour_set.tours, q), earlier.HALF_FULL)


def finds_three_chains(w: World) -> None:
    q, above, length = any_capacity(w), w.integer(), w.integer()
    w.expect_traffic([1, 2, 3, 4])
    chain = long_chain(w, 2, above + length, q)
    leaves = tuple(light_leaf(w, q) for _ in range(w.case("leaves in the pile", [0, 1, 2])))
    w.assume(not any(can_slide(chain, leaf, q) for leaf in leaves))
    w.assume(not (len(leaves) == 2 and can_unite(leaves[0], leaves[1], q)))
    level = chains.three_chain_in((leaves, chain), q)
    w.reached["no 3-chain" if level is None else "a 3-chain"] += 1
    if level is None:
        run = EarlierRun(q, _FRESH)
        handed = sweep.hand_up(run, (leaves, chain), w.name(), length, 0, above + length)
        holds(all(traffic(node.demand, q) <= 2 for node in handed), "only 2-chains are handed up")
    else:
        fact = failed_precondition(earlier.three_chain, level, above + length, q)
        holds(fact is None and same_forest(level, (chain, *leaves)), "the step may take the pile")


def _break_up(w: World) -> None:
    level, depth, q = any_three_chain(w)
    run = EarlierRun(q, _FRESH, record=True)
    with linear_ratio(w, "three-chain"):
        nodes = chains.break_up(run, level, depth)
    assert run.steps is not None
    served, *others = run.steps
    holds(served.arguments[0] is level and served.arguments[1:] == (depth, q), "the true a and Q")
    holds(all(step.tour_set is None for step in others), "there is one tour set")
    fact = why_unsafe(what_remains(level, served.result.left, q), nodes, q)
    holds(fact is None, fact or "")
    are_leaves = all(isinstance(node, Leaf) and node.demand > 0 for node in nodes)
    holds(are_leaves and len(nodes) <= 3, "at most three leaves with demand are left")


def board(w: World, function: Callable[..., Vehicle] = unsplit_itp.board) -> None:
    q = any_capacity(w)
    w.expect_traffic([1, 2, 0])
    room, size = w.integer(1, q), w.case("leaves aboard", [0, 1])
    aboard = tuple(leaf_with(w, w.integer(1, q - room), w.integer()) for _ in range(size))
    client, run = leaf_with(w, w.integer(1, q), w.integer(), "own"), EarlierRun(q, _FRESH)
    after = function(run, Vehicle(aboard, room), client)
    holds(after.room > 0 and total_demand(after.aboard) + after.room <= q, "the invariant holds")
    tours = [tour for tour_set in run.tour_sets for tour in tour_set.tours]
    sent = [leaf for tour in tours for leaf, _ in tour.stops]
    holds(serve_leaves_whole(tours), earlier.WHOLE)
    kept = sorted(clients_of([*sent, *after.aboard])) == sorted(clients_of([*aboard, client]))
    kept &= total_demand([*sent, *after.aboard]) == total_demand([*aboard, client])
    holds(kept and len(after.aboard) <= 1, "each client is in one vehicle")
    if client.demand < room:
        holds(not tours and after.room == room - client.demand, "no vehicle leaves before a cut")
    else:
        holds(not after.aboard and after.room == room + q - client.demand, "cuts are Q apart")
        holds(len(tours) <= (2 if client.demand > room else 1), "only a cut client rides alone")
    w.reached[f"{len(tours)} sent"] += 1


def _small_instance(w: World, capacities: tuple[int, ...]) -> Instance:
    shapes = [(0, 0, 0), (0, 0, 2), (0, 1, 0), (0, 1, 1), (0, 1, 2)]
    parent, q = w.case("parents", shapes), w.case("Q =", capacities)
    demand = (w.integer(0, 1), *(w.integer(0, q) for _ in parent))
    return Instance(("0", "1", "2", "3"), (-1, *parent), (0, 4, 1, 2), demand, q)


def offsets(w: World, choose: Callable[..., int] = best_offset) -> None:
    """An offset's price counts the cuts in each run of demand, as `unsplit-itp.average` does."""
    instance = _small_instance(w, (2, 3))
    q, below, depth = instance.capacity, subtree_sums(instance, instance.demand), depths(instance)
    prices = []
    for offset in range(q):
        price = 0
        for v, own in enumerate(instance.demand):
            start = sum(instance.demand[:v])
            in_run, in_client = (
                sum((start + i) % q == offset for i in range(1, d)) for d in (below[v], own)
            )
            price += 2 * (instance.length[v] * ((below[v] > 0) + in_run) + depth[v] * in_client)
        run = EarlierRun(q, len(instance.ids), contracts=False)
        unsplit_itp.cut_whole(run, instance, offset)
        holds(judge(instance, routes_of(run.tour_sets)).cost <= price, "the price covers the tours")
        prices.append(price)
    holds(prices[choose(instance, unsplittable=True)] == min(prices), "the least price is chosen")


def _is_at_its_depth(step: Step, depth: list[int]) -> None:
    """A step's contracts take a on trust. But only merging changes a leaf's distance."""
    placed = [(node, step.named_arguments().get("depth", 0)) for node in step.before]
    for node, above in placed:
        if not isinstance(node, Leaf):
            placed.extend((child, above + node.length) for child in node.children)
        elif not isinstance(node.clients, tuple):
            holds(above + node.length == depth[node.clients], "a is the true depth")


def _keeps_its_guarantee(w: World, method: Method, instance: Instance) -> None:
    """Judged afresh from the routes, whatever contracts the method carries."""
    run, depth = EarlierRun(instance.capacity, len(instance.ids), record=True), depths(instance)
    with mock.patch.object(EarlierRun, "on", return_value=run):
        solution = method.function(instance)
    holds(solution.routes == routes_of(run.tour_sets), "the routes are those of the recorded run")
    with mock.patch.dict(STEPS, _OUR_STEPS):
        for step in run.steps or ():
            if step.tour_set is not None:
                _is_at_its_depth(step, depth)
    cost, least, faults = judge(instance, solution.routes)
    holds(not faults, "the tours meet every demand within capacity")
    holds(not method.unsplittable or is_unsplit(solution.routes), "no demand is split")
    holds(ratio_of(method.guarantee).admits(cost, least, instance.capacity), "the ratio holds")
    w.reached.update(solution.step_counts)
    w.ratio = solution.ratio


def _small_trees(w: World, method: Method) -> None:
    _keeps_its_guarantee(w, method, _small_instance(w, (1, 2, 3)))


def _small_chains(w: World) -> None:
    """No tree of 4 vertices has a 3-chain."""
    parent, length = (-1, 0, 1, 2, 2, 2, 1, 1), (0, w.case("a =", (1, 9)), 1, 6, 5, 4, 3, 2)
    demand = (0, 0, 0, *(w.integer(2, 4) for _ in range(5)))
    instance = Instance(tuple("01234567"), parent, length, demand, 5)
    _keeps_its_guarantee(w, METHODS["three-chain"], instance)


def _sampled(w: World, method: Method) -> None:
    assert isinstance(w, SampledWorld)
    instance = Promise(unsplittable=method.unsplittable).posed(w.data.draw(instances()))
    _keeps_its_guarantee(w, method, instance)


def obligations() -> Iterator[Obligation]:
    for claim, step in (("two-leaf", "two_leaves"), ("bundles", "dispatch")):
        yield Obligation(
            f"{claim}.meet",
            "crosshair",
            f"any two leaves with 0 < d < Q, and the stand-in for any ratio; {IN_TURN}",
            partial(meet, split=claim == "two-leaf"),
            cases=("unite", "peel", step),
            calls=(pairs.meet,),
        )
    yield Obligation(
        "three-chain.pile",
        "crosshair",
        "any pile of the sweep with a 2-chain: it is a 3-chain, or hands up no longer chain",
        finds_three_chains,
        cases=("a 3-chain", "no 3-chain"),
        calls=(chains.three_chain_in,),
    )
    yield Obligation(
        "three-chain.break-up",
        "crosshair",
        "any 3-chain, in one order and mix of origins, with the stand-in for the ratio",
        _break_up,
        calls=(chains.break_up,),
    )
    yield Obligation(
        "unsplit-itp.board",
        "crosshair",
        "any vehicle that has the invariant, and any client with 0 < d <= Q",
        board,
        cases=("0 sent", "1 sent", "2 sent"),
        calls=(unsplit_itp.board,),
    )
    small = "every tree of 4 vertices, with lengths 4, 1 and 2, d <= Q, and d <= 1 at the depot"
    yield Obligation(
        "unsplit-itp.offsets",
        "exhaustive",
        f"{small}; Q = 2 or 3, and every offset",
        offsets,
        calls=(best_offset, unsplit_itp.cut_whole),
    )
    yield Obligation(
        "three-chain.small-chains",
        "exhaustive",
        "one tree in the shape of a 3-chain, at two depths, with Q = 5 and each d from 2 to 4",
        _small_chains,
        cases=("three_chain",),
    )
    for claim, method in METHODS.items():
        harness = partial(_small_trees, method=method)
        yield Obligation(f"{claim}.small-trees", "exhaustive", f"{small}; Q <= 3", harness)
        yield Obligation(
            f"{claim}.sampled",
            "hypothesis",
            "random, hub and chain trees, steered towards a high ratio",
            partial(_sampled, method=method),
        )
