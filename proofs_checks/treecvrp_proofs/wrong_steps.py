"""One plausible wrong version of each step. The audit must catch every one."""

from collections.abc import Callable
from typing import Any

from treecvrp.steps import chains
from treecvrp.steps.lemmas import one_tour_each
from treecvrp.steps.working import branch_over
from treecvrp_proofs import printed
from treecvrp_spec.instance import traffic
from treecvrp_spec.toursets import Tour, TourSet
from treecvrp_spec.tree import Branch, Leaf, bound, leaves_of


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
