"""Theorem 1 for all trees: each real transition of the sweep keeps the pile's invariant.

A chain is any 2-chain, or one visible level over a sealed long chain of any length. Where two
chains meet, both are sealed whole. The two lemmas that open a whole chain are taken by their
contracts; every other step runs, under its contracts.
"""

from collections.abc import Callable, Iterator
from functools import partial

from treecvrp.schedules import sweep
from treecvrp.schedules.run import Run
from treecvrp.steps.working import branch_over
from treecvrp_proofs.obligation import Obligation
from treecvrp_proofs.shapes import (
    Sealed,
    any_capacity,
    any_long_chain,
    is_long,
    leaf_with,
    sealed_chain,
)
from treecvrp_proofs.world import World, holds
from treecvrp_spec.instance import traffic
from treecvrp_spec.safety import can_slide, can_unite
from treecvrp_spec.structure import are_light_leaves
from treecvrp_spec.toursets import TourSet, guaranteed_drop
from treecvrp_spec.tree import Branch, Forest, Leaf, Node, bound, total_demand

_CHAINS = {"no-chain": "no chain", "2-chain": "a 2-chain", "p-chain": "a p-chain, any p >= 3"}


def _nodes(pile: sweep.Pile) -> tuple[Node, ...]:
    return pile[0] if pile[1] is None else (pile[1], *pile[0])


def _leaves_are_in_order(pile: sweep.Pile, q: int) -> bool:
    leaves, chain = pile
    return (
        len(leaves) <= 2
        and are_light_leaves(leaves, q)
        and not (len(leaves) == 2 and can_unite(leaves[0], leaves[1], q))
        and not (chain is not None and any(can_slide(chain, leaf, q) for leaf in leaves))
    )


def _may_wait(forest: Forest, depth: int, q: int) -> bool:
    return all(
        node.length >= 0
        and (node.demand > 0 if isinstance(node, Leaf) else is_long(node, depth, q))
        for node in forest
    )


def _clients(forest: Forest) -> list[int]:
    """Clients, and sealed subtrees by name, with repeats."""
    found, stack = [], list(forest)
    while stack:
        node = stack.pop()
        parts: object = node.clients if isinstance(node, Leaf) else node.children
        if isinstance(parts, tuple):
            stack.extend(parts)
        else:
            found.append(node.name if isinstance(parts, Sealed) else parts)
    return sorted(found)  # type: ignore[arg-type]


class _Vertex:
    """Any vertex with any pile of one shape, and a run to work on it."""

    def __init__(self, w: World, chain: str, at_depot: bool = False) -> None:
        self.w, self.q = w, any_capacity(w)
        self.above, self.length = (0, 0) if at_depot else (w.integer(), w.integer())
        self.depth = self.above + self.length
        self._traffics = [1, 2, 3, 4, 0]
        held = None if chain == "no-chain" else self.chain(chain)
        demands = [w.integer(1, self.q - 1) for _ in range(w.pick([0, 1, 2]))]
        self.pile: sweep.Pile = (tuple(leaf_with(w, d, w.integer()) for d in demands), held)
        w.assume(_leaves_are_in_order(self.pile, self.q))
        by_contract: dict[str, Callable[..., TourSet]] = {
            "sibling_chains": lambda chains, at, q, cascade: self._resolve(chains, at),
            "root_chain": lambda chain, q, cascade: self._resolve((chain,), 0),
        }
        self.run = Run(self.q, 1, record=True, replace=by_contract)

    def chain(self, kind: str) -> Branch:
        below = None if kind == "2-chain" else self.w.integer(2)
        if below is not None:
            self._traffics = [1, below + 1, below, below + 2, below + 3, *self._traffics[1:]]
        self.w.expect_traffic(self._traffics)
        if kind == "chain" and below is not None:
            chain = sealed_chain(self.w, below, self.depth, self.q, self.w.integer())
            self.w.expect_traffic([below, below + 1])
            holds(traffic(chain.demand, self.q) == below, "a p-chain has traffic p")
            return chain
        return any_long_chain(self.w, below, self.depth, self.q)

    def _resolve(self, chains: tuple[Branch, ...], at: int) -> TourSet:
        holds(at == self.depth and _may_wait(chains, at, self.q), "the lemma's precondition")
        vehicles = sum(traffic(chain.demand, self.q) for chain in chains)
        self.w.expect_traffic([vehicles, vehicles + 1, *self._traffics])
        return TourSet((), 0, ())  # the sweep never reads the tours; the lemma bounds their cost

    def accounts_for(self, before: Forest, after: Forest, depth: int) -> None:
        """What is gone was served, and by tours that the drop in LB at `depth` pays for."""
        assert self.run.steps is not None
        served = [step for step in self.run.steps if step.tour_set is not None]
        taken = [node for step in served for node in step.before]
        left = [node for step in served for node in step.after]
        holds(_clients([*before, *left]) == _clients([*after, *taken]), "no client is lost")
        holds(total_demand([*before, *left]) == total_demand([*after, *taken]), "nor any demand")
        for step in served:
            holds(step.named_arguments().get("depth", 0) == self.depth, "a is the true depth")
        if served:
            drop = sum(guaranteed_drop(s.before, s.after, self.depth, self.q) for s in served)
            holds(drop <= guaranteed_drop(before, after, depth, self.q), "LB falls as promised")
        else:
            holds(bound(before, self.q) == bound(after, self.q), "LB is unchanged")


def _measure(pile: sweep.Pile, waiting: Forest, q: int) -> list[int]:
    """Branches in all; full loads waiting; chains waiting; branches waiting."""
    heavy = [n for n in waiting if isinstance(n, Leaf) and n.demand >= q]
    chains = [n for n in waiting if isinstance(n, Branch)]
    return [len(_nodes(pile)) + len(waiting), len(heavy), len(chains), len(waiting)]


def _admit(w: World, chain: str, arriving: str) -> None:
    v = _Vertex(w, chain)
    node = leaf_with(w, w.integer(1), w.integer()) if arriving == "leaf" else v.chain(arriving)
    if isinstance(node, Leaf) and node.demand >= v.q:
        w.expect_traffic([])
    pile, again = sweep.admit(v.run, v.pile, node, v.depth)
    holds(_leaves_are_in_order(pile, v.q), "the pile keeps its invariant")
    holds(_may_wait((*_nodes(pile), *again), v.depth, v.q), "chains are long, leaves have demand")
    holds(_measure(pile, again, v.q) < _measure(v.pile, (node,), v.q), "the measure falls")
    # A branch that the transition did not touch cancels out on both sides.
    before, after = (*_nodes(v.pile), node), (*_nodes(pile), *again)
    v.accounts_for(
        [n for n in before if not any(n is m for m in after)],
        [n for n in after if not any(n is m for m in before)],
        v.depth,
    )


def _hand_up(w: World, chain: str) -> None:
    v = _Vertex(w, chain)
    name, children = w.name(), _nodes(v.pile)
    demand = 0 if children else w.integer()
    nodes = sweep.hand_up(v.run, v.pile, name, v.length, demand, v.depth)
    holds(_may_wait(nodes, v.above, v.q), "the parent gets long chains and leaves with demand")
    before: Forest = (Leaf(name, v.length, demand, name),) if demand > 0 else ()
    v.accounts_for(
        (branch_over(name, v.length, children, v.q),) if children else before, nodes, v.above
    )


def _finish(w: World, chain: str) -> None:
    v = _Vertex(w, chain, at_depot=True)
    sweep.finish(v.run, v.pile)
    v.accounts_for(_nodes(v.pile), (), 0)


def obligations() -> Iterator[Obligation]:
    meetings = [("leaf", chain) for chain in _CHAINS]
    meetings += [("2-chain", "no-chain"), ("p-chain", "no-chain"), ("chain", "chain")]
    for arriving, chain in meetings:
        held = _CHAINS.get(chain, "a long chain")
        yield Obligation(
            f"theorem.admit-{arriving}-to-{chain}",
            "crosshair",
            f"any pile with {held} meets any {arriving}",
            partial(_admit, chain=chain, arriving=arriving),
        )
    for chain, held in _CHAINS.items():
        scope = f"any pile with {held}, once the vertex's own demand is in it"
        for name, harness in (("hand-up", _hand_up), ("finish", _finish)):
            yield Obligation(
                f"theorem.{name}-{chain}", "crosshair", scope, partial(harness, chain=chain)
            )
