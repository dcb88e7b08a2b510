"""Plausible wrong versions of each step, and of the loops. The audit must catch every one."""

from collections.abc import Callable, Iterator
from typing import Any

from treecvrp.schedules import sweep
from treecvrp.schedules.run import Progress, Run
from treecvrp.steps import chains, lemmas, operations
from treecvrp.steps.lemmas import one_tour_each
from treecvrp.steps.working import branch_over
from treecvrp_proofs import printed
from treecvrp_spec.instance import DEPOT, Instance, depths, traffic
from treecvrp_spec.structure import Level, levels
from treecvrp_spec.toursets import Tour, TourSet
from treecvrp_spec.tree import Branch, Leaf, Node, bound, leaves_of


def _peel_rounding_up(leaf: Leaf, depth: int, capacity: int) -> TourSet:
    loads = traffic(leaf.demand, capacity)
    return TourSet((Tour(loads, ((leaf, capacity),)),), 2 * loads * (depth + leaf.length), ())


def _cascade_at_its_bound(chain: Branch, depth: int, capacity: int) -> TourSet:
    cost = bound((chain,), capacity) + 2 * depth * traffic(chain.demand, capacity)
    return chains.cascade(chain, depth, capacity)._replace(cost=cost)


WRONG_STEPS: dict[str, tuple[str, Callable[..., Any]]] = {
    "hang": ("hangs at most one load", lambda n, v, d, q: Leaf(n, 0, min(d, q), v)),
    "prune": ("keeps the edge, with a token demand", lambda v, q: (v._replace(demand=1),)),
    "splice": ("forgets the upper edge", lambda b, q: b.children[0]),
    "peel": ("rounds the number of loads up", _peel_rounding_up),
    "condense": (
        "keeps only the stem's length",
        lambda b, q: Leaf(b.name, b.length, b.demand, leaves_of((b,))),
    ),
    "unzip": ("does not copy the stem", lambda b, q: b.children),
    "group": ("gives the new edge length 1", lambda n, leaves, q: branch_over(n, 1, leaves, q)),
    "unite": (
        "keeps only the longer edge",
        lambda x, y, q: Leaf(x.name, max(x.length, y.length), x.demand + y.demand, (x, y)),
    ),
    "slide": ("leaves the caches stale", lambda h, g, q: h._replace(children=(*h.children, g))),
    "three_leaves_near": (
        "serves only two of the leaves",
        lambda leaves, a, q: one_tour_each(leaves[:2], a)._replace(left=leaves[2:]),
    ),
    "three_leaves_far": ("is the printed rule", printed.far_case),
    "short_chain": (
        "serves only the longer leaf",
        lambda level, a, q: one_tour_each(level[1:2], a)._replace(left=level[2:]),
    ),
    "root_branch": (
        "counts the way out only",
        lambda leaf, q: one_tour_each((leaf,), 0)._replace(cost=leaf.length),
    ),
    "cascade": ("counts e_i^2 once", _cascade_at_its_bound),
    "root_chain": (
        "drops the last vehicle",
        lambda c, q: (whole := chains.cascade(c, 0, q))._replace(tours=whole.tours[:-1]),
    ),
    "sibling_chains": ("serves one chain only", lambda cs, a, q: chains.cascade(cs[0], a, q)),
}


def far_case_by_name(leaves: tuple[Leaf, ...], depth: int, capacity: int) -> TourSet:
    tours, cost, (rest, other) = lemmas.three_leaves_far(leaves, depth, capacity)
    return TourSet(tours, cost, (rest._replace(clients=rest.name), other))


def flattening_unite(left: Leaf, right: Leaf, capacity: int) -> Leaf:
    parts = left.clients if isinstance(left.clients, tuple) else (left,)
    return operations.unite(left, right, capacity)._replace(clients=(*parts, right))


def unranked_levels(chain: Node, depth: int) -> Iterator[tuple[Level, int]]:
    """`levels`, but with the two leaves of each level as they stand."""
    for (inner, _, _), at in levels(chain, depth):
        assert isinstance(chain, Branch)
        first, second = leaves_of([child for child in chain.children if child is not inner])
        yield Level(inner, first, second), at
        chain = inner


def sweep_blind_to_chains(run: Run, instance: Instance, progress: Progress) -> None:
    parent, depth = instance.parent, depths(instance)
    piles = [sweep.EMPTY] * len(parent)
    for v in reversed(range(len(parent))):
        pile, demand = piles[v], instance.demand[v]
        if demand > 0 and (v == DEPOT or pile[0]):
            own = run.hang(next(run.names), v, demand, run.capacity)
            pile, demand = sweep.absorb(run, pile, (own,), depth[v]), 0
        if v == DEPOT:
            sweep.finish(run, pile)
        else:
            nodes = sweep.hand_up(run, pile, v, instance.length[v], demand, depth[v])
            piles[parent[v]] = sweep.absorb(run, piles[parent[v]], nodes, depth[parent[v]])


def forgetful_absorb(run: Run, pile: sweep.Pile, nodes: tuple[Node, ...], depth: int) -> sweep.Pile:
    while nodes:
        pile, again = sweep.admit(run, pile, nodes[0], depth)
        nodes = again[:1] + nodes[1:]
    return pile


def run_without_large_sets(*arguments: Any, **options: Any) -> Run:
    run = Run(*arguments, **options)
    root_chain = run.root_chain

    def lossy(chain: Branch, capacity: int) -> TourSet:
        result = root_chain(chain, capacity)
        if len(result.tours) > 20:
            run.tour_sets.pop()
        return result

    vars(run)["root_chain"] = lossy
    return run
