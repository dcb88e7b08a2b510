"""Base and step of each induction that carries a result to trees of any size."""

import inspect
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, cast

from treecvrp.steps import chains
from treecvrp.steps.chains import Climb, climb_level, start_climb
from treecvrp.steps.working import branch_over, lengthen
from treecvrp_proofs.obligation import Obligation
from treecvrp_proofs.sealed import hold_caller_to
from treecvrp_proofs.shapes import (
    IN_TURN,
    any_capacity,
    any_leaf,
    any_node,
    any_subtree,
    leaf_with,
    level_over,
    long_chain,
    mix_origins,
    sealed_chain,
    turn_orders,
    turn_origins,
)
from treecvrp_proofs.world import Harness, World, holds
from treecvrp_spec import safety
from treecvrp_spec.instance import traffic, within_four_thirds
from treecvrp_spec.structure import Level, label
from treecvrp_spec.toursets import (
    Tour,
    TourSet,
    full_loads,
    guaranteed_drop,
    is_approximate,
    load,
    resolves,
    respects_capacity,
    tours_cost,
    within_cascade_budget,
)
from treecvrp_spec.tree import Branch, Forest, Leaf, bound, slack, total_demand


def _traffic_by_comparison(w: World) -> None:
    q, k = any_capacity(w), w.integer()
    demand = w.integer((k - 1) * q + 1, k * q)
    holds(traffic(demand, q) == k, "(k - 1)Q < d <= kQ gives traffic k")


def _full_loads(w: World) -> None:
    q, served = any_capacity(w), w.integer()
    loads = full_loads(served, q)
    holds(loads * q <= served < (loads + 1) * q, "full_loads is floor(s / Q)")


def _drop_per_edge(w: World) -> None:
    q, served, other = any_capacity(w), w.integer(), w.integer()
    fall = traffic(other + served, q) - traffic(other, q)
    holds(fall >= full_loads(served, q), "an edge above loses at least floor(s / Q) traffic")


def _drop_one_edge_up(w: World) -> None:
    q, stem, depth = any_capacity(w), w.integer(), w.integer()
    before, after, other = (any_subtree(w)._replace(length=0) for _ in range(3))
    w.assume(after.demand <= before.demand)
    upper = [(branch_over(0, stem, (part, other), q),) for part in (before, after)]
    here = guaranteed_drop((before,), (after,), depth + stem, q)
    holds(here <= guaranteed_drop(upper[0], upper[1], depth, q), "the drop grows towards the root")
    at_root = guaranteed_drop((before,), (after,), 0, q)
    holds(at_root == bound((before, other), q) - bound((after, other), q), "at the root it is true")


def _sum(w: World) -> None:
    start, now, then, spent, cost = (w.integer() for _ in range(5))
    holds(within_four_thirds(0, start - start), "no tours, no drop")
    w.assume(within_four_thirds(spent, start - now) and within_four_thirds(cost, now - then))
    holds(within_four_thirds(spent + cost, start - then), "the drops telescope")


def _unzip_one_more(w: World) -> None:
    mix_origins(w)
    q, stem = any_capacity(w), w.integer()
    child = any_node(w)
    lifted = lengthen(child, stem)
    share = 2 * stem * traffic(child.demand, q)
    holds(bound((lifted,), q) == bound((child,), q) + share, "it takes its share of the stem's LB")
    holds(safety.same_subtree(child, lifted), "its subtree is intact")
    holds(lifted.length == child.length + stem, "it pays for the stem")


def _slide_any_children(w: World) -> None:
    q = any_capacity(w)
    # Slide reads the host's children only through two sums, and one subtree can have any sums.
    x, y = any_subtree(w), any_subtree(w)
    both = branch_over(0, 0, (x, y), q)
    holds(bound((both,), q) == bound((x,), q) + bound((y,), q), "a subtree can stand for both")
    holds(total_demand((both,)) == x.demand + y.demand, "with their demand")


def _condense_one_more(w: World) -> None:
    q = any_capacity(w)
    node = any_node(w)
    w.assume(node.demand > 0 and traffic(node.demand + w.integer(), q) == 1)
    below = node.below if isinstance(node, Branch) else 0
    holds(bound((node,), q) == 2 * node.length + below, "each edge adds twice its length to LB")


def _three_clients(w: World) -> tuple[Leaf, ...]:
    return tuple(any_leaf(w, origin="hung") for _ in range(3))


def _no_dearer_before(w: World, before: Forest, after: Forest) -> None:
    visited = [client for client in safety.clients_of(before) if w.pick([True, False])]
    cheaper = safety.visit_cost(before, visited) <= safety.visit_cost(after, visited)
    holds(cheaper, "the clients cost no more to visit before than after")


def _merging(w: World) -> None:
    x, y, z = _three_clients(w)
    before = (branch_over(1, w.integer(), (x, y), 1), z)
    leaf = Leaf(2, w.integer(), total_demand(before), (x, y, z))
    w.assume(safety.pays_for_every_edge(before, leaf))
    _no_dearer_before(w, before, (leaf,))


def _lifting(w: World) -> None:
    branch = branch_over(1, w.integer(), _three_clients(w), 1)
    after = [child._replace(length=w.integer()) for child in branch.children]
    w.assume(safety.each_pays_for_stem(branch, after))
    _no_dearer_before(w, (branch,), after)


def _lowering(w: World) -> None:
    x, y, z = _three_clients(w)
    host, new = branch_over(1, w.integer(), (x, y), 1), branch_over(1, w.integer(), (x, y, z), 1)
    w.assume(safety.only_moves_down(host.length, (x, y, z), new))
    _no_dearer_before(
        w, (host, z) if w.case("as in", ["slide", "group"]) == "slide" else (x, y, z), (new,)
    )


def _climbed(chain: Branch, climb: Climb, depth: int, q: int) -> bool:
    """The cascade's invariant above the top level of `chain`."""
    budget = within_cascade_budget(chain, TourSet((), climb.cost, ()), depth, q)
    carries_the_rest = load(climb.stops) == q - slack(chain, q)
    return budget and carries_the_rest and respects_capacity([Tour(1, climb.stops)], q)


def _climb_one_level(old: Climb, level: Level, seen: Forest, top: int, q: int) -> Climb:
    """Run the real kernel on a level at depth `top`; `seen` is what its tours may touch."""
    full, new = climb_level(old, level, top, q)
    _, first, second = level
    holds(load(full.stops) == q and respects_capacity([full], q), "the vehicle goes home full")
    holds(full.stops[:-1] == old.stops and full.stops[-1][0] is second, "it adds a stop at v_i^2")
    (one, all_of_first), (two, rest) = new.stops
    holds(one is first and two is second, "the next vehicle stops at v_i^1 and v_i^2 only")
    cleared = all_of_first == first.demand and full.stops[-1][1] + rest == second.demand
    holds(cleared, "the level is cleared")
    added = tours_cost(seen, [full, Tour(1, new.stops)], top)
    added -= tours_cost(seen, [Tour(1, old.stops)], top)
    holds(new.cost == old.cost + added, "the running cost is the length of the tours")
    return new


def _cascade_base(w: World) -> None:
    turn_orders(w)
    q, depth = any_capacity(w), w.integer()
    w.expect_traffic([1, 2])
    chain = long_chain(w, 2, depth, q)
    level, top = label(chain.children), depth + chain.length
    assert level is not None
    start = start_climb(level, top)
    holds(start.stops == ((level.inner, level.inner.demand),), "v_1^0 is emptied")
    holds(start.cost == tours_cost(level, [Tour(1, start.stops)], top), "the cost starts true")
    holds(_climbed(chain, _climb_one_level(start, level, level, top, q), depth, q), "the invariant")


def _cascade_step(w: World) -> None:
    turn_origins(w)
    q, depth, stem, p = any_capacity(w), w.integer(), w.integer(), w.integer(2)
    w.expect_traffic([1, p, p + 1])
    top = depth + stem
    inner = sealed_chain(w, p, top, q, w.integer())
    below = tuple(leaf_with(w, w.integer(1), w.integer()) for _ in range(2))
    old = Climb(((below[0], w.integer(1)), (below[1], w.integer(1))), w.integer())
    w.assume(_climbed(inner, old, top, q))
    level = level_over(w, inner, top, q)
    new = _climb_one_level(old, level, (inner._replace(children=below), *level[1:]), top, q)
    holds(_climbed(branch_over(0, stem, tuple(level), q), new, depth, q), "the invariant")


def _from_cascades(w: World, siblings: bool) -> None:
    """The real lemma, with the cascade replaced by any result that meets the cascade's contract."""
    q, depth = any_capacity(w), w.integer() if siblings else 0
    ps = [w.integer(2) for _ in range(1 + siblings)]
    before = tuple(sealed_chain(w, p, depth, q, w.integer()) for p in ps)
    for p, chain in zip(ps, before, strict=True):
        w.expect_traffic([p])  # one at a time: comparing p with p' is needless, and nonlinear
        holds(traffic(chain.demand, q) == p, "a p-chain has traffic p")
    w.expect_traffic([sum(ps), sum(ps) + 1])
    costs: list[int] = []

    def cascade(chain: Branch, at: int, capacity: int) -> TourSet:
        hold_caller_to(chains.cascade, chain, at, capacity)
        holds(chain is before[len(costs)], "the cascade is given each chain as it stands")
        holds(at == depth and capacity == q, "the cascade is told the true depth and Q")
        result = TourSet(cast(Any, (chain.name,)), w.integer(), ())
        w.assume(within_cascade_budget(chain, result, depth, q))
        costs.append(result.cost)
        return result

    lemma = chains.sibling_chains if siblings else chains.root_chain
    arguments = (before, depth, q) if siblings else (before[0], q)
    hold_caller_to(lemma, *arguments)
    result = inspect.unwrap(lemma)(*arguments, cascade)
    holds(result.tours == tuple(chain.name for chain in before), "the tours are the cascades'")
    holds(result.cost == sum(costs) and resolves(result), "so are the cost and what is left")
    holds(is_approximate(before, result, depth, q), "3 * cost <= 4 * drop in LB")


_CALLS: dict[str, tuple[Callable[..., Any], ...]] = {
    "traffic.full-loads": (full_loads,),
    "drop.per-edge": (traffic, full_loads),
    "unzip.one-more-child": (lengthen,),
    "slide.any-children": (),
    "condense.one-more-edge": (),
    "cascade.base": (start_climb, climb_level),
    "cascade.step": (climb_level,),
}


def obligations() -> Iterator[Obligation]:
    three = "one shape with three unmerged leaves and any lengths; every subset of the leaves"
    by_contract = "any p; a stub runs the cascade's preconditions and keeps to its budget"
    table: list[tuple[str, str, Harness]] = [
        (
            "traffic.by-comparison",
            "all d and Q > 0, with k >= 0",
            _traffic_by_comparison,
        ),
        ("traffic.full-loads", "all s >= 0 and Q > 0", _full_loads),
        ("drop.per-edge", "any edge above, carrying any other demand", _drop_per_edge),
        ("drop.one-edge-up", "base and step over the path to the root", _drop_one_edge_up),
        ("sum.one-more-set", "base and step over any number of tour sets", _sum),
        (
            "unzip.one-more-child",
            "step: what any one more child adds",
            _unzip_one_more,
        ),
        ("slide.any-children", "step: two arbitrary children sum as one", _slide_any_children),
        ("condense.one-more-edge", "step: any edge in a pruned 1-branch", _condense_one_more),
        ("feasibility.merging", three, _merging),
        ("feasibility.lifting", three, _lifting),
        ("feasibility.lowering", three, _lowering),
        ("cascade.base", f"base: every 2-chain, in every order; {IN_TURN}", _cascade_base),
        (
            "cascade.step",
            f"step: any long level, any p; {IN_TURN}",
            _cascade_step,
        ),
        ("root-chain.any-length", by_contract, partial(_from_cascades, siblings=False)),
        ("sibling-chains.any-length", by_contract, partial(_from_cascades, siblings=True)),
    ]
    for name, scope, harness in table:
        yield Obligation(name, "crosshair", scope, harness, calls=_CALLS.get(name))
